import { expect, test } from 'vitest';
import { loadSeries } from '../../src/alerts/detectors/series.ts';
import { purge } from '../../src/pipeline/deletion/purge.ts';
import { analyze } from '../../src/pipeline/score/analyze.ts';
import { HOUR, iso } from '../../src/util/time.ts';
import { memoryTables } from '../support/memory-tables.ts';
import { contextOn, NOON, never, post, stored } from '../support/parts.ts';

const run = { stop: never };

async function withTwoSources() {
  const context = contextOn(memoryTables());
  await analyze(context, [
    post(1, { authorId: '1001' }),
    post(1, { authorId: '1001', source: 'mastodon' }),
    post(2, { authorId: '1002', source: 'mastodon' }),
  ]);
  const left = async () =>
    (await stored(context)).map(({ source, postId }) => `${source} ${postId}`).sort();
  return { context, left };
}

test.each([{ author: '1001' }, { id: '1' }])(
  '%j on two sources is refused until one is named',
  async (choice) => {
    const { context, left } = await withTwoSources();

    await expect(purge(context, run, { topic: 'azure', ...choice }, false)).rejects.toThrow(
      /\(mastodon, twitter\).*--source/,
    );
    expect(await left()).toHaveLength(3);

    await purge(context, run, { topic: 'azure', source: 'twitter', ...choice }, false);
    expect(await left()).toEqual(['mastodon 1', 'mastodon 2']);
  },
);

test('an author who is on one source needs no --source', async () => {
  const { context, left } = await withTwoSources();
  await purge(context, run, { topic: 'azure', author: '1002' }, false);
  expect(await left()).toEqual(['mastodon 1', 'twitter 1']);
});

test('a source can be purged whole', async () => {
  const { context, left } = await withTwoSources();
  await purge(context, run, { topic: 'azure', source: 'mastodon' }, false);
  expect(await left()).toEqual(['twitter 1']);
});

test("purging one source leaves the other's history to the detectors", async () => {
  const { context } = await withTwoSources();
  for (const key of ['azure_twitter', 'azure_mastodon']) {
    await context.store.cursors.update(key, () => ({ firstPoll: iso(NOON - HOUR) }));
  }
  await purge(context, run, { topic: 'azure', source: 'mastodon' }, false);
  const lastFullSlot = async (name) =>
    (await loadSeries(context, { topic: 'azure', name })).counts.at(-3);
  expect([await lastFullSlot('twitter'), await lastFullSlot('mastodon')]).toEqual([0, Number.NaN]);
});
