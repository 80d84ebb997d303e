import { expect, test } from 'vitest';
import { freshTables } from '../support/azurite.ts';
import { jsonLinesOf, workspace } from '../support/cli.ts';
import { closing } from '../support/parts.ts';
import { startServices } from '../support/services.ts';
import { startTableProxy } from '../support/table-proxy.ts';
import { addPosts } from '../support/twitter-context.ts';

const storedBy = (service) =>
  jsonLinesOf(service.stderr).reduce((sum, line) => sum + (line.stored ?? 0), 0);

test('posts go from X through the hub and Text Analytics to the table, once each, across a restart', async () => {
  const { x, hub, language, settings } = await closing(
    startServices({ x: { shortPages: 0.2, emptyPages: 0.2 } }),
  );
  const user = await closing(workspace(settings));
  const at = Date.now() - 600_000;
  const long = `#Azure Q&A <3 &lt; ${'and so on, '.repeat(40)}the end`;
  const ids = [
    ...addPosts(x, 598, at),
    x.add({ text: long, at }),
    x.add({ text: '#Azure typo', at }),
  ];
  x.edit(ids[599], '#Azure mended', at + 5000);
  x.add({ text: '#Azure retweeted', at, retweet: true });

  const first = await user.start();
  await expect.poll(() => storedBy(first)).toBe(600);
  expect((await first.stop()).status).toBe(0);

  const results = await user.results();
  expect(results.map((result) => result.postId).sort()).toEqual(ids.toSorted());
  expect(
    results.filter((result) => result.status !== 'scored' || result.offset === undefined),
  ).toEqual([]);
  expect(results.map((result) => result.text)).toEqual(
    expect.arrayContaining([long, '#Azure mended']),
  );
  expect(new Set(hub.events().map((event) => event.partition)).size).toBeGreaterThan(1);

  hub.append(['The support here is great and we like it']);
  const second = await user.start();
  await expect.poll(() => storedBy(second)).toBe(1);
  await second.stop();
  expect(jsonLinesOf(second.stderr).filter((line) => line.event === 'batch')).toMatchObject([
    { events: 1 },
  ]);
  expect(await user.results('--topic', 'inbox')).toMatchObject([
    { source: 'hub', language: 'en', status: 'scored' },
  ]);
  expect([x.counters.posts, language.counters.scored.length, language.counters.logged]).toEqual([
    600, 601, 0,
  ]);
});

test('`poll` publishes, and `tail` shows the raw events without taking them from `start`', async () => {
  const { x, hub, settings } = await closing(startServices());
  const user = await closing(workspace(settings));
  addPosts(x, 2, Date.now() - 600_000);
  expect(await user.run(['poll'])).toMatchObject({
    status: 0,
    stdout: 'azure: 2 posts from twitter\n',
  });
  hub.append(['clear\x1b[2J']);

  const { stdout, status } = await user.run(['tail', '--limit', '3']);
  expect(status).toBe(0);
  expect(
    stdout.match(/^partition=\d offset=\d+ time=20\S+Z timestamp=\d{13} body=/gm),
  ).toHaveLength(3);
  expect(stdout).toContain('body=clear\ufffd[2J');

  const service = await user.start();
  await expect.poll(() => storedBy(service)).toBe(3);
});

test('an idle poll and upkeep take at most 15 table operations, with everything turned on', async () => {
  const proxy = await closing(startTableProxy(await freshTables()));
  const { x, settings } = await closing(startServices({ tables: proxy.connectionString }));
  const user = await closing(
    workspace({ ...settings, RETENTION_DAYS: '30', ALERT_SLACK_URL: 'http://127.0.0.1:1/' }),
  );
  await user.run(['poll']);
  const counts = [];
  // Twice, as retention has work to do at the turn of an hour.
  for (const _ of [1, 2]) {
    proxy.count = 0;
    await user.run(['poll']);
    counts.push(proxy.count);
  }
  expect(x.counters.requests).toBe(3);
  expect(Math.min(...counts)).toBeLessThanOrEqual(15);
});
