// Serves the embedded store as Table Storage, for Storage Explorer, `az` and the SDKs.
import { once } from 'node:events';
import { createServer, type RequestListener } from 'node:http';
import type { AddressInfo } from 'node:net';
import { getMessage } from '../../../domain/problem.ts';
import { MINUTE } from '../../../util/time.ts';
import type { Database, Sql } from '../database.ts';
import { checkAzurite, loadAzurite } from './azurite.ts';
import { createAzuriteStore } from './store.ts';

// The account's key is public, so this must never be any other address.
const HOST = '127.0.0.1';
const ACCOUNT = 'devstoreaccount1';

export interface TableEndpoint {
  url: string;
  close(): Promise<void>;
}

/**
 * Listens on a free port. Azurite is slow to load and most users never call, so it is loaded by the first request.
 * If it cannot serve, now or then, it says why through `warn`.
 */
export async function serveTables(
  database: Database,
  warn: (message: string) => void,
): Promise<TableEndpoint | undefined> {
  const closing = new AbortController();

  function report(error: unknown): string {
    const message = `The Table endpoint is not available (${getMessage(error).split('\n')[0]}). Everything else works. Run \`npm install\` again.`;
    warn(message);
    return message;
  }

  function createListener(): RequestListener {
    try {
      const azurite = loadAzurite();
      return azurite.createListener(createAzuriteStore(until(closing.signal, database), azurite));
    } catch (error) {
      const message = report(error);
      return (_request, response) =>
        response.writeHead(501, { 'content-type': 'text/plain' }).end(message);
    }
  }

  let listener: RequestListener | undefined;
  // At the default of five seconds, the server can close a connection just as a client reuses it.
  const server = createServer({ keepAliveTimeout: 10 * MINUTE }, (request, response) => {
    listener ??= createListener();
    listener(request, response);
  });
  try {
    checkAzurite();
    await once(server.listen(0, HOST), 'listening');
  } catch (error) {
    report(error);
    return undefined;
  }

  return {
    url: `http://${HOST}:${(server.address() as AddressInfo).port}/${ACCOUNT}`,
    async close() {
      closing.abort();
      server.close().closeAllConnections();
      await once(server, 'close');
    },
  };
}

/** Ends the requests in hand at their next statement, so that none outlives the connection to the file. */
function until(signal: AbortSignal, database: Database): Database {
  const guard =
    <T>(work: (sql: Sql) => T) =>
    (sql: Sql): T => {
      signal.throwIfAborted();
      return work(sql);
    };
  return {
    ...database,
    attempt: (work, patience) => database.attempt(guard(work), patience),
    write: (work) => database.write(guard(work)),
  };
}
