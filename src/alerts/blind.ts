import { type OpenProblem, pollProblems, scoringProblems } from '../insights/problems.ts';
import { duration, listed } from '../output/words.ts';
import type { Alert } from '../pipeline/alert.ts';
import type { Context, Round } from '../pipeline/context.ts';
import { digest } from '../pipeline/digest.ts';
import { groupBy } from '../pipeline/iterate.ts';
import { HOUR, iso, MINUTE } from '../pipeline/time.ts';
import type { Raise } from './watch.ts';

/** Longer than X's rate limit lasts, and than most of what mends itself. */
const PATIENCE = 20 * MINUTE;

/** A tight budget runs out and is released again all day. */
const BUDGET_CALM = 2 * HOUR;

/** What keeps Moodwire from seeing, by its kind. */
type Outages = Record<string, { since: string; told?: boolean; clearSince?: string }>;

const isBudget = ({ code }: Pick<OpenProblem, 'code'>): boolean => code.endsWith('-budget');

const needsAPerson = (problem: OpenProblem): boolean =>
  isBudget(problem) || /-(unauthorized|forbidden|no-credits|usage-cap|quota|bad-query|closed)$/.test(problem.code);

/** One kind of outage is one alert, over all topics, whichever way it fails from one minute to the next. */
const kindOf = (problem: OpenProblem): string =>
  [
    problem.source ?? 'scoring',
    isBudget(problem) ? 'budget' : problem.code.endsWith('-bad-query') ? `${problem.topic}-query` : 'failure',
  ].join('-');

/** Tells when posts are not being read or scored, and when that ends. */
export async function watchOutages(
  context: Context,
  { jobs, waiting }: Round,
  wanted: (topic: string) => boolean,
  raise: Raise,
): Promise<void> {
  const { store, clock, sources } = context;
  const before = (jobs.get('outages')?.state ?? {}) as Outages;
  const [cursors, ofScoring] = await Promise.all([store.cursors.all(), scoringProblems(context, waiting, 'new')]);
  const problems = [...pollProblems(context, cursors), ...ofScoring].filter(({ topic }) =>
    topic ? wanted(topic) : sources.some((source) => wanted(source.topic)),
  );

  const now = iso(clock());
  const lasted = (since: string): number => clock() - Date.parse(since);
  const current = groupBy(problems, kindOf);
  const after: Outages = {};
  for (const [kind, group] of current) {
    const { since = now, told } = before[kind] ?? {};
    after[kind] = { since, told: told || group.some(needsAPerson) || lasted(since) >= PATIENCE };
    if (!told && after[kind].told) await raise(blind(kind, group, since, now));
  }
  for (const [kind, { since, told, clearSince = now }] of Object.entries(before)) {
    // A source that is no longer followed has not recovered.
    const followed = ['scoring', ...sources.map(({ name }) => name)].some((name) => kind.startsWith(name));
    if (current.has(kind) || !told || !followed) continue;
    if (isBudget({ code: kind }) && lasted(clearSince) < BUDGET_CALM) after[kind] = { since, told, clearSince };
    else await raise(recovered(kind, since, clearSince, now));
  }
  if (JSON.stringify(after) !== JSON.stringify(before)) await store.jobs.update('outages', () => ({ state: after }));
}

function blind(kind: string, group: OpenProblem[], from: string, now: string): Alert {
  const { message, cure, source } = group[0] as OpenProblem;
  const topics = group.flatMap(({ topic }) => topic ?? []);
  const what = source ? `reading all of ${listed(topics)} from ${source}` : 'scoring new posts';
  const topic = topics.length === 1 ? topics[0] : undefined;
  const words = { message: `Moodwire is not ${what}. ${message} ${cure}`, complaints: [], posts: [] };
  return { id: digest('blind', kind, from), kind: 'blind', topic, source, at: now, from, to: from, ...words };
}

function recovered(kind: string, from: string, to: string, now: string): Alert {
  const [, source, topic] = /^(\w+)-(?:(.+)-query$)?/.exec(kind) ?? [];
  const what = source === 'scoring' ? 'scoring' : `reading ${topic ? `${topic} ` : ''}from ${source}`;
  const message = `Moodwire is ${what} in full again, after ${duration(Date.parse(to) - Date.parse(from))}.`;
  return {
    id: digest('recovered', kind, from),
    kind: 'recovered',
    at: now,
    from,
    to,
    message,
    complaints: [],
    posts: [],
  };
}
