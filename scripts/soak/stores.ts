// The two stores: the settings that the app reaches each by, and a way in for the checks that meets no faults.
import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Store } from '../../src/domain/ports/store.ts';
import { openEmbeddedStore } from '../../src/storage/embedded/open.ts';
import { tableStore } from '../../src/storage/store.ts';
import { connectTables } from '../../src/storage/table/connect.ts';
import { startAzurite } from '../../test/support/azurite.ts';
import { startTableProxy } from '../../test/support/table-proxy.ts';
import type { Faults } from './faults.ts';

export interface Tables {
  settings: Record<string, string>;
  /** Opened for one look at a time, so that after a kill it is the app that recovers a SQLite file. */
  inspect<T>(look: (store: Store) => Promise<T>): Promise<T>;
  close(): Promise<unknown>;
}

export const STORES: Record<string, (faults: Faults) => Promise<Tables>> = {
  async sqlite() {
    const folder = await mkdtemp(join(tmpdir(), 'moodwire-soak-'));
    return {
      settings: { MOODWIRE_DATA: folder },
      async inspect(look) {
        const { open, close } = await openEmbeddedStore(folder);
        return look(tableStore(open)).finally(close);
      },
      close: () => rm(folder, { recursive: true }),
    };
  },

  async azurite(faults) {
    const { connectionString, close } = await startAzurite({ largeTables: true });
    const proxy = await startTableProxy(connectionString);
    proxy.fault = () => faults.choose('busy', 'cut', 'lose-answer');
    return {
      settings: { TABLES_CONNECTION: proxy.connectionString },
      inspect: (look) => look(tableStore(connectTables({ connectionString }))),
      close: () => Promise.all([proxy.close(), close()]),
    };
  },
};
