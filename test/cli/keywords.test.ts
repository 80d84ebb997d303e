import { expect, test } from 'vitest';
import { freshTables } from '../support/azurite.ts';
import { workspace } from '../support/cli.ts';
import { startHackerNews } from '../support/hackernews-server.ts';
import { closing } from '../support/parts.ts';

test('poll and start follow --keywords, less what is excluded', async () => {
  const server = await closing(startHackerNews());
  for (const text of ['I love Zed', 'Zed is dead', 'Amazed']) server.add({ text });
  const user = await closing(
    workspace({
      DATA_SOURCE: 'hackernews',
      HACKERNEWS_API_URL: server.url,
      MOODWIRE_EXCLUDE: 'is dead',
    }),
  );
  const flag = ['--keywords', 'Zed, zed.dev'];
  expect(await user.run(['poll', ...flag])).toMatchObject({
    status: 0,
    stdout: 'zed: 1 post from hackernews\n',
  });
  const started = await user.start({}, flag);
  await expect.poll(() => started.stderr).toContain('keywords   "Zed", "zed.dev"');
  expect(await user.run(['poll', '--keywords', ' '])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('not a list of 1 to 100'),
  });
});

test('a command takes --keywords, and without them warns that it has only the demo', async () => {
  const server = await closing(startHackerNews());
  server.add({ text: 'I love Zed' });
  const user = await closing(workspace({ HACKERNEWS_API_URL: server.url }));
  const run = (command) => user.run([command, '--keywords', 'Zed'], { DATA_SOURCE: 'hackernews' });
  const warning = '--keywords is not remembered';
  expect((await user.run(['status'])).stderr).not.toContain(warning);
  await run('poll');

  for (const command of ['status', 'doctor', 'digest']) {
    const { stdout, stderr } = await run(command);
    expect(stdout).toContain('zed');
    expect(stdout).not.toContain('demo');
    expect(stderr).not.toContain(warning);
    expect((await user.run([command])).stderr).toContain(warning);
  }
  expect((await user.run(['poll'])).stderr).toContain(warning);
  const started = await user.start();
  await expect.poll(() => started.stderr).toContain(warning);
});

test('a store that refuses the key stops neither the checks of doctor, nor start', async () => {
  const wrongKey = (await freshTables()).replace(/AccountKey=[^;]+/, 'AccountKey=d3Jvbmc=');
  const user = await closing(workspace({ TABLES_CONNECTION: wrongKey }));
  const { status, stdout } = await user.run(['doctor']);
  expect(status).toBe(1);
  expect(stdout).toContain('Tables: read and write');

  const started = await user.start();
  await expect.poll(() => started.stderr, { timeout: 8000 }).toContain('could not sign in');
  expect((await started.stop()).status).toBe(0);
});
