// Sources begin at different times: a first poll looks back a week on Hacker News, but an hour on Bluesky.
import type { Followed } from '../queries/coverage.ts';
import type { Summary } from '../queries/summary.ts';

export interface LateSource {
  source: string;
  since: number;
}

/** Of the sources that have posts in the summary, those that were not yet followed at `time`. */
export function listLateSources(
  followed: readonly Followed[],
  summary: Summary | undefined,
  time: number,
): LateSource[] {
  return followed.flatMap(({ source, from }) => {
    if (!from) return [];
    const since = Date.parse(from);
    const hasPosts = summary?.sources.some((one) => one.source === source);
    return hasPosts && since > time ? [{ source, since }] : [];
  });
}
