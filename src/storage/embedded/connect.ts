import { resolve } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { SECOND } from '../../util/time.ts';
import { HOST } from './address.ts';
import { notStarting } from './failures.ts';
import { launchKeeper } from './launch.ts';
import { joinKeeper, type Link } from './link.ts';

export interface EmbeddedStore {
  connectionString: string;
  /** For the last client, resolves once the data is on disk and the keeper has gone. */
  close(): Promise<void>;
}

// Azurite's published account, so that a plain Azurite can open the same folder.
const ACCOUNT = 'devstoreaccount1';
const KEY =
  'Eby8vdM02xNOcqFlqUwJPLlmEtlCDXJ1OUzFT50uSRZ6IFsuFq2UVErCz4I6tq/K1SZFPTOtr/KBHBeksoGMGw==';

/** Opens the tables in a folder. All who open it share one keeper, the only process that writes there. */
export async function openEmbeddedStore(path: string): Promise<EmbeddedStore> {
  const folder = resolve(path);
  const first = await reachKeeper(folder);
  const closing = new AbortController();
  const held = hold(folder, first, closing.signal);
  const endpoint = `http://${HOST}:${first.tablePort}/${ACCOUNT}`;

  return {
    connectionString: `DefaultEndpointsProtocol=http;AccountName=${ACCOUNT};AccountKey=${KEY};TableEndpoint=${endpoint}`,
    close() {
      closing.abort();
      return held;
    },
  };
}

async function reachKeeper(folder: string, tablePort?: number): Promise<Link> {
  // A new keeper's other clients can come and go, and so stop it, before this one has joined.
  for (let tries = 0; tries < 10; tries++) {
    const link = (await joinKeeper(folder)) ?? (await launchKeeper(folder, tablePort));
    if (link) return link;
  }
  throw notStarting(folder, 'it keeps stopping');
}

/** Keeps a keeper running, on the first one's port, until the signal; then leaves it. */
async function hold(folder: string, first: Link, signal: AbortSignal): Promise<void> {
  const aborted = new Promise((resolve) => signal.addEventListener('abort', resolve));
  let link: Link | undefined = first;
  while (!signal.aborted) {
    await Promise.race([aborted, link?.closed ?? sleep(5 * SECOND, undefined, { ref: false })]);
    if (!signal.aborted) link = await revive(folder, first.tablePort);
  }
  await link?.leave();
}

/** Never throws: while there is no keeper, the app's own requests fail and say so. */
async function revive(folder: string, tablePort: number): Promise<Link | undefined> {
  try {
    const link = await reachKeeper(folder, tablePort);
    if (link.tablePort === tablePort) return link;
    // Something else has the port for now, and the connection string names no other.
    await link.leave();
  } catch {}
  return undefined;
}
