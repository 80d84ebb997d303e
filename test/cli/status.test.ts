import { expect, test } from 'vitest';
import { tableStore } from '../../src/storage/store.ts';
import { connectTables } from '../../src/storage/table/connect.ts';
import { workspace } from '../support/cli.ts';
import { closing } from '../support/parts.ts';
import { startServices } from '../support/services.ts';
import { addPosts } from '../support/twitter-context.ts';

async function world(overrides = {}) {
  const services = await closing(startServices());
  const user = await closing(
    workspace({ ...services.settings, EVENTHUB_CONNECTION: '', ...overrides }),
  );
  const store = tableStore(
    connectTables({ connectionString: services.settings.TABLES_CONNECTION }),
  );
  return {
    ...services,
    user,
    store,
    status: async () => JSON.parse((await user.run(['status', '--json'])).stdout),
  };
}

test('`status` shows a used-up quota with its cure, and `retry` does not wait for it to renew', async () => {
  const { x, language, user, status } = await world();
  addPosts(x, 8, Date.now() - 600_000);
  language.fail('quota');
  expect(await user.run(['poll'])).toMatchObject({
    status: 0,
    stderr: expect.stringContaining('Some posts wait'),
  });
  expect(await status()).toMatchObject({
    ok: false,
    problems: [{ code: 'language-quota' }],
    unscored: 8,
    waiting: 8,
  });
  expect((await user.run(['status'])).stdout).toContain('to the S tier');

  expect(await user.run(['retry'])).toMatchObject({
    status: 0,
    stdout: expect.stringContaining('Scored 8 posts'),
  });
  // The first poll's count is booked as a post.
  const spent = { posts: 9, records: 8, dollars: 0.053 };
  expect(await status()).toMatchObject({
    ok: true,
    problems: [],
    topics: [{ topic: 'azure', source: 'twitter', lastGoodPoll: expect.any(String), owed: [] }],
    gaps: [],
    unscored: 0,
    deadLetters: 0,
    spending: { today: spent, month: spent },
  });
});

test('budgets that run out are put-off work, and stopped polls are a problem', async () => {
  const { x, user, store, status } = await world({
    TWITTER_DAILY_POSTS: '40',
    TWITTER_SAMPLING: 'off',
    LANGUAGE_DAILY_RECORDS: '0',
  });
  addPosts(x, 100, Date.now() - 600_000);
  expect((await user.run(['poll'])).status).toBe(0);
  expect(await status()).toMatchObject({
    ok: true,
    problems: [{ code: 'twitter-budget', topic: 'azure' }, { code: 'language-budget' }],
    topics: [{ owed: [{ postsPerHour: 3600 }] }],
  });

  await store.cursors.update('azure_twitter', (cursor) => ({
    ...cursor,
    lastPoll: '2026-01-01T00:00:00.000Z',
  }));
  const { ok, problems } = await status();
  expect([ok, problems[1].code]).toEqual([false, 'poll-stopped']);
});

test('a scorer that covers a share of the posts is no problem', async () => {
  const { x, user, status } = await world({ LANGUAGE_DAILY_RECORDS: '20' });
  addPosts(x, 100, Date.now() - 600_000);
  expect((await user.run(['poll'])).status).toBe(0);
  const { problems, waiting, spending } = await status();
  expect(problems).toEqual([]);
  expect(waiting).toBeGreaterThan(80);
  expect(spending.today.scoredShare).toBeLessThan(0.2);
});

test('`retry` replays the dead letters that are posts, and keeps the others', async () => {
  const { user, store, status } = await world();
  const enqueuedAt = '2026-12-21T10:00:00.000Z';
  for (const body of ['This is great and we like it', '{"v":7}', 'long '.repeat(7000)]) {
    await store.deadLetters.add({ body: Buffer.from(body), enqueuedAt, reason: 'Refused.' });
  }
  expect((await user.run(['retry'])).stdout).toContain('Replayed 1 dead letter, with 2 left.');
  expect((await user.run(['retry'])).stdout).toContain('Replayed 0 dead letters, with 2 left.');
  expect(await user.results()).toMatchObject([{ topic: 'inbox', status: 'scored' }]);
  expect((await status()).deadLetters).toBe(2);
});

test('events that expired unread are a gap in `/api/status`', async () => {
  const { hub, user, settings } = await world();
  hub.append(['one', 'two', 'This is the one that is left'], { partition: '0' });
  hub.expire({ partition: '0', count: 2 });
  const { url } = await user.start({ EVENTHUB_CONNECTION: settings.EVENTHUB_CONNECTION });
  await expect
    .poll(async () => (await (await fetch(`${url}/api/status`)).json()).gaps)
    .toMatchObject([
      { topic: 'azure', source: 'hub', reason: expect.stringContaining('2 events') },
    ]);
});
