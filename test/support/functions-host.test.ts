import { mkdtemp, realpath, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { build } from 'esbuild';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { startFunctionsHost } from './functions-host.ts';

const APP = `
  import { app } from '@azure/functions';
  import { toBatch } from '../../src/functions/hub-batch.ts';

  if (process.env.BROKEN) throw new Error('BROKEN is set');
  app.setup({ enableHttpStream: Boolean(process.env.STREAM) });
  app.hook.appStart(() => console.log('started in', process.cwd()));
  app.hook.appTerminate(() => console.log('terminated'));
  app.hook.preInvocation(({ invocationContext }) => invocationContext.log('before'));
  app.timer('tick', {
    schedule: '%SCHEDULE%',
    handler(timer, context) {
      if (timer.isPastDue) throw new Error('late');
      context.warn(process.env.NODE_OPTIONS);
    },
  });
  app.timer('die', { schedule: '0 0 * * * *', handler: () => process.exit(3) });
  app.eventHub('batch', {
    connection: 'HUB', eventHubName: 'posts', cardinality: 'many', dataType: 'binary',
    retry: { strategy: 'fixedDelay', maxRetryCount: -1, delayInterval: 2000 },
    handler: (messages, context) => context.log(JSON.stringify(toBatch(messages, context.triggerMetadata))),
  });
  app.http('echo', {
    async handler(request) {
      if (request.method === 'GET') throw new Error('no body');
      return { status: 201, jsonBody: [request.url, request.headers.get('x-a'), await request.text()] };
    },
  });
`;

let cwd: string;

beforeAll(async () => {
  cwd = await realpath(await mkdtemp(join(tmpdir(), 'moodwire-functions-')));
  await build({
    stdin: { contents: APP, resolveDir: import.meta.dirname },
    outfile: join(cwd, 'app.mjs'),
    bundle: true,
    format: 'esm',
    platform: 'node',
    external: ['@azure/functions-core'],
    banner: {
      js: "import { createRequire } from 'node:module'; const require = createRequire(import.meta.url);",
    },
  });
});

afterAll(() => rm(cwd, { recursive: true }));

async function start(env = {}) {
  const host = await startFunctionsHost(join(cwd, 'app.mjs'), { cwd, env });
  onTestFinished(host.close);
  return host;
}

test('captures the registration, invokes timers and batches, and runs hooks', async () => {
  const host = await start();
  expect(host.functions.tick.trigger).toMatchObject({
    type: 'timerTrigger',
    schedule: '%SCHEDULE%',
  });
  expect(host.functions.batch.retryOptions).toMatchObject({
    maxRetryCount: -1,
    delayInterval: { seconds: 2 },
  });

  expect((await host.timer('tick')).logs).toMatchObject([
    { level: 'information', message: 'before' },
    { level: 'warning', message: expect.stringContaining('network-guard') },
  ]);
  expect((await host.timer('tick', { isPastDue: true })).error).toBe('late');

  const event = {
    body: Buffer.of(255),
    sequenceNumber: 2 ** 32,
    offset: '9',
    enqueuedAt: '2026-12-21T10:00:00.123Z',
  };
  const { logs } = await host.hubBatch('batch', [event], { partition: '2' });
  expect(JSON.parse(logs[1].message)).toEqual({
    partition: '2',
    events: [{ ...event, body: event.body.toJSON() }],
  });

  await host.close();
  await expect.poll(host.output).toBe(`started in ${cwd}\nterminated\n`);
});

test.each([{}, { STREAM: '1' }])('serves HTTP with %j', async (env) => {
  const host = await start(env);
  const response = await host.http('echo', '/api/echo?q=1', {
    method: 'POST',
    headers: { 'x-a': 'b' },
    body: 'hi',
  });
  expect([response.status, await response.json()]).toEqual([
    201,
    ['http://localhost:7071/api/echo?q=1', 'b', 'hi'],
  ]);
  expect((await host.http('echo', '/api/echo')).status).toBe(500);
  expect(host.logs.at(-1).message).toBe('no body');
});

test('reports an app that fails to load, or dies', async () => {
  await expect(start({ BROKEN: '1' })).rejects.toThrow('BROKEN is set');
  expect((await (await start()).timer('die')).error).toContain('exited with 3');
});
