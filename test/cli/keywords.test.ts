import { expect, test } from 'vitest';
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
