import { z } from 'zod';
import { type Silence, silenceKey } from '../domain/alert.ts';
import type { Context } from '../domain/context.ts';
import { findFollowedSince } from '../domain/followed.ts';
import { cursorKey } from '../domain/ports/source.ts';
import type { Service } from '../pipeline/limits/service-health.ts';
import type { Settings } from '../settings/types.ts';
import { SECOND } from '../util/time.ts';
import {
  listFloods,
  listPollProblems,
  listTaskProblems,
  loadScoringProblems,
  loadServiceProblems,
} from './problems.ts';
import { ByMeter, loadSpending, Spending } from './spending.ts';
import { loadTopics } from './topics.ts';
import { GapView, UnreadView } from './unread.ts';

const SizeView = z.object({
  postsPerDay: z.number(),
  dollarsPerMonth: z.number().describe('What reading every post would cost in 30 days'),
  readShare: z.number().describe('The share of its posts that the budget reads'),
  sampled: z.boolean().describe('Its posts are being counted and sampled just now'),
  countsRefused: z.string().optional().describe('Why the volumes are rough, while they are'),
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
      followedSince: z
        .string()
        .optional()
        .describe('Its first poll, or the oldest post that this looked back to'),
      lastPoll: z.string().optional(),
      lastGoodPoll: z.string().optional(),
      through: z
        .string()
        .optional()
        .describe('Everything before this time is read or counted, owed, or in a gap'),
      lagSeconds: z.int().optional(),
      owed: z.array(UnreadView),
      size: SizeView.optional().describe('On a source that charges for posts'),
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
  dailyBudget: ByMeter,
  warnings: z.array(z.string()).describe('Settings that are probably not what was meant'),
});
export type Status = z.infer<typeof Status>;

export async function loadStatus(
  app: Context & { settings: Settings; channels: readonly Service[] },
): Promise<Status> {
  const { store, settings, clock } = app;
  const [cursors, gaps, topics, waiting, deadLetters, spending, jobs] = await Promise.all([
    store.cursors.all(),
    store.gaps.list(),
    loadTopics(app),
    store.backlog.count(),
    store.deadLetters.count(),
    loadSpending(app, settings.budgets),
    store.jobs.all(),
  ]);
  const others = await Promise.all([
    loadScoringProblems(app, waiting > 0, 'backlog'),
    listTaskProblems(app, jobs),
    ...app.channels.map((channel) => loadServiceProblems(app, channel)),
  ]);
  const problems = [
    ...listPollProblems(app, cursors, settings.schedule),
    ...listFloods(app, cursors),
    ...others.flat(),
  ];

  // Parsed, which drops the fields that are not public.
  return Status.parse({
    ok: problems.every(({ deferred }) => deferred),
    problems,
    topics: app.sources.map((source) => {
      const { through, owed = [], ...polls } = cursors.get(cursorKey(source)) ?? {};
      const lagSeconds = through && Math.round((clock() - Date.parse(through)) / SECOND);
      const silence = jobs.get(silenceKey(source))?.state as Silence | undefined;
      const silentSince = silence?.lull?.from;
      return {
        ...polls,
        topic: source.topic,
        source: source.name,
        followedSince: findFollowedSince(polls),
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
    dailyBudget: Object.fromEntries(settings.budgets.map(({ key, daily }) => [key, daily])),
    warnings: settings.warnings,
  });
}
