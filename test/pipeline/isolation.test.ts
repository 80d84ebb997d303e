// One part that is slow or down must hold up no other, and must never look well.
import { once } from 'node:events';
import { expect, test } from 'vitest';
import { createAlertTasks } from '../../src/alerts/tasks.ts';
import { ProblemError } from '../../src/domain/problem.ts';
import { poll } from '../../src/pipeline/ingest/poll.ts';
import { loadHealth } from '../../src/pipeline/limits/service-health.ts';
import { analyze } from '../../src/pipeline/score/analyze.ts';
import { upkeep } from '../../src/pipeline/upkeep.ts';
import { loadStatus } from '../../src/queries/status.ts';
import { parseSettings } from '../../src/settings/settings.ts';
import { collect } from '../../src/util/iterate.ts';
import { HOUR, iso, MINUTE } from '../../src/util/time.ts';
import { memoryTables } from '../support/memory-tables.ts';
import { contextOn, countingScorer, NOON, never, post, posts } from '../support/parts.ts';

const DOWN = { code: 'model-down', message: 'The model is down.', cure: 'Start it.' };
const run = { stop: never };

const fakeSource = (name, topic, onRead = async () => {}, account = 'one') => ({
  name,
  topic,
  account,
  async *read(_, stop) {
    await onRead(stop);
    yield { posts: [], cursor: {}, through: iso(NOON) };
  },
});

const settings = parseSettings({}, { folder: import.meta.dirname, host: 'cli' });
const getStatus = (context) => loadStatus({ ...context, channels: [], settings });

function withFreeScorer(overrides) {
  const scorer = Object.assign(countingScorer(), { cost: undefined });
  return contextOn(memoryTables(), { scorer, scorerBudget: undefined, ...overrides });
}

test('a free scorer that is down shows in status, raises an alert, and has its hold kept', async () => {
  const context = withFreeScorer({
    sources: [fakeSource('mastodon', 'azure')],
    tasks: createAlertTasks({ topics: new Map(), dashboard: '' }, []),
  });
  context.scorer.problem = { ...DOWN, holdUntil: iso(NOON + HOUR) };
  await analyze(context, posts(3));
  await upkeep(context, run);
  context.now += 30 * MINUTE;
  await upkeep(context, run);

  expect(context.scorer.calls).toBe(1);
  expect(await getStatus(context)).toMatchObject({ ok: false, problems: [DOWN], waiting: 3 });
  expect(await collect(context.store.alerts.list({}))).toMatchObject([{ kind: 'blind' }]);

  context.scorer.problem = undefined;
  context.now += HOUR;
  await upkeep(context, run);
  expect(await getStatus(context)).toMatchObject({ ok: true, waiting: 0 });
});

test('a scorer that knows topics is asked about a text once for each', async () => {
  const same = [post(1, { text: 'same' }), post(2, { text: 'same', topic: 'aws' })];
  for (const [knowsTopics, asked] of [
    [false, 1],
    [true, 2],
  ]) {
    const context = withFreeScorer();
    context.scorer.knowsTopics = knowsTopics;
    await analyze(context, same);
    expect(context.scorer.asked).toHaveLength(asked);
  }
});

test("a slow scorer's backlog does not hold up the rollups or the tasks", async () => {
  const tasksRan = new AbortController();
  let counted = null;
  const task = {
    name: 'look',
    async run({ store }) {
      counted = await store.rollups.list({ topic: 'azure', period: 'day' });
      tasksRan.abort();
    },
  };
  const context = withFreeScorer({ tasks: [task] });
  context.scorer.problem = DOWN;
  await analyze(context, posts(3));

  // It answers only after the task has run.
  const { score } = context.scorer;
  context.scorer.problem = undefined;
  context.scorer.score = (texts) => once(tasksRan.signal, 'abort').then(() => score(texts));
  await upkeep(context, run, 50);
  expect(counted).toMatchObject([{ total: 3, unscored: 3 }]);
  expect(await context.store.backlog.count()).toBe(0);
});

test('a task that fails skips no other, and shows in status until it succeeds', async () => {
  const ran = [];
  let error = new Error('out of order');
  const context = withFreeScorer({
    tasks: [
      { name: 'first', run: async () => error && Promise.reject(error) },
      { name: 'second', run: async () => ran.push('second') },
    ],
  });
  await expect(upkeep(context, run)).rejects.toThrow('out of order');
  expect(ran).toEqual(['second']);
  expect(await getStatus(context)).toMatchObject({
    ok: false,
    problems: [{ code: 'upkeep-failed' }],
  });

  error = undefined;
  await upkeep(context, run);
  expect((await getStatus(context)).problems).toEqual([]);
});

test.each([
  ['are cleared though another task fails', 'digest', 0],
  ['stay while the detectors fail, so that no alert is skipped', 'detectors', 1],
])('recounted marks %s', async (_, failing, marksLeft) => {
  const alertTasks = createAlertTasks({ topics: new Map(), dashboard: '' }, []);
  const tasks = [...alertTasks, { name: 'digest', run: async () => {} }].map((task) =>
    task.name === failing ? { ...task, run: () => Promise.reject(new Error('broken')) } : task,
  );
  const context = withFreeScorer({ tasks });
  await analyze(context, [post(1, { createdAt: iso(NOON - MINUTE) })]);

  await expect(upkeep(context, run)).rejects.toThrow('broken');

  expect((await context.store.dirtyHours.list()).marks).toHaveLength(marksLeft);
});

test('a slow service does not hold up another', async () => {
  const quickRead = new AbortController();
  const slow = fakeSource('twitter', 'a', async () => {
    if (!quickRead.signal.aborted) await once(quickRead.signal, 'abort');
  });
  const quick = fakeSource('mastodon', 'a', async () => quickRead.abort());
  const reports = await poll(withFreeScorer({ sources: [slow, quick] }), run);
  expect(reports.map(({ source, problem }) => [source, problem])).toEqual([
    [slow, undefined],
    [quick, undefined],
  ]);
});

test('topics that a poll had no time for are first in the next', async () => {
  const read = [];
  let deadline = new AbortController();
  const sources = ['a', 'b', 'c'].map((topic) =>
    fakeSource('twitter', topic, async () => {
      read.push(topic);
      deadline.abort();
    }),
  );
  const context = withFreeScorer({ sources });
  for (let polls = 0; polls < 4; polls++) {
    deadline = new AbortController();
    context.now += MINUTE;
    await poll(context, { stop: deadline.signal });
  }
  expect(read).toEqual(['a', 'b', 'c', 'a']);
});

test("each of a service's accounts keeps its own hold", async () => {
  let calls = 0;
  const refuse = async () => {
    calls++;
    throw new ProblemError({ ...DOWN, holdUntil: iso(NOON + HOUR) });
  };
  const sources = ['a', 'b'].map((topic) => fakeSource('mastodon', topic, refuse, topic));
  const context = withFreeScorer({ sources });
  for (let polls = 0; polls < 3; polls++) await poll(context, run);
  expect(calls).toBe(2);
});

test('a hold stored in format 1 is kept, and can be lifted', async () => {
  const source = fakeSource('twitter', 'a');
  const context = withFreeScorer({ sources: [source] });
  const problem = { ...DOWN, holdUntil: iso(NOON + HOUR) };
  await context.store.health.update('twitter', () => ({ account: 'one', problem }));
  expect(await poll(context, run)).toMatchObject([{ problem }]);

  context.now += 2 * HOUR;
  await poll(context, run);
  expect(await loadHealth(context, source)).toBeUndefined();
});
