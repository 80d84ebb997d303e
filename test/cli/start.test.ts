import { expect, test } from 'vitest';
import { workspace } from '../support/cli.ts';
import { closing } from '../support/parts.ts';

test('with no settings it prints scored posts, shares its store, and keeps it after stopping', async () => {
  const user = await closing(workspace());
  const service = await user.start();
  await expect.poll(() => service.stderr).toContain('"event":"poll"');
  expect(service.stdout).toMatch(/demo +(positive|negative|neutral) +[01]\.\d\d +\[demo\] /);
  expect(await (await fetch(`${service.url}/api/health`)).json()).toEqual({ ok: true });

  const beside = await user.results();
  expect(beside.length).toBeGreaterThan(3000);
  expect((await service.stop()).status).toBe(0);

  const table = await user.run(['results', '--to', beside[0].createdAt]);
  expect(table.stdout.trimEnd().split('\n')).toHaveLength(21);
  expect(table.stdout).toContain(beside[1].text);
});

test('it sends TEST_TEXTS again on schedule', async () => {
  const settings = { TEST_TEXTS: 'mine.txt', POLL_SCHEDULE: '* * * * * *' };
  const user = await closing(workspace(settings, { 'mine.txt': 'I love this wonderful thing\n' }));
  const service = await user.start();
  await expect
    .poll(() => service.stdout.match(/positive .* I love this wonderful thing/g)?.length)
    .toBeGreaterThan(2);
  expect((await service.stop('SIGTERM')).status).toBe(0);
});
