import { beforeAll, expect, test } from 'vitest';
import { dataRoutes } from '../../src/http/routes.ts';
import { analyze } from '../../src/pipeline/score/analyze.ts';
import { upkeep } from '../../src/pipeline/upkeep.ts';
import { connectTables } from '../../src/storage/table/connect.ts';
import { freshTables } from '../support/azurite.ts';
import { contextOn, never, post, posts } from '../support/parts.ts';

let context: ReturnType<typeof contextOn>;
beforeAll(async () => {
  context = contextOn(connectTables({ connectionString: await freshTables() }));
  await analyze(context, posts(30));
  await upkeep(context, { stop: never });
});

/** `list` takes the place of reading the results. */
async function requestExport(query, limits, list = context.store.results.list) {
  const store = { ...context.store, results: { ...context.store.results, list } };
  const exportLimits = limits && { posts: 1000, megabytes: 1, seconds: 60, ...limits };
  const response = await dataRoutes({ ...context, store }, { exportLimits }).request(
    `/api/export?${query}`,
  );
  return { status: response.status, body: Buffer.from(await response.arrayBuffer()).toString() };
}

const refusal = (status, words) => ({
  status,
  body: expect.stringMatching(`${words}.*moodwire results`),
});

test.each(['format=csv', 'format=jsonl', 'search=NUMBER+2', 'topic=none'])(
  'at the limit, %s gives the bytes that a stream gives',
  async (query) => {
    expect(await requestExport(query, { posts: 30 })).toEqual({
      ...(await requestExport(query)),
      status: 200,
    });
  },
);

test('what the rollups show to be too big is refused without reading a post', async () => {
  const failOnRead = () => expect.unreachable();
  expect(await requestExport('', { posts: 29 }, failOnRead)).toEqual(refusal(400, '29 posts'));
});

test.each([
  'search=number+30',
  'sentiment=negative',
  'from=2026-12-21T11:59:00.030Z',
  'to=2026-12-21T11:00',
])('the rollups do not refuse the few posts of %s', async (query) => {
  expect((await requestExport(query, { posts: 1 })).status).toBe(200);
});

test('what proves too big while it is read is refused too', async () => {
  expect(await requestExport('search=number', { posts: 29 })).toEqual(refusal(400, '29 posts'));
  expect(await requestExport('', { megabytes: 0.001 })).toEqual(refusal(400, '0.001 MB'));
});

test('a search that never ends is refused at the deadline, and stops reading', async () => {
  let reading = 'not begun';
  async function* listForEver() {
    try {
      for (;;) yield await new Promise((resolve) => setTimeout(resolve, 1, post(1)));
    } finally {
      reading = 'stopped';
    }
  }
  expect(await requestExport('search=absent', { seconds: 0.05 }, listForEver)).toEqual(
    refusal(503, 'not ready'),
  );
  await expect.poll(() => reading).toBe('stopped');
});

test('storage that hangs is not waited for', async () => {
  async function* hang() {
    yield await new Promise(() => {});
  }
  expect(await requestExport('', { seconds: 0.05 }, hang)).toEqual(refusal(503, 'not ready'));
});
