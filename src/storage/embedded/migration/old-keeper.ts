// Format 1 was written by a "keeper" process, which saves every five seconds and as it exits.
import { once } from 'node:events';
import { readFileSync, statSync } from 'node:fs';
import { connect } from 'node:net';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { z } from 'zod';
import { SECOND } from '../../../util/time.ts';
import { getCode } from '../failures.ts';
import { heldByOldVersion } from './failures.ts';

/** A keeper touches its lock every second and a half. */
const STALE = 4 * SECOND;

/** Enough for a keeper to exit, or for a killed one's lock to go stale. */
const PATIENCE = 10 * SECOND;

const Address = z.object({ pid: z.int().positive(), lobbyPort: z.int().min(1).max(65_535) });

export async function waitForKeeperToExit(folder: string, patience = PATIENCE): Promise<void> {
  const deadline = performance.now() + patience;
  for (;;) {
    const pid = await findKeeper(folder);
    if (pid === undefined && !isLockFresh(folder)) return;
    if (performance.now() >= deadline) throw heldByOldVersion(folder, pid);
    await sleep(200);
  }
}

/** The only sign of a keeper in another container. */
export function isLockFresh(folder: string): boolean {
  const lock = statSync(join(folder, 'keeper.lock'), { throwIfNoEntry: false });
  return lock !== undefined && Math.abs(Date.now() - lock.mtimeMs) < STALE;
}

/** Finds one whose lock looks stale because it is busy saving, too. A killed one's id may be reused, so its port must be open as well. */
async function findKeeper(folder: string): Promise<number | undefined> {
  const address = readAddress(folder);
  if (!address || !isRunning(address.pid)) return undefined;
  return (await isListening(address.lobbyPort)) ? address.pid : undefined;
}

function readAddress(folder: string): z.infer<typeof Address> | undefined {
  try {
    return Address.parse(JSON.parse(readFileSync(join(folder, 'keeper.json'), 'utf8')));
  } catch {
    return undefined;
  }
}

function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return getCode(error) === 'EPERM';
  }
}

async function isListening(port: number): Promise<boolean> {
  const socket = connect(port, '127.0.0.1');
  try {
    await once(socket, 'connect', { signal: AbortSignal.timeout(SECOND) });
    return true;
  } catch (error) {
    return getCode(error) !== 'ECONNREFUSED';
  } finally {
    socket.destroy();
  }
}
