// The one file that knows Azurite's insides, which is why its version is pinned.
// Only Azurite's command line starts its telemetry; the server class used here never does.
import { once } from 'node:events';
import { open } from 'node:fs/promises';
import type { Server } from 'node:http';
import { createRequire } from 'node:module';
import { type AddressInfo, createServer } from 'node:net';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { HOST } from './address.ts';
import { codeOf, damagedData, notStarting } from './failures.ts';

interface TableServer {
  start(): Promise<void>;
  httpServer: Server;
  metadataStore: {
    db: { autosaveDisable(): void; saveDatabase(done: (error?: Error) => void): void };
  };
}

export interface Tables {
  port: number;
  /** Stops serving, and saves. */
  stop(): Promise<void>;
}

/** Serves the folder's tables on the wanted port, or on any if that is taken. */
export async function serveTables(folder: string, wantedPort: number): Promise<Tables> {
  const file = join(folder, '__azurite_db_table__.json');
  await checkData(file);
  const server = createTableServer(folder, file, (await isFree(wantedPort)) ? wantedPort : 0);
  await server.start().catch((error: unknown) => {
    throw error instanceof SyntaxError || error instanceof TypeError ? damagedData(file) : error;
  });

  const { httpServer, metadataStore } = server;
  return {
    port: (httpServer.address() as AddressInfo).port,
    // Azurite's own `close` neither waits for a save in progress nor repeats one that failed.
    async stop() {
      httpServer.close().closeAllConnections();
      metadataStore.db.autosaveDisable();
      await promisify(metadataStore.db.saveDatabase).call(metadataStore.db);
      await flush(file);
    },
  };
}

function createTableServer(folder: string, file: string, port: number): TableServer {
  // Meant for some other Azurite, this would replace the account that clients sign in to.
  delete process.env.AZURITE_ACCOUNTS;
  const load = createRequire(import.meta.url);
  try {
    const Configuration: new (host: string, port: number) => object = load(
      'azurite/dist/src/table/TableConfiguration.js',
    ).default;
    const Service: new (configuration: object) => TableServer = load(
      'azurite/dist/src/table/TableServer.js',
    ).default;
    return new Service(
      Object.assign(new Configuration(HOST, port), {
        metadataDBPath: file,
        enableAccessLog: false,
        enableDebugLog: false,
        skipApiVersionCheck: true,
        // In seconds. At the default of five, the server can close a connection just as a client reuses it.
        keepAliveTimeout: 600,
      }),
    );
  } catch (error) {
    throw codeOf(error) === 'MODULE_NOT_FOUND'
      ? notStarting(folder, 'the package azurite is missing')
      : error;
  }
}

/** Azurite takes an empty file, or any JSON, for an empty store and saves over it. */
async function checkData(file: string): Promise<void> {
  const handle = await open(file).catch((error: unknown) => {
    if (codeOf(error) !== 'ENOENT') throw error;
  });
  if (!handle) return;
  const { buffer } = await handle.read({ buffer: Buffer.alloc(64) }).finally(() => handle.close());
  if (!/^\s*\{\s*"filename"/.test(buffer.toString())) throw damagedData(file);
}

async function flush(file: string): Promise<void> {
  const handle = await open(file, 'r+');
  await handle.sync().finally(() => handle.close());
}

async function isFree(port: number): Promise<boolean> {
  const probe = createServer().listen(port, HOST);
  try {
    await once(probe, 'listening');
    await once(probe.close(), 'close');
    return true;
  } catch {
    return false;
  }
}
