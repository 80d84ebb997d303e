// Why topics that stand side by side may not be comparable.

import { groupBy } from '../util/iterate.ts';
import { HOUR, MINUTE, type Span } from '../util/time.ts';
import { formatDuration, formatList } from '../util/wording.ts';
import { type Followed, listScorers } from './coverage.ts';
import { labelSource } from './source-label.ts';
import type { Summary } from './summary.ts';

export interface Evidence {
  topic: string;
  summary: Pick<Summary, 'estimate' | 'gaps' | 'owed'>;
  /** The sources that are polled, or have posts in the range. */
  followed: Followed[];
  models: string[];
}

interface Range {
  from: number;
  to: number;
}

/** A sampled topic is counted once an hour, so this much of any range may be on its way. */
const USUAL_WAIT = HOUR + 10 * MINUTE;
/** A smaller part of a range moves a share of voice by about half a point. */
const NEGLIGIBLE = 0.02;

export function listCaveats(topics: readonly Evidence[], asked: Span, now: number): string[] {
  const range = narrowToFollowed(topics, asked, now);
  if (topics.length < 2 || range.from >= range.to) return [];
  return [
    ...compareSources(topics),
    ...compareScorers(topics),
    ...findUnfollowed(topics, range),
    ...topics.flatMap((topic) => findUncounted(topic, range)),
  ];
}

/** A time in which no topic was followed favours none of them. */
function narrowToFollowed(topics: readonly Evidence[], asked: Span, now: number): Range {
  const followed = topics.flatMap((topic) => topic.followed);
  const starts = followed.flatMap(({ from }) => (from ? Date.parse(from) : []));
  const ends = followed.map(({ to }) => (to ? Date.parse(to) : now));
  return {
    from: Math.max(Date.parse(asked.from), Math.min(...starts)),
    to: Math.min(Date.parse(asked.to), Math.max(...ends)),
  };
}

/** Such as "a and b: X; c: Mastodon". Undefined when all the topics that have any have the same. */
function describeDifference(
  topics: readonly Evidence[],
  list: (topic: Evidence) => string[],
): string | undefined {
  const known = topics.filter((topic) => list(topic).length > 0);
  const groups = [...groupBy(known, (topic) => formatList(list(topic).toSorted()))];
  if (groups.length < 2) return undefined;
  return groups.map(([items, alike]) => `${listNames(alike)}: ${items}`).join('; ');
}

const listNames = (topics: readonly { topic: string }[]): string =>
  formatList([...new Set(topics.map(({ topic }) => topic))]);

function compareSources(topics: readonly Evidence[]): string[] {
  const difference = describeDifference(topics, ({ followed }) =>
    followed.map(({ source }) => labelSource(source)),
  );
  if (!difference) return [];
  return [
    `The topics have different sources (${difference}), so neither their shares of voice nor their moods are comparable.`,
  ];
}

function compareScorers(topics: readonly Evidence[]): string[] {
  const difference =
    describeDifference(topics, ({ models }) => listScorers(models)) ??
    describeDifference(topics, ({ models }) => models);
  if (!difference) return [];
  return [`The topics have different scorers (${difference}), so their moods are not comparable.`];
}

/** Topics that lack the same part of the range share a sentence. */
function findUnfollowed(topics: readonly Evidence[], range: Range): string[] {
  const lacks = topics.flatMap(({ topic, followed }) => {
    if (followed.length === 0) return [{ topic, lack: 'for any of the range' }];
    return followed.flatMap((one) => {
      const part = describeUnfollowedPart(one, range);
      const where = followed.length > 1 ? `through ${labelSource(one.source)} ` : '';
      return part ? [{ topic, lack: where + part }] : [];
    });
  });
  return [...groupBy(lacks, ({ lack }) => lack)].map(([lack, alike]) => {
    const subject = `${listNames(alike)} ${alike.length > 1 ? 'were' : 'was'}`;
    const effect =
      alike.length === topics.length
        ? 'the figures leave that time out'
        : `${alike.length > 1 ? 'their shares' : 'its share'} of voice may be too low`;
    return `${subject} not followed ${lack}, so ${effect}.`;
  });
}

function describeUnfollowedPart({ from, to }: Followed, range: Range): string | undefined {
  const late = from ? Date.parse(from) - range.from : Number.POSITIVE_INFINITY;
  const early = to ? range.to - Date.parse(to) : 0;
  const length = range.to - range.from;
  if (Math.max(late, early) >= length) return 'for any of the range';
  const tolerance = Math.max(MINUTE, NEGLIGIBLE * length);
  const ends = [
    ...(late > tolerance ? [`the first ${formatDuration(late)}`] : []),
    ...(early > tolerance ? [`the last ${formatDuration(early)}`] : []),
  ];
  return ends.length > 0 ? `for ${formatList(ends)} of the comparison` : undefined;
}

function findUncounted({ topic, summary }: Evidence, range: Range): string[] {
  const measure = ({ from, to }: Span): number =>
    Math.max(0, Math.min(Date.parse(to), range.to) - Math.max(Date.parse(from), range.from));
  // Sources are read side by side, so their spans do not add up.
  const measureLongest = (spans: Summary['owed']): number => {
    const bySource = [...groupBy(spans, ({ source }) => source).values()];
    return Math.max(0, ...bySource.map((own) => own.reduce((sum, one) => sum + measure(one), 0)));
  };
  const lost = measureLongest(summary.gaps);
  const unread = measureLongest(summary.owed);

  const caveats: string[] = [];
  if (lost > 0)
    caveats.push(
      `${topic} lost the posts of ${formatDuration(lost)} in gaps, so its share of voice may be too low.`,
    );
  if (unread > USUAL_WAIT)
    caveats.push(
      `${topic} has the posts of ${formatDuration(unread)} still to be read, so its share of voice may be too low.`,
    );
  if (summary.estimate.scaledTotal)
    caveats.push(
      `Only a sample of the posts of ${topic} was judged for relevance, so the shares of voice are rough.`,
    );
  else if (summary.estimate.roughTotal)
    caveats.push(`X refused to count the posts of ${topic}, so the shares of voice are rough.`);
  return caveats;
}
