import { z } from 'zod';
import { SILENCE_PREFIX, type Silence, silenceKey } from '../domain/alert.ts';
import type { Context } from '../domain/context.ts';
import { cursorKey } from '../pipeline/ingest/poll.ts';
import { PRICES, spendingKey, sumSpending } from '../pipeline/limits/budget.ts';
import type { Service } from '../pipeline/limits/service-health.ts';
import type { Settings } from '../settings/types.ts';
import { iso, SECOND, toDay } from '../util/time.ts';
import { complianceProblems, pollProblems, problemsWith, scoringProblems } from './problems.ts';
import { loadTopics } from './topics.ts';
import { GapView, UnreadView } from './unread.ts';

const Spending = z.object({
  posts: z.int(),
  records: z.int(),
  dollars: z.number().describe('At list prices'),
});

export const Status = z.object({
  ok: z
    .boolean()
    .describe('False when a problem is more than a budget or rate limit putting work off'),
  problems: z.array(
    z.object({
      code: z.string(),
      message: z.string(),
      cure: z.string(),
      deferred: z.boolean().optional(),
      holdUntil: z.string().optional(),
      topic: z.string().optional(),
      source: z.string().optional(),
      since: z.string().optional(),
    }),
  ),
  topics: z.array(
    z.object({
      topic: z.string(),
      source: z.string(),
      lastPoll: z.string().optional(),
      lastGoodPoll: z.string().optional(),
      through: z
        .string()
        .optional()
        .describe('Everything before this time is read, owed or in a gap'),
      lagSeconds: z.int().optional(),
      owed: z.array(UnreadView),
      silentSince: z
        .string()
        .optional()
        .describe('From a `silent` alert until posts return: when its lull began'),
    }),
  ),
  skipped: z
    .array(z.object({ topic: z.string(), source: z.string() }))
    .describe('Sources without credentials'),
  gaps: z.array(GapView),
  unscored: z.int(),
  waiting: z.int().describe('The unscored posts that upkeep will try again'),
  deadLetters: z.int(),
  scorer: z.string(),
  spending: z.object({ today: Spending, month: Spending }),
  dailyBudget: z.object({ posts: z.int(), records: z.int() }),
});
export type Status = z.infer<typeof Status>;

export async function loadStatus(
  app: Context & { settings: Settings; channels: readonly Service[] },
): Promise<Status> {
  const { store, settings, clock } = app;
  const today = toDay(iso(clock()));
  const [cursors, gaps, topics, waiting, deadLetters, spending, silences] = await Promise.all([
    store.cursors.all(),
    store.gaps.list(),
    loadTopics(app),
    store.backlog.count(),
    store.deadLetters.count(),
    loadSpending(app, today),
    store.jobs.all(SILENCE_PREFIX),
  ]);
  const others = await Promise.all([
    scoringProblems(app, waiting > 0, 'backlog'),
    complianceProblems(app),
    ...app.channels.map((channel) => problemsWith(app, channel)),
  ]);
  const problems = [...pollProblems(app, cursors, settings.schedule), ...others.flat()];

  // Parsed, which drops the fields that are not public.
  return Status.parse({
    ok: problems.every(({ deferred }) => deferred),
    problems,
    topics: app.sources.map((source) => {
      const { through, owed = [], ...polls } = cursors.get(cursorKey(source)) ?? {};
      const lagSeconds = through && Math.round((clock() - Date.parse(through)) / SECOND);
      const silence = silences.get(silenceKey(source))?.state as Silence | undefined;
      const silentSince = silence?.lull?.from;
      return {
        ...polls,
        topic: source.topic,
        source: source.name,
        through,
        lagSeconds,
        owed,
        silentSince,
      };
    }),
    skipped: settings.skipped,
    gaps,
    // The rollups may be a minute behind the backlog.
    unscored: Math.max(
      waiting,
      topics.reduce((sum, topic) => sum + topic.unscored, 0),
    ),
    waiting,
    deadLetters,
    scorer: app.scorer.name,
    spending,
    dailyBudget: { posts: settings.twitterDailyPosts, records: settings.languageDailyRecords },
  });
}

async function loadSpending({ store }: Context, today: string): Promise<Status['spending']> {
  const month = today.slice(0, 7);
  const days = await Promise.all([
    store.spending.all(spendingKey('posts', month)),
    store.spending.all(spendingKey('records', month)),
  ]);
  const during = (period: string): Status['spending']['today'] => {
    const [posts = 0, records = 0] = days.map((spent) =>
      [...spent].reduce(
        (sum, [key, day]) => sum + (key.includes(period) ? sumSpending(day) : 0),
        0,
      ),
    );
    return {
      posts,
      records,
      dollars: Number((posts * PRICES.posts + records * PRICES.records).toFixed(3)),
    };
  };
  return { today: during(today), month: during(month) };
}
