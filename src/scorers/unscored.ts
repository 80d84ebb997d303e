import type { Unscored } from '../domain/ports/scorer.ts';

export const unscored = (retry: Unscored['retry'], reason: string): Unscored => ({
  status: 'unscored',
  retry,
  reason,
});

export const EMPTY = unscored('never', 'The text is empty.');
export const UNKNOWN_LANGUAGE = unscored('never', 'The language could not be detected.');
