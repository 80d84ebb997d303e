// The built app, every service that it talks to, and a clock that they share and that can be set forward.
import { DAY, floorTo } from '../../src/util/time.ts';
import { workspace } from '../../test/support/cli.ts';
import { startHub } from '../../test/support/hub-server.ts';
import type { Faults } from './faults.ts';
import { SAMPLED_TOPIC, TOPIC } from './posts.ts';
import { startScorers } from './scorers.ts';
import { startSources } from './sources.ts';
import type { Tables } from './stores.ts';

export const PARTITIONS = 4;

const SHIFTED_CLOCK = new URL('../../test/support/shifted-clock.mjs', import.meta.url);

export type World = Awaited<ReturnType<typeof startWorld>>;

export async function startWorld(tables: Tables, faults: Faults) {
  let shift = 0;
  const clock = (): number => Date.now() + shift;
  const sources = await startSources(clock, faults);
  const scorers = await startScorers(faults);
  const hub = await startHub({
    partitions: PARTITIONS,
    fault: () => faults.choose('refuse', 'drop'),
  });

  const topics = [
    sources.describeTopic(TOPIC),
    { name: SAMPLED_TOPIC, twitter: `#${SAMPLED_TOPIC}` },
  ];
  const user = workspace(
    {
      ...tables.settings,
      ...sources.settings,
      NODE_OPTIONS: `${process.env.NODE_OPTIONS ?? ''} --import=${SHIFTED_CLOCK}`,
    },
    { 'topics.json': JSON.stringify({ topics }) },
  );

  return {
    sources,
    scorers,
    hub,
    tables,
    user,
    clock,
    /** Days ahead, since the hub refuses a token that has expired by the real clock. */
    firstDay: floorTo(DAY, Date.now()) + 2 * DAY,
    /** Gives the setting that starts a command at that time. The clock never goes back. */
    moveClockTo(time: number) {
      shift = Math.max(shift, Math.round(time) - Date.now());
      return { CLOCK_SHIFT_MS: String(shift) };
    },
    async close() {
      await user.close();
      await Promise.all([sources.close(), scorers.close(), hub.close(), tables.close()]);
    },
  };
}
