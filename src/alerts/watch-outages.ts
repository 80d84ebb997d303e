import type { Alert } from '../domain/alert.ts';
import type { Context, UpkeepState } from '../domain/context.ts';
import type { Source } from '../domain/ports/source.ts';
import type { PollState } from '../domain/ports/store.ts';
import { listPollProblems, loadScoringProblems, type OpenProblem } from '../queries/problems.ts';
import { fingerprint } from '../util/fingerprint.ts';
import { groupBy } from '../util/iterate.ts';
import { HOUR, iso, MINUTE } from '../util/time.ts';
import { formatDuration, formatList } from '../util/wording.ts';
import { classifyProblem, identifyOutage, type Outage, readOutages } from './outage.ts';
import type { Raise } from './watch-posts.ts';

/** Longer than X's rate limit lasts, and than most of what mends itself. */
const OUTAGE_DELAY = 20 * MINUTE;

/** A tight budget runs out and is released again all day. */
const BUDGET_RECOVERY_DELAY = 2 * HOUR;

interface WatchedSources {
  /** The sources whose topics want these alerts. */
  sources: readonly Source[];
  cursors: Map<string, PollState>;
  raise: Raise;
}

/** Tells when posts are not being read or scored, and when that ends. */
export async function watchOutages(
  context: Context,
  { jobs, waiting }: UpkeepState,
  { sources, cursors, raise }: WatchedSources,
): Promise<void> {
  const { store, clock } = context;
  const stored = jobs.get('outages')?.state ?? [];
  const before = new Map(
    readOutages(stored, sources).map((outage) => [identifyOutage(outage), outage]),
  );
  const problems = [
    ...listPollProblems(context, cursors),
    ...(await loadScoringProblems(context, waiting, 'new')),
  ];
  const wanted = problems.filter(({ topic }) =>
    sources.some((source) => !topic || source.topic === topic),
  );
  const current = groupBy(wanted, (problem) => identifyOutage(classifyProblem(problem)));

  const now = iso(clock());
  const lasted = (since: string): number => clock() - Date.parse(since);
  const after: Outage[] = [];
  for (const [id, group] of current) {
    const first = group[0] as OpenProblem;
    const { since = now, told: toldBefore, topics: earlierTopics = [] } = before.get(id) ?? {};
    const topics = group.flatMap(({ topic }) => topic ?? []);
    const told =
      toldBefore || group.some((problem) => problem.needsAction) || lasted(since) >= OUTAGE_DELAY;
    const outage = { ...classifyProblem(first), topics, since, told };
    if (told && !toldBefore) await raise(describeOutage(outage, first, now), topics);
    after.push(
      toldBefore ? { ...outage, topics: [...new Set([...earlierTopics, ...topics])] } : outage,
    );
  }
  for (const [id, earlier] of before) {
    if (current.has(id) || !earlier.told) continue;
    const outage = keepFollowed(earlier, sources);
    if (!outage) continue;
    const { clearSince = now } = outage;
    if (outage.cause === 'budget' && lasted(clearSince) < BUDGET_RECOVERY_DELAY)
      after.push({ ...outage, clearSince });
    else await raise(describeRecovery(outage, clearSince, now), outage.topics);
  }
  if (JSON.stringify(after) !== JSON.stringify(stored))
    await store.jobs.update('outages', () => ({ state: after }));
}

/** A topic that is no longer followed, or no longer watched, has not recovered. */
function keepFollowed(outage: Outage, sources: readonly Source[]): Outage | undefined {
  if (!outage.source) return sources.length > 0 ? outage : undefined;
  const topics = outage.topics.filter((topic) =>
    sources.some((source) => source.name === outage.source && source.topic === topic),
  );
  return topics.length > 0 ? { ...outage, topics } : undefined;
}

function draftAlert(
  kind: 'blind' | 'recovered',
  outage: Outage,
  now: string,
): Omit<Alert, 'to' | 'message'> {
  const { source, topics, since } = outage;
  return {
    id: fingerprint(kind, identifyOutage(outage), since),
    kind,
    topic: topics.length === 1 ? topics[0] : undefined,
    source,
    at: now,
    from: since,
    complaints: [],
    posts: [],
  };
}

function describeOutage(outage: Outage, { message, cure }: OpenProblem, now: string): Alert {
  const { source, topics, since } = outage;
  const what = source ? `reading all of ${formatList(topics)} from ${source}` : 'scoring new posts';
  return {
    ...draftAlert('blind', outage, now),
    to: since,
    message: `Moodwire is not ${what}. ${message} ${cure}`,
  };
}

function describeRecovery(outage: Outage, to: string, now: string): Alert {
  const { source, topics, since } = outage;
  const what = source ? `reading ${formatList(topics)} from ${source}` : 'scoring';
  const duration = formatDuration(Date.parse(to) - Date.parse(since));
  const message = `Moodwire is ${what} in full again, after ${duration}.`;
  return { ...draftAlert('recovered', outage, now), to, message };
}
