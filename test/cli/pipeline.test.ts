import { expect, test } from 'vitest';
import { jsonLinesOf, workspace } from '../support/cli.ts';
import { closing } from '../support/parts.ts';
import { startServices } from '../support/services.ts';
import { addPosts } from '../support/twitter-context.ts';

const storedBy = (service) => jsonLinesOf(service.stderr).reduce((sum, line) => sum + (line.stored ?? 0), 0);

test('posts go from X through the hub and Text Analytics to the table, once each, across a restart', async () => {
  const { x, hub, language, settings } = await closing(startServices({ x: { shortPages: 0.2, emptyPages: 0.2 } }));
  const user = await closing(workspace(settings));
  const at = Date.now() - 600_000;
  const long = `#Azure Q&A <3 &lt; ${'and so on, '.repeat(40)}the end`;
  const ids = [...addPosts(x, 598, at), x.add({ text: long, at }), x.add({ text: '#Azure typo', at })];
  x.edit(ids[599], '#Azure mended', at + 5000);
  x.add({ text: '#Azure retweeted', at, retweet: true });

  const first = await user.start();
  await expect.poll(() => storedBy(first)).toBe(600);
  expect((await first.stop()).status).toBe(0);

  const results = await user.results();
  expect(results.map((result) => result.postId).sort()).toEqual(ids.toSorted());
  expect(results.filter((result) => result.status !== 'scored' || result.offset === undefined)).toEqual([]);
  expect(results.map((result) => result.text)).toEqual(expect.arrayContaining([long, '#Azure mended']));
  expect(new Set(hub.events().map((event) => event.partition)).size).toBeGreaterThan(1);

  hub.append(['The support here is great and we like it']);
  const second = await user.start();
  await expect.poll(() => storedBy(second)).toBe(1);
  await second.stop();
  expect(jsonLinesOf(second.stderr).filter((line) => line.event === 'batch')).toMatchObject([{ events: 1 }]);
  expect(await user.results('--topic', 'inbox')).toMatchObject([{ source: 'hub', language: 'en', status: 'scored' }]);
  expect([x.counters.posts, language.counters.scored.length, language.counters.logged]).toEqual([600, 601, 0]);
});

test('`poll` publishes, and `tail` shows the raw events without taking them from `start`', async () => {
  const { x, hub, settings } = await closing(startServices());
  const user = await closing(workspace(settings));
  addPosts(x, 2, Date.now() - 600_000);
  expect(await user.run(['poll'])).toMatchObject({ status: 0, stdout: 'azure: 2 posts from twitter\n' });
  hub.append(['clear\x1b[2J']);

  const { stdout, status } = await user.run(['tail', '--limit', '3']);
  expect(status).toBe(0);
  expect(stdout.match(/^partition=\d offset=\d+ time=20\S+Z timestamp=\d{13} body=/gm)).toHaveLength(3);
  expect(stdout).toContain('body=clear\ufffd[2J');

  const service = await user.start();
  await expect.poll(() => storedBy(service)).toBe(3);
});
