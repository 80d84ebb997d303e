import { expect, test } from 'vitest';
import { ProblemError } from '../../src/domain/problem.ts';
import { poll } from '../../src/pipeline/ingest/poll.ts';
import { DAY, HOUR, iso, MINUTE } from '../../src/util/time.ts';
import { memoryTables } from '../support/memory-tables.ts';
import { closing, contextOn, NOON, never, post, proxiedTables, stored } from '../support/parts.ts';
import { addPosts, following } from '../support/twitter-context.ts';
import { startX } from '../support/x-server.ts';

const onSchedule = { stop: never };
const manual = { stop: never, manual: true };

async function world() {
  const { open, proxy } = await proxiedTables();
  const time = { now: NOON };
  const clock = () => time.now;
  const x = await closing(startX({ clock }));
  /** Each call is a new process: nothing but the tables is shared. */
  const process = (queries?, options?) =>
    following(contextOn(open, { clock }), x, queries, options);
  const ids = async (filter?) =>
    (await stored(process(), filter)).map((result) => result.postId).sort();
  return { x, time, proxy, process, ids };
}

test('no post is missed or read twice across polls, restarts and a change of query', async () => {
  const { x, time, process, ids } = await world();
  const added = addPosts(x, 250, NOON);
  await poll(process(), onSchedule);
  time.now += 5 * MINUTE;
  added.push(...addPosts(x, 30, time.now - 2 * MINUTE, '#Cloud'));
  await poll(process({ azure: '#Azure OR #Cloud' }), onSchedule);
  await poll(process({ azure: '#Azure OR #Cloud' }), onSchedule);
  expect(await ids()).toEqual(added.sort());
  expect(x.counters.posts).toBe(280);
});

test('two processes polling at once pay once', async () => {
  const { x, process, ids } = await world();
  addPosts(x, 350, NOON - HOUR);
  const [a, b] = [process(), process()];
  await Promise.all([poll(a, manual), poll(b, manual)]);
  expect(await ids()).toHaveLength(350);
  expect([x.counters.posts, a.scorer.asked.length + b.scorer.asked.length]).toEqual([350, 350]);
});

test('the lease of a killed process stands in the way for 20 seconds', async () => {
  const { time, process } = await world();
  await process().store.cursors.update('azure_twitter', () => ({
    lease: { holder: 'dead', until: NOON + 20_000 },
  }));
  expect(await poll(process(), onSchedule)).toMatchObject([{ problem: { code: 'poll-busy' } }]);
  time.now += 20_000;
  expect(await poll(process(), onSchedule)).toMatchObject([{ problem: undefined }]);
});

test('while the hub is down nothing more is bought, for any topic, and nothing is bought again', async () => {
  const { x, process } = await world();
  const added = [...addPosts(x, 250, NOON - HOUR), ...addPosts(x, 20, NOON - HOUR, '#AWS')];
  const published = [];
  const down = {
    publish: () =>
      Promise.reject(
        new ProblemError({ code: 'hub-unreachable', message: 'Down.', cure: 'Wait.' }),
      ),
  };
  const up = { publish: async (posts) => void published.push(...posts) };
  const pollWith = (hub) => poll({ ...process({ azure: '#Azure', aws: '#AWS' }), hub }, onSchedule);

  await pollWith(down);
  expect((await pollWith(down)).map(({ problem }) => problem.code)).toEqual([
    'hub-unreachable',
    'hub-unreachable',
  ]);
  expect(x.counters.posts).toBe(100);
  await pollWith(up);
  await pollWith(up);
  expect(published.map((post) => post.id).sort()).toEqual(added.sort());
  expect(x.counters.posts).toBe(270);
});

test('a page bought as storage goes down is not bought again', async () => {
  const { x, time, proxy, process, ids } = await world();
  addPosts(x, 150, NOON - HOUR);
  const context = process();
  proxy.fault = () => (x.counters.posts > 0 ? 'busy' : undefined);
  await expect(poll(context, onSchedule)).rejects.toThrow('Table Storage is not answering');
  proxy.fault = () => undefined;
  time.now += MINUTE;
  await poll(context, onSchedule);
  expect([(await ids()).length, x.counters.posts]).toEqual([150, 150]);
});

test("one topic's bad query does not stop the others", async () => {
  const { x, process } = await world();
  addPosts(x, 5, NOON - HOUR);
  expect(await poll(process({ bad: '(#AWS', azure: '#Azure' }), onSchedule)).toMatchObject([
    { posts: 0, problem: { code: 'twitter-bad-query' } },
    { posts: 5, problem: undefined },
  ]);
});

test('after a rate limit, nothing is asked before its reset: not for another topic, nor by hand', async () => {
  const { x, time, process } = await world();
  const topics = { azure: '#Azure', aws: '#AWS' };
  x.fail('rate-limit');
  await poll(process(topics), onSchedule);
  time.now += 14 * MINUTE;
  expect(await poll(process(topics), manual)).toMatchObject(
    Array(2).fill({ problem: { deferred: true } }),
  );
  expect(x.counters.requests).toBe(1);
  time.now += 2 * MINUTE;
  expect(await poll(process(topics), onSchedule)).toMatchObject(
    Array(2).fill({ problem: undefined }),
  );
});

test.each(['usage-cap', 'credits-depleted', 'payment-required', 'unauthorized', 'forbidden'])(
  'after %s the schedule leaves X alone, but a person may try at once',
  async (fault) => {
    const { x, time, process } = await world();
    x.fail(fault);
    await poll(process(), onSchedule);
    time.now += 5 * MINUTE;
    await poll(process(), onSchedule);
    expect(x.counters.requests).toBe(1);
    expect(await poll(process(), manual)).toMatchObject([{ problem: undefined }]);
    expect([...(await process().store.health.all()).values()]).toEqual([{}]);
  },
);

test('new credentials are tried at once', async () => {
  const { process } = await world();
  await poll(process(undefined, { credentials: { bearerToken: 'mistyped' } }), onSchedule);
  expect(await poll(process(), onSchedule)).toMatchObject([{ problem: undefined }]);
});

test('time away beyond seven days is one gap', async () => {
  const { time, process } = await world();
  await poll(process(), onSchedule);
  time.now += 9 * DAY;
  await poll(process(), onSchedule);
  expect(await process().store.gaps.list()).toMatchObject([
    {
      topic: 'azure',
      source: 'twitter',
      from: iso(NOON - MINUTE),
      to: iso(NOON + 2 * DAY + 10 * MINUTE),
    },
  ]);
});

test('the budget holds across processes, is shared fairly, and goes to the newest posts', async () => {
  const { x, time, process, ids } = await world();
  const added = addPosts(x, 600, NOON - HOUR);
  addPosts(x, 600, NOON - HOUR, '#AWS');
  const limited = () => process({ azure: '#Azure', aws: '#AWS' }, { daily: 400 });
  for (; time.now < NOON + 12 * HOUR; time.now += HOUR) await poll(limited(), onSchedule);

  const [azure, aws] = [await ids({ topic: 'azure' }), await ids({ topic: 'aws' })];
  expect(x.counters.posts).toBeLessThanOrEqual(400);
  expect(Math.min(azure.length, aws.length)).toBeGreaterThanOrEqual(170);
  expect(azure).toEqual(added.slice(0, azure.length).sort());
  expect((await limited().store.cursors.get('azure_twitter')).owed).toMatchObject([
    { postsPerHour: 3600 },
  ]);
});

test('a post that is delivered months late does not make those months seem followed', async () => {
  const arrivals = [[post(1)], [post(2, { createdAt: iso(NOON - 90 * DAY) })]];
  const source = {
    name: 'mastodon',
    topic: 'azure',
    account: '',
    async *read() {
      yield { posts: arrivals.shift(), cursor: {}, through: iso(NOON) };
    },
  };
  const context = contextOn(memoryTables(), { sources: [source] });
  await poll(context, onSchedule);
  await poll(context, onSchedule);
  const { createdAt } = post(1);
  expect(await context.store.cursors.get('azure_mastodon')).toMatchObject({
    earliest: createdAt,
    latest: createdAt,
  });
});
