import { once } from 'node:events';
import { get as httpGet } from 'node:http';
import { parse } from 'csv-parse/sync';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { ENDPOINTS } from '../../src/http/endpoints.ts';
import { loadPosts } from '../../src/queries/posts.ts';
import { iso, MINUTE } from '../../src/util/time.ts';
import { NOON, post, scored } from '../support/parts.ts';
import { startWith } from '../support/seeded-app.ts';

// Every half hour for three days up to noon; each third one complains.
const POSTS = Array.from({ length: 144 }, (_, n) =>
  post(n, {
    createdAt: iso(NOON - (n + 1) * 30 * MINUTE),
    text: n % 3 === 0 ? `=slow support ${n}` : `fine ${n}`,
    source: n % 2 === 0 ? 'twitter' : 'mastodon',
  }),
);
const SLOW = {
  sentiment: 'negative',
  positive: 0,
  negative: 1,
  aspects: [{ target: 'Support', sentiment: 'negative', opinions: ['slow'] }],
};

let app: Awaited<ReturnType<typeof startWith>>;
beforeAll(async () => {
  const twins = POSTS.slice(0, 3).map((one) => ({ ...one, topic: 'twin' }));
  app = await startWith(
    [...POSTS, ...twins],
    ({ text }) => scored(text.includes('slow') ? SLOW : {}),
    {
      MOODWIRE_API_KEY: 'sesame',
    },
  );
});
afterAll(() => app.close());

const get = (path, key = 'sesame') =>
  fetch(`${app.url}/api/${path}`, { headers: { 'x-functions-key': key } });
const json = async (path) => (await get(path)).json();

test('a summary counts whole hours across days, with its series, sources and aspects', async () => {
  const summary = await json('summary?topic=azure&from=2026-12-19T22:10&to=2026-12-21T01:01');
  expect(summary).toMatchObject({
    from: '2026-12-19T22:00:00.000Z',
    total: 56,
    negative: 19,
    positive: 37,
    meanScore: 0.6607,
    interval: 'hour',
  });
  expect(summary.series.map(({ total }) => total)).toEqual(Array(28).fill(2));
  expect(summary.sources.map(({ total }) => total)).toEqual([28, 28]);
  expect(summary.aspects).toEqual([
    { target: 'support', sentiment: 'negative', count: 19, opinions: ['slow'] },
  ]);
});

test.each([
  ['topic=azure', { total: 144, interval: 'hour' }],
  [
    'topic=azure&from=1970-01-01&to=9999-12-31T23:59',
    { total: 144, interval: 'day', series: [24, 48, 48, 24].map((total) => ({ total })) },
  ],
  ['topic=azure&source=mastodon', { total: 72 }],
  ['topic=azure&search=SLOW&source=twitter', { total: 24, negative: 24 }],
  ['source=twitter&sentiment=', { total: 74 }],
  ['topic=nothing', { total: 0, meanScore: null, series: [] }],
])('summary?%s', async (query, expected) => {
  expect(await json(`summary?${query}`)).toMatchObject(expected);
});

test('paging gives every post once, also where topics share one', async () => {
  const seen = [];
  for (let cursor = ''; cursor !== undefined; ) {
    const page = await json(
      `posts?to=2026-12-21T12:00&from=2026-12-20T23:00&source=twitter&limit=3&cursor=${cursor}`,
    );
    seen.push(...page.posts.map(({ topic, postId }) => `${topic[0]}${postId}`));
    cursor = page.cursor;
  }
  expect(seen.join(' ')).toBe('a0 t0 a2 t2 a4 a6 a8 a10 a12 a14 a16 a18 a20 a22 a24');
});

test('a search that finds nothing stops after 20,000 posts, with a cursor', async () => {
  let read = 0;
  async function* list() {
    for (;;) yield { ...post(++read), postId: String(read) };
  }
  expect(
    await loadPosts({ store: { results: { list } } }, { search: 'absent' }, { limit: 5 }),
  ).toEqual({
    posts: [],
    cursor: expect.any(String),
  });
  expect(read).toBe(20_001);
});

test('an export is whole, and its formulas stay text', async () => {
  const rows = parse(await (await get('export?topic=azure')).text(), { columns: true, bom: true });
  expect([rows.length, rows[0].text]).toEqual([144, "'=slow support 0"]);
});

test.each([
  ["posts?topic=azure' or topic ne '", 'topic'],
  ["posts?language=en' or '1' eq '1", 'language'],
  ['posts?limit=1001', 'limit'],
  ['posts?cursor=abc', 'cursor'],
  ['summary?from=yesterday', 'from'],
  ['export?format=xml', 'format'],
])('%s is a 400 that names the parameter', async (path, name) => {
  const response = await get(path);
  expect([response.status, (await response.json()).error.split(' ')[0]]).toEqual([400, name]);
});

test('every reply fits the schema that OpenAPI describes it by', async () => {
  const { paths } = await json('openapi.json');
  for (const [name, { reply }] of Object.entries(ENDPOINTS)) {
    expect(paths[`/api/${name}`].get.operationId).toBe(name);
    if (!reply) continue;
    const body = await json(name);
    expect(reply.parse(body)).toEqual(body);
  }
  expect(paths['/api/posts'].get.parameters.map(({ name }) => name)).toContain('cursor');
});

test('data needs the key, a foreign Host is refused, and other addresses need a key', async () => {
  expect([(await get('topics', 'wrong')).status, (await get('health', '')).status]).toEqual([
    401, 200,
  ]);
  const [response] = await once(
    httpGet(`${app.url}/api/health`, { headers: { host: 'rebound.example' } }),
    'response',
  );
  expect(response.resume().statusCode).toBe(403);
  expect(
    await app.user.run(['start', '--host', '0.0.0.0'], { MOODWIRE_API_KEY: '' }),
  ).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('MOODWIRE_API_KEY'),
  });
});
