import { expect, test } from 'vitest';
import { createDigestTask } from '../../src/digest/task.ts';
import { loadStatus } from '../../src/queries/status.ts';
import { DAY, HOUR, MINUTE } from '../../src/util/time.ts';
import { memoryTables } from '../support/memory-tables.ts';
import { never } from '../support/parts.ts';
import { instance, recorder } from './world.ts';

const DAILY = { DIGEST_SCHEDULE: '0 9 * * *' };

async function scheduled(channels = [recorder('slack')]) {
  const tables = memoryTables();
  const start = (env = DAILY) => instance(env, { tables, channels });
  const first = await start();
  await first.upkeepAt();
  return { ...first, start, slack: channels[0] };
}

test('is sent once by several instances, and once for all the time that the app was down', async () => {
  const { start, slack, upkeepAt } = await scheduled();
  await upkeepAt('2026-12-22T08:59Z');
  expect(slack.digests).toEqual([]);

  const instances = [await start(), await start(), await start()];
  await Promise.all(instances.map((one) => one.upkeepAt('2026-12-22T09:00Z')));
  await (await start()).upkeepAt('2026-12-22T09:01Z');
  await upkeepAt('2026-12-25T14:20Z');
  await upkeepAt('2026-12-25T15:20Z');
  expect(slack.spans()).toEqual(['12-21T12 12-22T09', '12-22T09 12-25T14']);
});

test('a failing channel shows in status, and is retried alone with the same digest', async () => {
  const teams = recorder('teams');
  const { context, slack, upkeepAt } = await scheduled([recorder('slack'), teams]);
  slack.isDown = true;
  await upkeepAt('2026-12-22T09:00Z');
  expect((await loadStatus(context)).problems).toMatchObject([{ message: 'down' }]);

  slack.isDown = false;
  await upkeepAt('2026-12-22T11:00Z');
  expect(slack.attempts.map(({ id }) => id)).toEqual(Array(2).fill(slack.digests[0].id));
  expect([slack.spans(), teams.spans()]).toEqual(Array(2).fill(['12-21T12 12-22T09']));
  expect((await loadStatus(context)).problems).toEqual([]);
});

test('a digest that is still unsent becomes part of the next', async () => {
  const { slack, upkeepAt } = await scheduled();
  slack.isDown = true;
  await upkeepAt('2026-12-22T09:00Z');
  slack.isDown = false;
  await upkeepAt('2026-12-23T09:00Z');
  expect(slack.spans()).toEqual(['12-21T12 12-23T09']);
});

test('nothing is due from before the schedule was changed, or set again', async () => {
  const { start, slack } = await scheduled();
  const changed = await start({ DIGEST_SCHEDULE: '0 7 * * *' });
  await changed.upkeepAt('2026-12-22T10:00Z');
  await changed.upkeepAt('2026-12-23T07:00Z');
  await (await start({})).upkeepAt('2026-12-23T08:00Z');
  await changed.upkeepAt('2026-12-28T10:00Z');
  await changed.upkeepAt('2026-12-29T07:00Z');
  expect(slack.spans()).toEqual(['12-21T12 12-23T07', '12-28T10 12-29T07']);
});

test('waits for polls to read its last minutes, but not for ever', async () => {
  const { slack, cursor, upkeepAt } = await scheduled();
  await cursor({ through: '2026-12-22T08:55:00.000Z' });
  await upkeepAt('2026-12-22T09:00Z');
  expect(slack.digests).toHaveLength(0);
  await upkeepAt('2026-12-22T09:10Z');
  expect(slack.digests).toHaveLength(1);
});

test.each([
  ['Europe/Paris', '30 2 * * *', '2027-03-26T12:00Z', [24, 23]],
  ['Europe/Paris', '30 2 * * *', '2027-10-29T12:00Z', [24, 25]],
  ['America/New_York', '0 9 * * *', '2027-03-12T20:00Z', [23, 24]],
  ['America/New_York', '30 1 * * *', '2027-11-05T12:00Z', [24, 25]],
  ['Asia/Kolkata', '0 9 * * *', '2027-01-01T12:00Z', [24, 24]],
])('in %s, "%s" from %s leaves no hole and no overlap', async (zone, pattern, start, hours) => {
  const slack = recorder('slack');
  const now = Date.parse(start);
  const { upkeepAt } = await instance(
    { DIGEST_SCHEDULE: pattern, MOODWIRE_TIMEZONE: zone },
    { channels: [slack], now },
  );
  for (let time = now; time < now + 3 * DAY; time += 30 * MINUTE) await upkeepAt(time);

  const later = slack.digests.slice(1);
  expect(later.map(({ from, to }) => (Date.parse(to) - Date.parse(from)) / HOUR)).toEqual(hours);
  expect(later.map(({ from }) => from)).toEqual(slack.digests.slice(0, -1).map(({ to }) => to));
});

test('asks the tables nothing while no digest is due', async () => {
  const { context } = await scheduled();
  const jobs = await context.store.jobs.all();
  const touched = [];
  const watch = (part) =>
    new Proxy({}, { get: (_, method) => touched.push(`${part}.${String(method)}`) });
  const store = new Proxy({}, { get: (_, part) => watch(part) });
  await createDigestTask(context.settings, context.channels).run(
    { ...context, store },
    { stop: never },
    { jobs },
  );
  expect(touched).toEqual([]);
});
