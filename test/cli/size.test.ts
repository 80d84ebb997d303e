import { expect, test } from 'vitest';
import { DAY, MINUTE } from '../../src/util/time.ts';
import { workspace } from '../support/cli.ts';
import { closing } from '../support/parts.ts';
import { startServices } from '../support/services.ts';

async function startTopic(postsPerDay) {
  const { x, settings } = await closing(startServices());
  const now = Date.now();
  for (let age = -10 * MINUTE; age < 1.1 * DAY; age += DAY / postsPerDay)
    x.add({ text: `#Azure is good ${age}`, at: Math.round(now - age) });
  const user = await closing(
    workspace({ ...settings, EVENTHUB_CONNECTION: '', TWITTER_DAILY_POSTS: '1000' }),
  );
  return { x, print: async (command) => (await user.run([command])).stdout };
}

test("`doctor` tells a new topic's size for one count, and then for nothing, as `status` does", async () => {
  const { x, print } = await startTopic(6000);
  const size = 'About 6,000 posts a day. Reading them all costs about $900 a month.';
  const share = /The budget reads about \d+% of them/;
  expect(await print('doctor')).toContain(size);
  expect(x.counters).toMatchObject({ counts: 1, posts: 0 });

  await print('poll');
  const { counts, posts } = x.counters;
  const [doctor, status] = [await print('doctor'), await print('status')];
  for (const output of [doctor, status]) {
    expect(output).toContain(size);
    expect(output).toMatch(share);
  }
  expect(status).toContain('counted up to');
  expect(status).not.toContain('owed');
  expect(x.counters).toMatchObject({ counts, posts });
});

test('a topic that fits is said to be read whole', async () => {
  const { print } = await startTopic(200);
  expect(await print('doctor')).toMatch(
    /About 200 posts a day.*\$30 a month.\n +The budget reads them all/,
  );
});

test('refused counts fail no check, and `status` says that volumes are rough', async () => {
  const { x, print } = await startTopic(6000);
  x.options.counts.fault = 403;
  expect(await print('doctor')).not.toContain('FAILED');
  await print('poll');
  expect(await print('status')).toMatch(/X would not count the posts.*rough/);
});
