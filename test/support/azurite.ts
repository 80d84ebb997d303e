import { fork } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { once } from 'node:events';

const KEY = Buffer.from('moodwire tests').toString('base64');

function newAccount(url: string): string {
  const name = `t${randomBytes(8).toString('hex')}`;
  return `DefaultEndpointsProtocol=http;AccountName=${name};AccountKey=${KEY};TableEndpoint=${url}/${name}`;
}

/** Real Azurite tables, in memory, in a process that ends with this one. */
export async function startAzurite({ port = 0, largeTables = false } = {}) {
  const args = [String(port), KEY, String(largeTables)];
  const child = fork(new URL('./azurite-server.mjs', import.meta.url), args, {
    execArgv: [],
    stdio: ['ignore', 'ignore', 'inherit', 'ipc'],
  });
  const exited = once(child, 'exit');
  const [url] = await Promise.race([once(child, 'message'), exited]);
  if (typeof url !== 'string') throw new Error('Azurite did not start.');

  return {
    url,
    connectionString: newAccount(url),
    /** The connection string of another empty store on this server. */
    freshTables: () => newAccount(url),
    async close() {
      child.kill();
      await exited;
    },
  };
}

/** The connection string of an empty store, on the Azurite that the whole test run shares. */
export async function freshTables(): Promise<string> {
  const url = process.env.TEST_AZURITE_URL;
  if (!url) throw new Error('freshTables() works under vitest only; elsewhere use startAzurite().');
  return newAccount(url);
}
