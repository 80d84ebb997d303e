import { describe, expect, it } from 'vitest';
import { drawsFor } from '../../scripts/sampling/draws.ts';
import { drawShares } from '../../scripts/sampling/moods.ts';
import { runScenarios } from '../../scripts/sampling/scenarios.ts';
import { addIncident, countTruth, createTopic } from '../../scripts/sampling/topic.ts';
import { readSentiment, virtualIndex } from '../../scripts/sampling/virtual-index.ts';
import { HOUR, MINUTE, SECOND } from '../../src/util/time.ts';
import { firstIdAt } from '../support/x-posts.ts';
import { compileQuery } from '../support/x-query.ts';

const origin = Date.parse('2026-03-02T00:00:00Z');
const end = origin + 4 * HOUR;
const tea = compileQuery('tea lang:en -is:retweet');

const topic = createTopic(
  { name: 'tea', seed: '1', origin, rates: new Float64Array(240).fill(20) },
  drawShares('steady', 240, drawsFor(1)),
);

describe('the virtual index', () => {
  const index = virtualIndex([topic], () => end);
  const all = index.find(tea, firstIdAt(origin) - 1n, firstIdAt(end), Infinity);

  it('serves exactly the posts that the truth counts, newest first', () => {
    const negative = all.filter(({ draft }) => readSentiment(draft.text) === 'negative');
    expect(countTruth(topic, origin, end)).toEqual({
      total: all.length,
      negativeShare: negative.length / all.length,
    });
    expect(all.slice(1).every((post, before) => post.id < (all[before]?.id ?? 0n))).toBe(true);
  });

  it('agrees with that list between any two ids', () => {
    const random = drawsFor('ranges');
    const drawId = () =>
      (all[Math.floor(random() * all.length)]?.id ?? 0n) + BigInt(Math.floor(3 * random()) - 1);
    for (let round = 0; round < 200; round++) {
      const [since, until] = [drawId(), drawId()];
      const expected = all.filter(({ id }) => since < id && id < until);
      expect(index.count(tea, since, until)).toBe(expected.length);
      expect(index.find(tea, since, until, 30)).toEqual(expected.slice(0, 30));
    }
  });

  it('hides the future, and other topics', () => {
    const now = origin + 10 * MINUTE + 30 * SECOND;
    const early = virtualIndex([topic], () => now);
    expect(early.count(tea, firstIdAt(origin) - 1n, firstIdAt(end))).toBe(
      all.filter(({ at }) => at < now).length,
    );
    expect(early.count(compileQuery('coffee'), firstIdAt(origin), firstIdAt(end))).toBe(0);
  });
});

describe('the simulation of sampling', () => {
  it('changes a topic only while an incident lasts', () => {
    const [from, to] = [origin + HOUR, origin + 3 * HOUR];
    const changed = addIncident(topic, 'outage', from);
    expect(countTruth(changed, origin, from)).toEqual(countTruth(topic, origin, from));
    expect(countTruth(changed, to, end)).toEqual(countTruth(topic, to, end));
    expect(countTruth(changed, from, to).total / (120 * 20)).toBeCloseTo(6, 0);
    expect(countTruth(changed, from, to).negativeShare).toBeCloseTo(0.7, 1);
  });

  it('finds no error in a topic that is read whole, and sees its outages', async () => {
    const env = { TWITTER_DAILY_POSTS: '100000' };
    const plan = { series: [[20]], postsPerDay: 1000, topics: 1, days: 1, seed: 1, env };
    const { quiet, outage } = await runScenarios(plan, ['outage']);

    const exact = { volumeError: 0, share: { holdsTruth: true } };
    expect([...quiet.days, ...quiet.hours]).toMatchObject(Array(25).fill(exact));
    expect(quiet.alerts).toEqual([]);
    expect(outage.detections).toHaveLength(5);
    expect(Math.max(...outage.detections.map(({ minutes }) => minutes))).toBeLessThan(20);
  }, 60_000);
});
