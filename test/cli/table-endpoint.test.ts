import { expect, test } from 'vitest';
import { collect } from '../../src/util/iterate.ts';
import { workspace } from '../support/cli.ts';
import { closing } from '../support/parts.ts';
import { connectToEndpoint } from '../support/table-endpoint.ts';

const FILES = {
  'mine.txt': 'I love this wonderful thing\n',
  'damage.cjs': `
    const { _extensions: loaders } = require('node:module');
    const load = loaders['.js'];
    loaders['.js'] = (module, file) => {
      if (!/node_modules.azurite/.test(file)) return load(module, file);
      console.error('Loading Azurite');
      throw new Error('a damaged package');
    };`,
  'hide.cjs': `
    const Module = require('node:module');
    const resolve = Module._resolveFilename;
    Module._resolveFilename = (name, ...rest) => resolve(name.replace(/^azurite/, 'absent'), ...rest);`,
};

const createUser = (preload?: string) =>
  closing(
    workspace(
      {
        TEST_TEXTS: 'mine.txt',
        ...(preload && {
          NODE_OPTIONS: `${process.env.NODE_OPTIONS ?? ''} --require ./${preload}`,
        }),
      },
      FILES,
    ),
  );

async function findEndpoint(service: { stderr: string }): Promise<string> {
  const line = /^ {2}tables {5}\S+\.moodwire, at (http:\/\/127\.0\.0\.1:\d+\/devstoreaccount1)$/m;
  await expect.poll(() => service.stderr).toMatch(line);
  return line.exec(service.stderr)[1];
}

test('start serves its results at the endpoint that it prints, until Ctrl-C', async () => {
  const user = await createUser();
  const service = await user.start({ AZURITE_ACCOUNTS: 'other:a2V5' });
  const endpoint = connectToEndpoint(await findEndpoint(service));
  await collect(endpoint.service.listTables());

  await expect.poll(() => service.stderr).toContain('"event":"poll"');
  const [row] = await collect(endpoint.open('results').listEntities());
  expect(row).toMatchObject({ text: 'I love this wonderful thing', createdAt: expect.any(Date) });
  for await (const { name } of endpoint.service.listTables())
    await collect(endpoint.open(name).listEntities());

  expect((await service.stop()).status).toBe(0);
  await expect(collect(endpoint.service.listTables())).rejects.toThrow('ECONN');
});

test('only a request to the endpoint loads Azurite, and start goes on if that fails', async () => {
  const user = await createUser('damage.cjs');
  for (const command of ['--help', 'poll', 'status', 'results', 'doctor']) {
    const { status, stderr } = await user.run([command]);
    expect(stderr).not.toContain('Azurite');
    expect(status, stderr).toBe(0);
  }

  const service = await user.start();
  const url = await findEndpoint(service);
  expect(service.stderr).not.toContain('Loading Azurite');
  expect(await (await fetch(url)).text()).toContain('a damaged package');
  await expect.poll(() => service.stderr).toMatch(/Loading Azurite.*endpoint is not available/s);
  expect((await fetch(`${service.url}/api/health`)).ok).toBe(true);
  expect((await service.stop()).status).toBe(0);
});

test('without Azurite, start says so, prints no endpoint, and polls', async () => {
  const service = await (await createUser('hide.cjs')).start();
  await expect.poll(() => service.stderr).toContain('"event":"poll"');
  expect(service.stderr).toContain('The Table endpoint is not available (Cannot find module');
  expect(service.stderr).not.toContain('devstoreaccount1');
});
