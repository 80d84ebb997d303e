/** What a paid service counts. */
export interface Meter {
  /** Stored, and a field of `/api/status`: `posts`, `records`. */
  key: string;
  /** One of what is counted: `text record`. */
  unit: string;
  /** Follows the unit where that alone says too little: `from X`. */
  qualifier?: string;
  /** The list price in US dollars. Absent when there is no one price. */
  dollarsEach?: number;
  /** The setting that caps a day's use. */
  setting: string;
  /** The code of the problem that is reported when the day's budget is spent. */
  problemCode: string;
}

export interface Budget extends Meter {
  /** The most that may be used in a UTC day. */
  daily: number;
}

/** A part of a budget, booked before it is spent. */
export interface Grant {
  amount: number;
  /** Hands back what was not used. Whatever may have been billed counts as used. Never throws. */
  settle(used: number): Promise<void>;
}

/** For a service whose requests are booked one by one. */
export interface Purse {
  /** Books the whole amount, or gives nothing if the budget lacks it. Never throws. */
  book(amount: number): Promise<Grant | undefined>;
}
