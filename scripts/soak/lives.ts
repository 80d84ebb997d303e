// The ways in which the soak runs the app.
import { setTimeout as sleep } from 'node:timers/promises';
import type { Store } from '../../src/domain/ports/store.ts';
import type { Random } from '../../src/util/random.ts';
import { MINUTE, SECOND } from '../../src/util/time.ts';
import { jsonLinesOf } from '../../test/support/cli.ts';
import { STREAM_COUNT } from './posts.ts';
import type { World } from './world.ts';

export type Settings = Record<string, string | undefined>;

/** An app that has stored nothing for this long has done what it can. */
const QUIET = 2 * SECOND;
const LONGEST_LIFE = 30 * SECOND;
const LONGEST_DRAIN = 20 * MINUTE;

interface Service {
  stderr: string;
  status: number | null | undefined;
}

/** The lines logged so far. The app must never end by itself. */
function readLog({ stderr, status }: Service, event: string) {
  if (status !== undefined) throw new Error(`The app ended by itself:\n${stderr.slice(-2000)}`);
  const lines = jsonLinesOf(stderr.slice(0, stderr.lastIndexOf('\n')));
  return lines.filter((line) => line.event === event);
}

/** Kills the app at a random point of storing `posts`, or in the upkeep that follows. Gives how many it stored. */
export async function runUntilKilled(
  { user }: World,
  settings: Settings,
  posts: number,
  random: Random,
): Promise<number> {
  const service = await user.start({ ...settings, POLL_SCHEDULE: '* * * * * *' });
  const target = 1.5 * posts * random.next();
  const deadline = performance.now() + LONGEST_LIFE;
  let stored = 0;
  let quietFrom = Number.POSITIVE_INFINITY;
  while (stored < target && performance.now() < Math.min(deadline, quietFrom + QUIET)) {
    await sleep(50);
    const now = readLog(service, 'batch').reduce((sum, line) => sum + line.stored, 0);
    if (now > stored) quietFrom = performance.now();
    stored = now;
  }
  await sleep(300 * random.next());
  await service.stop('SIGKILL');
  return stored;
}

/** Runs the app until it has polled every source once, and read all that the hub holds. */
export async function drainHub({ user, hub, tables }: World, settings: Settings): Promise<void> {
  const service = await user.start({ ...settings, POLL_SCHEDULE: '0 0 0 1 1 *' });
  const deadline = performance.now() + LONGEST_DRAIN;
  const isDrained = async (): Promise<boolean> =>
    readLog(service, 'poll').length >= STREAM_COUNT &&
    (await tables.inspect(countEventsRead)) === hub.events().length;
  while (!(await isDrained())) {
    if (performance.now() > deadline) throw new Error(service.stderr.slice(-2000));
    await sleep(SECOND);
  }
  await service.stop();
}

async function countEventsRead({ checkpoints }: Store): Promise<number> {
  const positions = [...(await checkpoints.all()).values()];
  return positions.reduce((sum, { sequenceNumber }) => sum + sequenceNumber + 1, 0);
}

/** `moodwire poll`, which ends with upkeep. */
export async function pollOnce({ user }: World, settings: Settings): Promise<void> {
  const { status, stderr } = await user.run(['poll'], settings);
  if (status !== 0) throw new Error(stderr.slice(-2000));
}
