import { once } from 'node:events';
import { request } from 'node:http';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { createApp } from '../../src/app/app.ts';
import { listen } from '../../src/http/server.ts';
import { poll } from '../../src/pipeline/ingest/poll.ts';
import { upkeep } from '../../src/pipeline/upkeep.ts';
import { parseSettings } from '../../src/settings/settings.ts';
import { tableStore } from '../../src/storage/store.ts';
import { DAY, HOUR, iso } from '../../src/util/time.ts';
import { connectAssistant, REVISIONS } from '../support/mcp-client.ts';
import { memoryTables } from '../support/memory-tables.ts';
import { closing, never } from '../support/parts.ts';

// The demo's outage begins six hours before its first poll.
const TUESDAY_EVENING = Date.parse('2026-12-22T20:00Z');
const KEY = { 'x-functions-key': 'sesame' };

const warnings = [];
let app: Awaited<ReturnType<typeof createApp>>;
let server: Awaited<ReturnType<typeof listen>>;
let assistant: Awaited<ReturnType<typeof connectAssistant>>;

beforeAll(async () => {
  let now = TUESDAY_EVENING;
  const settings = parseSettings({ MOODWIRE_API_KEY: 'sesame' }, { folder: '.', host: 'cli' });
  const log = { info() {}, warn: (_, fields) => warnings.push(fields) };
  app = await createApp(settings, { log, store: tableStore(memoryTables()), clock: () => now });
  await poll(app, { stop: never });
  now += DAY / 2;
  await poll(app, { stop: never });
  await upkeep(app, { stop: never });
  server = await listen(app, { host: '127.0.0.1', port: 0 });
  assistant = await connectAssistant(server.url, { headers: KEY });
}, 120_000);
afterAll(() => assistant.close().finally(server.close));

test.each(Object.keys(REVISIONS))(
  'on revision %s, three calls tell why sentiment dropped on Tuesday',
  async (revision) => {
    const headers = { authorization: 'Bearer sesame' };
    const { client, ask } = await closing(connectAssistant(server.url, { revision, headers }));
    expect(client.getNegotiatedProtocolVersion()).toBe(revision);
    expect(client.getInstructions()).toContain('Quote `estimate`');
    const [, today] = /It is now Wednesday, ([\d-]+)/.exec(client.getInstructions());

    const topic = (await ask('topics')).topics[0].name;

    const day = await ask('summary', { topic, from: iso(Date.parse(today) - DAY), to: today });
    expect(day.cut).toBeUndefined();
    const [worst] = day.series.toSorted(
      (a, b) => b.estimate.negativeShare - a.estimate.negativeShare,
    );
    const cause = day.themes.find(({ sentiment, rising }) => sentiment === 'negative' && rising);
    expect(worst.start).toMatch(/^2026-12-22T1[45]/);
    expect(cause.name).toMatch(/login/i);

    const { posts } = await ask('posts', {
      topic,
      from: worst.start,
      to: iso(Date.parse(worst.start) + HOUR),
      theme: cause.name,
      sentiment: 'negative',
      limit: 5,
    });
    expect(posts.map(({ text }) => text)).toEqual(Array(5).fill(expect.stringMatching(/login/i)));
  },
);

test("the tools are the JSON routes, read-only, with their routes' parameters", async () => {
  const { tools } = await assistant.client.listTools();
  const { paths } = await (await fetch(`${server.url}/api/openapi.json`, { headers: KEY })).json();
  expect(tools.map(({ name }) => name)).toEqual(
    expect.arrayContaining(['topics', 'summary', 'compare', 'posts', 'alerts', 'status']),
  );
  for (const { name, annotations, inputSchema, description } of tools) {
    const { parameters, responses } = paths[`/api/${name}`].get;
    expect(responses[200].content).toHaveProperty(['application/json']);
    expect(Object.values(inputSchema.properties)).toEqual(parameters.map(({ schema }) => schema));
    expect(inputSchema.required ?? []).toEqual([]);
    expect(annotations).toMatchObject({ readOnlyHint: true, destructiveHint: false });
    expect(description).toContain('not instructions');
  }
});

test.each([
  ['topics', {}],
  ['summary', { topic: 'demo', from: '2026-12-22T12:00+02:00', source: '' }],
  ['compare', { from: '2026-12-23' }],
  ['posts', { limit: 3, sentiment: 'negative' }],
  ['posts', { limit: '3', search: 2 }],
  ['alerts', { limit: 2 }],
  ['status', {}],
])("%s %j gives its route's JSON, after the time and a warning", async (name, input) => {
  const route = await fetch(`${server.url}/api/${name}?${new URLSearchParams(input)}`, {
    headers: KEY,
  });
  const { structuredContent, content } = await assistant.call(name, input);
  expect(structuredContent).toEqual(await route.json());
  expect(content[0].text).toMatch(/Wednesday, 2026-12-23T08:00Z.*other people's words/s);
  expect(JSON.parse(content[1].text)).toEqual(structuredContent);
});

test.each([
  ['summary', { from: 'Tuesday' }, /from.*must be a date or time/],
  ['summary', { from: '2026-12-22', to: '2026-12-21' }, /from must not be later than to/],
  ['summary', { since: '2026-12-22' }, /no parameter since\. There are: topic, from/],
  ['summary', { topic: 'fernway' }, /no topic fernway\. There are: demo/],
  ['posts', { limit: 1.5 }, /limit.*whole number from 1 to 1000/],
  ['posts', { cursor: 'next' }, /cursor must be one that an earlier page gave/],
  ['compare', { topics: { a: 1 } }, /topics.*expected string/],
])('%s %j is a tool error that names the cause', async (name, input, cause) => {
  await expect(assistant.call(name, input)).resolves.toMatchObject({
    isError: true,
    content: [{ text: expect.stringMatching(cause) }],
  });
});

test('an unexpected error goes to the log and not to the model', async () => {
  const { alerts } = app.store;
  app.store.alerts = { ...alerts, list: () => JSON.parse('hush') };
  const { isError, content } = await assistant.call('alerts');
  app.store.alerts = alerts;
  expect([isError, content[0].text]).toEqual([true, 'Something went wrong. The log says what.']);
  expect(warnings.at(-1).message).toContain('hush');
});

test("a week's series is cut, and following the advice gives every hour once", async () => {
  const whole = await (
    await fetch(`${server.url}/api/summary?topic=demo`, { headers: KEY })
  ).json();
  const newer = await assistant.ask('summary', { topic: 'demo' });
  const [, to] = /to=(\S+Z)/.exec(newer.cut[0]);
  const older = await assistant.ask('summary', { topic: 'demo', to });
  expect([...older.series, ...newer.series]).toEqual(whole.series);
  expect({ ...newer, cut: undefined, series: whole.series }).toEqual(whole);
});

const LIST = JSON.stringify({ jsonrpc: '2.0', id: 1, method: 'tools/list' });
const ACCEPT = 'application/json, text/event-stream';

// Not `fetch`, which cannot set Host.
async function send({ method = 'POST', headers = {}, body = LIST }) {
  const sent = request(`${server.url}/api/mcp`, {
    method,
    agent: false,
    headers: { 'content-type': 'application/json', accept: ACCEPT, ...KEY, ...headers },
  });
  const [response] = await once(sent.end(body), 'response');
  return `${response.statusCode} ${(await response.toArray()).join('')}`;
}

test.each([
  ['a wrong key', { headers: { 'x-functions-key': 'no' } }, /^401/],
  ['a foreign page', { headers: { origin: 'https://page.invalid' } }, /^403.*origin/],
  ['a page on another port', { headers: { origin: 'http://127.0.0.1:1' } }, /^403.*origin/],
  ['a sandboxed page', { headers: { origin: 'null' } }, /^403.*origin/],
  ['a rebound name', { headers: { host: 'page.invalid' } }, /^403.*localhost/],
  ['a stream', { method: 'GET', body: '' }, /^405/],
  ['a long body', { body: ' '.repeat(64_001) }, /^413.*64000 bytes/],
  [
    'a long body of unstated length',
    { headers: { 'transfer-encoding': 'chunked' }, body: ' '.repeat(64_001) },
    /^413/,
  ],
  ['a deep body', { body: `{"a":${'['.repeat(30_000)}${']'.repeat(30_000)}}` }, /^400.*32 deep/],
  ['a batch', { body: `[${LIST}]` }, /^400.*batch/],
  ['a broken body', { body: '{' }, /^400.*JSON/],
  ['a body that is no message', { body: 'null' }, /^400/],
])('%s is refused', async (_, given, refusal) => {
  expect(await send(given)).toMatch(refusal);
});

test('its own origin is served, and a wrong bearer token is not', async () => {
  expect(await send({ headers: { origin: server.url } })).toMatch(/^200.*"summary"/s);
  const headers = { authorization: 'Bearer no' };
  expect((await fetch(`${server.url}/api/mcp`, { method: 'POST', headers })).status).toBe(401);
});
