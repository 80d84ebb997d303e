// Compares what is stored with what was published, and every rollup with a count made here by hand.
import type { Store } from '../../src/domain/ports/store.ts';
import type { Result } from '../../src/domain/result.ts';
import { COUNTS, type Rollup, SLOT } from '../../src/domain/rollup.ts';
import { collect, groupBy } from '../../src/util/iterate.ts';
import { DAY, floorTo, HOUR, iso } from '../../src/util/time.ts';
import { readPostNumber, SAMPLED_TOPIC, TOPIC } from './posts.ts';
import type { NewPost } from './sources.ts';

type Stream = Pick<NewPost, 'topic' | 'source'>;

const identify = ({ topic, source }: Stream, time: number, length: number): string =>
  `${topic} ${source} ${iso(floorTo(length, time))} ${length}`;

export async function audit(store: Store, published: readonly NewPost[]) {
  const results = await collect(store.results.list({}));
  const rollups: Rollup[] = [];
  for (const topic of [TOPIC, SAMPLED_TOPIC]) {
    rollups.push(...(await store.rollups.list({ topic, period: 'hour', detail: ['slots'] })));
    rollups.push(...(await store.rollups.list({ topic, period: 'day' })));
  }

  const numbers = new Set(results.map(({ text }) => readPostNumber(text)));
  const volumes = listVolumes(rollups);
  const bySlot = groupBy(published, (post) => identify(post, post.at, SLOT));
  const unstored = published.filter((_, number) => !numbers.has(number));
  const lost = unstored.filter((post) => !volumes.has(identify(post, post.at, SLOT)));
  const wrongVolumes = [...volumes].filter(([slot, posts]) => posts !== bySlot.get(slot)?.length);

  return {
    stored: results.length,
    counted: unstored.length - lost.length,
    lost: lost.map((post) => `${post.topic} ${post.source} ${iso(post.at)}`),
    doubled: results.length - numbers.size,
    unscored: results.filter(({ status }) => status !== 'scored').length,
    wrongVolumes: wrongVolumes.map(
      ([slot, posts]) => `${slot}: ${posts}, not ${bySlot.get(slot)?.length}`,
    ),
    rollups: rollups.length,
    wrongRollups: findWrongRollups(rollups, results),
  };
}

/** How many posts are said to be in each slot that was sampled. */
function listVolumes(rollups: readonly Rollup[]): Map<string, number> {
  const volumes = new Map<string, number>();
  for (const rollup of rollups) {
    for (const [index, { counted }] of (rollup.slots ?? []).entries()) {
      const start = Date.parse(rollup.start) + index * SLOT;
      if (counted) volumes.set(identify(rollup, start, SLOT), counted);
    }
  }
  return volumes;
}

/** Names each figure that is missing from the rollups, left over in them, or different. */
function findWrongRollups(rollups: readonly Rollup[], results: readonly Result[]): string[] {
  const differences = new Map<string, number>();
  const add = (name: string, amount: number) =>
    differences.set(name, (differences.get(name) ?? 0) + amount);

  for (const result of results) {
    const time = Date.parse(result.createdAt);
    add(`${identify(result, time, SLOT)} posts`, 1);
    for (const length of [HOUR, DAY]) {
      const period = identify(result, time, length);
      add(`${period} total`, 1);
      add(`${period} ${result.sentiment ?? 'unscored'}`, 1);
      add(`${period} scoreSum`, result.score ?? 0);
    }
  }
  for (const rollup of rollups) {
    const start = Date.parse(rollup.start);
    const period = identify(rollup, start, rollup.period === 'hour' ? HOUR : DAY);
    for (const name of COUNTS) add(`${period} ${name}`, -rollup[name]);
    for (const [index, { posts }] of (rollup.slots ?? []).entries())
      add(`${identify(rollup, start + index * SLOT, SLOT)} posts`, -posts);
  }
  return [...differences]
    .filter(([, difference]) => !(Math.abs(difference) < 0.001))
    .map(([name, difference]) => `${name}: off by ${-difference}`);
}
