import type { UpkeepTask } from '../../domain/context.ts';
import type { Rollup } from '../../domain/rollup.ts';
import { findThemeRules } from '../../themes/rules.ts';
import { HOUR, iso } from '../../util/time.ts';
import { buildDayQuery, recountDay } from './recount.ts';

const JOB = 'themes';

/** What one run of upkeep takes on, so that new posts and alerts never wait for long. */
const POSTS_A_RUN = 20_000;
const HOURS_A_RUN = 168;

/**
 * Recounts the hours that were counted before there were themes, or under another definition of a topic's own.
 * Newest first. It calls no scorer, and rewrites no result.
 */
const refreshThemes: UpkeepTask['run'] = async (context, run, { jobs }) => {
  const { store, clock, themeRules = new Map() } = context;
  const definitions = [findThemeRules({}, ''), ...themeRules.values()]
    .map(({ subjects, version }) => `${subjects[0]}:${version}`)
    .join();
  const { next = '', state } = jobs.get(JOB) ?? {};
  if (iso(clock()) < next && state === definitions) return;

  const isStale = ({ topic, total, frozen, tallyVersion }: Rollup): boolean =>
    total > 0 && !frozen && tallyVersion !== findThemeRules(context, topic).version;
  const days: Rollup[] = [];
  for (const topic of await store.results.topics()) {
    days.push(...(await store.rollups.list({ topic, period: 'day' })).filter(isStale));
  }
  days.sort((a, b) => b.start.localeCompare(a.start));

  let [postsLeft, hoursLeft] = run.manual ? [Infinity, Infinity] : [POSTS_A_RUN, HOURS_A_RUN];
  for (const day of days) {
    const hours = await store.rollups.list({ ...buildDayQuery(day), period: 'hour' });
    const stale = hours.filter(isStale);
    const due: Rollup[] = [];
    while (stale.length > 0 && postsLeft > 0 && hoursLeft > 0) {
      const hour = stale.pop() as Rollup;
      due.unshift(hour);
      postsLeft -= hour.total;
      hoursLeft--;
    }
    const saved = due.length === 0 || (await recountDay(context, due));
    if (!saved || stale.length > 0 || run.stop.aborted) return;
  }
  // It looks again now and then, as an instance with the old settings may still have been counting.
  await store.jobs.update(JOB, () => ({ next: iso(clock() + HOUR), state: definitions }));
};

export const themesTask: UpkeepTask = { name: JOB, run: refreshThemes };
