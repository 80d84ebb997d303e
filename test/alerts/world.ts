import { createAlertTasks } from '../../src/alerts/tasks.ts';
import { analyze } from '../../src/pipeline/score/analyze.ts';
import { upkeep } from '../../src/pipeline/upkeep.ts';
import { collect } from '../../src/util/iterate.ts';
import { DAY, HOUR, iso } from '../../src/util/time.ts';
import { memoryTables } from '../support/memory-tables.ts';
import { contextOn, countingScorer, NOON, never, post, scored } from '../support/parts.ts';

/** A topic with two ordinary days behind it: 24 posts an hour, a quarter of them negative. */
export async function watched({ rules = undefined, channels = [], days = 2, now = NOON } = {}) {
  const model = { scorer: 'embedded' };
  const judge = ({ text }) =>
    scored({ ...model, sentiment: text.includes('broken') ? 'negative' : 'positive' });
  const topics = new Map(
    rules && [
      [
        'azure',
        { sensitivity: 'normal', spike: true, negative: true, silent: true, blind: true, ...rules },
      ],
    ],
  );
  const context = contextOn(memoryTables(), {
    scorer: countingScorer(judge),
    sources: [{ topic: 'azure', name: 'twitter' }],
    tasks: createAlertTasks({ topics, dashboard: 'https://mood.example' }, channels),
  });

  let count = 0;
  const world = {
    context,
    model,
    cursor: (patch) =>
      context.store.cursors.update('azure_twitter', (cursor) => ({ ...cursor, ...patch })),
    /** Posts spread evenly over a span. */
    made: (from, length, posts, negative, overrides = {}) =>
      Array.from({ length: posts }, (_, n) => {
        const sour = Math.floor((n + 1) * negative) > Math.floor(n * negative);
        const text = `#Azure ${sour ? 'login broken' : 'lovely'} ${++count}`;
        return post(count, {
          createdAt: iso(from + (n * length) / posts),
          text,
          url: `https://x.example/${count}`,
          ...overrides,
        });
      }),
    /** Lets time pass, stores its posts, and runs upkeep. */
    async pass(length, posts = 0, negative = 0.25, overrides = {}) {
      context.now += length;
      await analyze(context, world.made(context.now - length, length, posts, negative, overrides));
      await upkeep(context, { stop: never });
    },
    alerts: async () => (await collect(context.store.alerts.list({}))).reverse(),
    kinds: async () => (await world.alerts()).map(({ kind }) => kind),
  };
  context.now = now - days * DAY;
  await world.cursor({ earliest: iso(context.now) });
  await world.pass(days * DAY, (24 * days * DAY) / HOUR);
  return world;
}
