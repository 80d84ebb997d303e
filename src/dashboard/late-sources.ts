// Sources begin at different times: a first poll looks back a week on Hacker News, but an hour on Bluesky.
import type { Status } from '../queries/status.ts';
import type { Summary } from '../queries/summary.ts';

export interface LateSource {
  source: string;
  since: number;
}

/** Of the sources that have posts in the summary, those that were not yet followed at `time`. */
export function listLateSources(
  status: Status | undefined,
  topic: string,
  summary: Summary | undefined,
  time: number,
): LateSource[] {
  return (status?.topics ?? []).flatMap((one) => {
    if (one.topic !== topic || !one.followedSince) return [];
    const since = Date.parse(one.followedSince);
    const hasPosts = summary?.sources.some(({ source }) => source === one.source);
    return hasPosts && since > time ? [{ source: one.source, since }] : [];
  });
}
