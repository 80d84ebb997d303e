export const SECOND = 1000;
export const MINUTE = 60 * SECOND;
export const HOUR = 60 * MINUTE;
export const DAY = 24 * HOUR;

/** The last millisecond of the year 9999. Later times no longer compare as text. */
export const END_OF_TIME = Date.parse('9999-12-31T23:59:59.999Z');

/** The midnight with which its day begins. */
export const LAST_DAY = END_OF_TIME + 1 - DAY;

/** Whether a time lies in the years 1970 to 9999. */
export const isStorableTime = (time: number): boolean => time >= 0 && time <= END_OF_TIME;

/** Milliseconds since 1970. Passed in, so that a test can live through a week in a second. */
export type Clock = () => number;

/** ISO 8601 times in UTC, which compare as text. `to` is exclusive. */
export interface Span {
  from: string;
  to: string;
}

export const iso = (time: number): string => new Date(time).toISOString();

export const toDay = (time: string): string => time.slice(0, 10);

export const floorTo = (unit: number, time: number): number => Math.floor(time / unit) * unit;

export const ceilTo = (unit: number, time: number): number => Math.ceil(time / unit) * unit;

export const earlierTime = (a: string, b: string): string => (a.localeCompare(b) < 0 ? a : b);

export const laterTime = (a: string, b: string): string => (a.localeCompare(b) > 0 ? a : b);
