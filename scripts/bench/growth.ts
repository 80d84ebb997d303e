// How the app's work grows with the posts that come through the hub, and what it does when none come.
import { ratio } from './measure.ts';
import { withRig } from './rig.ts';

const measure = (
  posts: number,
): Promise<Record<'cpu' | 'memory' | 'operations' | 'idle', number>> =>
  withRig({ delayMs: 10 }, async ({ drain, poll, tables }) => {
    const [reading, upkeep] = [await drain(posts), await poll()];
    const operations = tables.count;
    await poll();
    return {
      cpu: reading.cpu + upkeep.cpu,
      memory: Math.max(reading.memory, upkeep.memory),
      operations,
      idle: tables.count - operations,
    };
  });

const [small, large] = [await measure(10_000), await measure(100_000)];
ratio('Through the hub, 100,000 ÷ 10,000 posts: processor time', large.cpu / small.cpu, {
  most: 11,
});
ratio(
  'Through the hub, 100,000 ÷ 10,000 posts: table operations',
  large.operations / small.operations,
  { most: 11 },
);
ratio('Through the hub, 100,000 ÷ 10,000 posts: peak memory', large.memory / small.memory, {
  most: 1.5,
});
ratio('Table operations of an idle poll and upkeep', Math.max(small.idle, large.idle), {
  most: 15,
});
