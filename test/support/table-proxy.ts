import { once } from 'node:events';
import { Agent, createServer, request } from 'node:http';
import type { AddressInfo } from 'node:net';
import { buffer } from 'node:stream/consumers';

type Fault = 'busy' | 'cut' | 'lose-answer' | 'hang' | 'forbidden';

const odataError = (code: string) =>
  JSON.stringify({ 'odata.error': { code, message: { lang: 'en-US', value: code } } });

/** Stands before Azurite to count requests, to inject faults, and to enforce the one filter limit that it lacks. */
export async function startTableProxy(connectionString: string) {
  const target = new URL(/TableEndpoint=([^;]+)/.exec(connectionString)?.[1] ?? '');
  const agent = new Agent({ keepAlive: true });
  const proxy = {
    count: 0,
    fault: (_request: { method: string; url: string; body: string }): Fault | undefined =>
      undefined,
    connectionString: '',
    async close() {
      agent.destroy();
      server.close().closeAllConnections();
    },
  };

  const server = createServer(async (incoming, reply) => {
    const { method = 'GET', url = '/', headers } = incoming;
    const body = await buffer(incoming).catch(() => undefined);
    if (!body) return;
    proxy.count++;
    const refuse = (status: number, code: string) =>
      reply.writeHead(status, { 'content-type': 'application/json' }).end(odataError(code));
    const filter = new URL(url, target).searchParams.get('$filter') ?? '';
    if (filter.replace(/'[^']*'/g, '').split(/ (?:eq|ne|[gl][et]) /).length > 16)
      return refuse(400, 'InvalidInput');

    const fault = proxy.fault({ method, url, body: body.toString() });
    if (fault === 'busy') return refuse(503, 'ServerBusy');
    if (fault === 'forbidden') return refuse(403, 'AuthorizationPermissionMismatch');
    if (fault === 'cut') return reply.destroy();
    if (fault === 'hang') return;
    request(
      { host: target.hostname, port: target.port, method, path: url, headers, agent },
      (answer) => {
        if (fault === 'lose-answer') return answer.resume().on('end', () => reply.destroy());
        answer.pipe(reply.writeHead(answer.statusCode ?? 502, answer.headers));
      },
    )
      .on('error', () => reply.destroy())
      .end(body);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  proxy.connectionString = connectionString.replace(
    target.host,
    `127.0.0.1:${(server.address() as AddressInfo).port}`,
  );
  return proxy;
}
