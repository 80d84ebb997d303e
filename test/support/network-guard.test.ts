import { execFile } from 'node:child_process';
import dgram from 'node:dgram';
import { lookup, Resolver } from 'node:dns/promises';
import { once } from 'node:events';
import http from 'node:http';
import net from 'node:net';
import tls from 'node:tls';
import { promisify } from 'node:util';
import { afterEach, beforeEach, describe, expect, onTestFinished, test, vi } from 'vitest';
import { mayReach } from './network-guard-rule.mjs';

describe('the rule', () => {
  test.each(['127.0.0.1', '127.8.9.10', '::1', '::ffff:127.0.0.1', 'localhost', 'LOCALHOST'])(
    'allows %s',
    (host) => {
      expect(mayReach(host, 80)).toBe(true);
    },
  );

  test.each([
    '192.0.2.1',
    '2001:db8::1',
    '::ffff:192.0.2.1',
    'a.invalid',
    '127.0.0.1.invalid',
    'localhost.invalid',
  ])('refuses %s', (host) => expect(mayReach(host, 80)).toBe(false));
});

describe('the wiring, on a loopback server that is declared forbidden', () => {
  const host = '127.0.0.1';
  const refused = { code: 'ENETGUARD' };
  let server: http.Server;
  let port = 0;
  let connections = 0;

  beforeEach(async () => {
    connections = 0;
    server = http
      .createServer((_, response) => response.end('hello'))
      .on('connection', () => connections++);
    await once(server.listen(0, host), 'listening');
    port = server.address().port;
    vi.stubEnv('NETWORK_GUARD_FORBID', `${host}:${port},localhost`);
  });

  afterEach(() => {
    vi.unstubAllEnvs();
    server.close();
  });

  test('lets it be reached once it is not', async () => {
    vi.unstubAllEnvs();
    expect(await (await fetch(`http://${host}:${port}`)).text()).toBe('hello');
  });

  test.each([
    ['net.connect', () => once(net.connect(port, host), 'connect')],
    ['Socket.connect', () => once(new net.Socket().connect(port, host), 'connect')],
    ['tls.connect', () => once(tls.connect({ host, port }), 'secureConnect')],
    ['http.get', () => once(http.get({ host, port }), 'response')],
    ['fetch', () => fetch(`http://${host}:${port}`).catch((error) => Promise.reject(error.cause))],
    ['dns.lookup', () => lookup('localhost')],
  ])('stops %s', async (_, attempt) => {
    await expect(attempt()).rejects.toMatchObject(refused);
    expect(connections).toBe(0);
  });

  test('stops datagrams and queries to a name server', async () => {
    const socket = dgram.createSocket('udp4');
    onTestFinished(() => void socket.close());
    await once(socket.bind(0, host), 'listening');
    const address = `${host}:${socket.address().port}`;
    vi.stubEnv('NETWORK_GUARD_FORBID', address);
    const resolver = new Resolver({ timeout: 100, tries: 1 });
    resolver.setServers([address]);

    expect(() => socket.send('hello', socket.address().port, host)).toThrow('network guard');
    await expect(resolver.resolve4('localhost')).rejects.toMatchObject(refused);
  });

  test('stops a child process', async () => {
    const script = `require('net').connect(${port}, '${host}', process.exit).on('error', (e) => console.log(e.code))`;
    const { stdout } = await promisify(execFile)(process.execPath, ['-e', script]);

    expect(stdout.trim()).toBe('ENETGUARD');
    expect(connections).toBe(0);
  });
});
