import { expect, test } from 'vitest';
import { workspace } from '../support/cli.ts';
import { startMailServer } from '../support/mail-server.ts';
import { closing } from '../support/parts.ts';

test('prints the demo’s digest as made up, and sends it', async () => {
  const mail = await closing(startMailServer());
  const user = await closing(
    workspace({ ...mail.settings, TEST_TEXTS: 'line.txt' }, { 'line.txt': 'I love it' }),
  );
  await user.run(['poll']);
  expect((await user.run(['digest', '--format', 'markdown'])).stdout).toContain(
    '## demo (made up)',
  );
  expect(await user.run(['digest', '--topic', 'none'])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('no topic none'),
  });

  expect(await user.run(['digest', '--send'])).toMatchObject({ status: 0, stdout: '' });
  expect(mail.taken).toMatchObject([
    { subject: expect.stringContaining('digest of made-up posts') },
  ]);
});
