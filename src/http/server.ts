import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { getRequestListener } from '@hono/node-server';
import type { App } from '../app/app.ts';
import { getMessage, ProblemError } from '../domain/problem.ts';
import { bracketIpv6, guardedRoutes } from './access.ts';

export async function listen(
  app: App,
  { host, port }: { host: string; port: number },
): Promise<{ url: string; close(): Promise<void> }> {
  const server = createServer(
    getRequestListener(guardedRoutes(app, host).fetch, { overrideGlobalObjects: false }),
  );
  try {
    await once(server.listen(port, host), 'listening');
  } catch (error) {
    throw new ProblemError({
      code: 'cannot-listen',
      message: `Cannot listen on ${host}:${port} (${getMessage(error)}).`,
      cure: 'Stop what is using it, or choose another with --port or --host.',
    });
  }
  return {
    url: `http://${bracketIpv6(host)}:${(server.address() as AddressInfo).port}`,
    async close() {
      server.close().closeAllConnections();
      await once(server, 'close');
    },
  };
}
