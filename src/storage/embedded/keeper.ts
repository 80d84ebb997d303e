// The process that serves one folder's tables, for as long as it has clients: `keeper FOLDER PORT`.
import { type Problem, ProblemError } from '../../domain/problem.ts';
import { type Address, readAddress, removeAddress, writeAddress } from './address.ts';
import { serveTables } from './azurite.ts';
import { unusableFolder } from './failures.ts';
import { joinKeeper } from './link.ts';
import { openLobby } from './lobby.ts';
import { inTurn, lockFolder } from './lock.ts';
import type { Reply } from './protocol.ts';

const [folder = '', wantedPort] = process.argv.slice(2);

let wake = () => {};
const stopped = new Promise<void>((resolve) => {
  wake = resolve;
});
const lobby = await openLobby(stop);

for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, stop);
// The launcher disconnects once it has joined, or by dying.
process.on('disconnect', stopIfUnused);
if (!process.connected) stopIfUnused();

try {
  await keep();
  await lobby.farewell({ state: 'stopped' });
} catch (error) {
  const failed: Reply = { state: 'failed', problem: explain(error) };
  await Promise.all([tellLauncher(failed), lobby.farewell(failed)]);
}
// Exiting releases the lock and closes every connection.
process.exit();

async function keep(): Promise<void> {
  const { rival, address } = await inTurn(folder, async () => {
    // Asked first, because a live keeper that is busy saving, or was asleep, has a lock that looks stale.
    const rival = await joinKeeper(folder);
    return rival ? { rival } : { address: await claim() };
  });
  if (!rival) return serve(address);

  // This link keeps the rival running until the launcher has its own.
  await tellLauncher({ state: 'serving', tablePort: rival.tablePort });
  await stopped;
}

async function claim(): Promise<Address> {
  await lockFolder(folder);
  // A dead keeper's clients may be alive, and know only its port.
  const tablePort = Number(wantedPort) || (await readAddress(folder))?.tablePort || 0;
  const address = { pid: process.pid, token: lobby.token, lobbyPort: lobby.port, tablePort };
  await writeAddress(folder, address);
  return address;
}

async function serve(address: Address): Promise<void> {
  const tables = await serveTables(folder, address.tablePort);
  await writeAddress(folder, { ...address, tablePort: tables.port });
  lobby.admit(tables.port);
  await tellLauncher({ state: 'serving', tablePort: tables.port });

  await stopped;
  await tables.stop();
  if (lobby.isEmpty()) await removeAddress(folder);
}

function stop(): void {
  lobby.shut();
  wake();
}

function stopIfUnused(): void {
  if (lobby.isEmpty()) stop();
}

function explain(error: unknown): Problem {
  return (error instanceof ProblemError ? error : unusableFolder(folder, error)).problem;
}

function tellLauncher(reply: Reply): Promise<unknown> {
  return new Promise((sent) =>
    process.connected ? process.send?.(JSON.stringify(reply), sent) : sent(undefined),
  );
}
