import type { Problem } from '../problem.ts';
import type { Purse } from './budget.ts';

export const SENTIMENTS = ['positive', 'neutral', 'negative', 'mixed'] as const;
export type Sentiment = (typeof SENTIMENTS)[number];

/** The name of a scorer in scorers/all.ts. */
export type ScorerName = string;

export interface Text {
  text: string;
  /** As the source gave it, so perhaps no language at all (`und`, `qme`). */
  language?: string;
  /** Absent for a text that is scored on its own. */
  topic?: string;
}

export interface Aspect {
  target: string;
  sentiment: Sentiment;
  opinions: string[];
}

export interface Scored {
  status: 'scored';
  language?: string;
  sentiment: Sentiment;
  positive: number;
  neutral: number;
  negative: number;
  aspects: Aspect[];
  /** Whether the post is about its topic. Absent unless the scorer judged that. */
  relevant?: boolean;
  scorer: ScorerName;
  modelVersion: string;
}

export interface Unscored {
  status: 'unscored';
  language?: string;
  reason: string;
  /**
   * `never`: this scorer cannot score this text. `later`: the service was at fault, whatever the text.
   * `limited`: the text may be at fault, so it gets only a few more tries.
   */
  retry: 'never' | 'later' | 'limited';
}

export type Outcome = Scored | Unscored;

export interface Scoring {
  /** One for each text, in order. */
  outcomes: Outcome[];
  /** Units of the scorer's meter that were billed, or may have been. */
  billed: number;
  /** Why the service itself failed, if it did. */
  problem?: Problem;
}

/** The texts that a service's content filter has blocked. */
export interface FilteredTexts {
  has(text: string): Promise<boolean>;
  add(text: string): Promise<void>;
}

/** What the pipeline offers and asks in one call. A scorer uses those that it needs. */
export interface ScoringTerms {
  /** For a scorer whose retries can cost more than `cost` said. */
  purse?: Purse;
  filtered?: FilteredTexts;
  /** Once aborted, no more requests are begun. */
  stop?: AbortSignal;
  /** A poll or the hub is waiting. What cannot be scored soon is better left for later. */
  isUrgent?: boolean;
}

export interface Scorer {
  name: ScorerName;
  /** A digest of the address and credentials. A hold placed on one account does not bind another. */
  account: string;
  /** The most units of its meter that scoring this can cost. Absent when the scorer is free. */
  cost?(text: Text): number;
  /** What it usually costs, where that is far below `cost`. */
  estimate?(text: Text): number;
  /** Its verdict depends on the topic, so a text is scored once for each topic that has it. */
  knowsTopics?: boolean;
  /** Never throws for a fault of the service or of a text. */
  score(texts: readonly Text[], terms?: ScoringTerms): Promise<Scoring>;
  /** Throws a `ProblemError` if scoring would fail. One that costs anything pays from the purse, and returns a remark that says so. */
  check?: (purse?: Purse) => Promise<unknown>;
}
