import { describe, expect, it } from 'vitest';
import { HOUR, MINUTE, SECOND } from '../../../src/util/time.ts';
import { START, setup } from './setup.ts';

const sumBooked = ({ reserved }) => reserved.reduce((sum, { used }) => sum + used, 0);

describe('a reply that is lost', () => {
  it.each(['cut', 'reset', 'garbled'] as const)(
    '%s stays booked, and an outage costs one page',
    async (fault) => {
      const { x, time, budget, poll, addPosts } = await setup({ fault: () => fault });
      const ids = addPosts(150);
      await poll();
      time.now += 5 * MINUTE;
      expect((await poll()).problem?.code).toMatch(/^twitter-un(reachable|available)$/);
      expect([x.counters.posts, x.counters.lostPosts, sumBooked(budget)]).toEqual([100, 100, 100]);

      x.options.fault = undefined;
      expect((await poll()).ids).toEqual(ids);
      expect([x.counters.posts, sumBooked(budget)]).toEqual([250, 250]);
    },
  );

  it.each(['hang', 'trickle'] as const)('%s stays booked', async (fault) => {
    const { x, budget, poll } = await setup({ timeoutMs: 500 });
    x.fail(fault);
    await poll();
    expect(budget.reserved[0].used).toBe(100);
  });

  it('never passes the budget when only pages of posts are lost, and is not blamed on the budget', async () => {
    const fault = ({ params }) =>
      BigInt(params.until_id) - BigInt(params.since_id) > 1n ? 'cut' : undefined;
    const { x, budget, poll, addPosts } = await setup({ fault });
    addPosts(300);
    budget.left = 130;
    for (let polls = 0; polls < 3; polls++)
      expect((await poll()).problem?.code).toBe('twitter-unreachable');
    expect(budget.reserved.map(({ used }) => used)).toEqual([100, 10, 10, 10]);
    expect(x.counters.posts).toBe(130);
  });

  it.each(['500', 'html', 'html-200'] as const)(
    'is not what %s is, which is free',
    async (fault) => {
      const { budget, poll } = await setup({ fault: () => fault });
      await poll();
      expect(budget.reserved.map(({ used }) => used)).toEqual([0, 0, 0]);
    },
  );

  it('is not what a refused connection is, which is free', async () => {
    const { x, budget, poll } = await setup();
    await x.close();
    expect((await poll()).problem?.code).toBe('twitter-unreachable');
    expect(budget.reserved.map(({ used }) => used)).toEqual([0, 0, 0]);
  });
});

describe('a page that is repeated', () => {
  it('stops the poll, costs little over a day, and loses nothing', async () => {
    const { x, time, budget, poll, addPosts } = await setup({ fault: () => 'repeat' });
    const ids = addPosts(250, SECOND);
    expect(await poll()).toMatchObject({
      ids: ids.slice(0, 100),
      problem: { code: 'twitter-repeated-page' },
    });
    expect(x.counters.posts).toBe(200);

    for (; time.now < START + 23 * HOUR; time.now += 5 * MINUTE) {
      expect((await poll()).problem?.code).toBe('twitter-repeated-page');
    }
    expect(x.counters.posts).toBeLessThan(500);
    expect(sumBooked(budget)).toBe(x.counters.posts);

    x.options.fault = undefined;
    time.now += 2 * HOUR;
    expect(await poll()).toMatchObject({ ids: ids.slice(100), problem: undefined });
  });

  it('does not move the cursor when it claims to be the last', async () => {
    const { x, time, poll, addPosts } = await setup();
    addPosts(5);
    await poll();
    time.now += HOUR;
    const fresh = addPosts(5);
    x.fail('repeat');
    expect(await poll()).toMatchObject({ pages: [], problem: { code: 'twitter-repeated-page' } });
    expect((await poll()).ids).toEqual(fresh);
  });

  it('holds up no new posts when only an owed range is affected', async () => {
    const { x, time, poll, addPosts } = await setup();
    const [newest] = addPosts(250, SECOND);
    await poll(1);
    const stale = {
      status: 200,
      body: { data: [{ id: newest, text: 'again' }], meta: { next_token: 't0' } },
    };
    x.options.fault = ({ params }) =>
      BigInt(params.until_id) <= BigInt(newest) ? stale : undefined;
    for (let polls = 0; polls < 12; polls++) {
      time.now += 5 * MINUTE;
      const ids = addPosts(1);
      expect(await poll()).toMatchObject({ ids, problem: { code: 'twitter-repeated-page' } });
    }
    expect(x.counters.faults).toBe(5);
  });
});
