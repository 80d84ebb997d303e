import fc from 'fast-check';
import { expect, test } from 'vitest';
import { computeScore } from '../../../src/domain/result.ts';
import { readCompletion } from '../../../src/scorers/llm/replies.ts';
import { findAbout, listSubjects } from '../../../src/scorers/llm/subjects.ts';
import { failure } from '../../support/model-server.ts';
import { expected, listLabels, readScorer, setUp, texts } from './setup.ts';

const has = (posts, word: string) => posts.some(({ text }) => text.includes(word));

test.each([
  ['azure', 2],
  ['openai', 2],
  ['ollama', 0],
  ['llama.cpp', 0],
] as const)('%s: twenty posts a request, after %i refusals', async (dialect, refusals) => {
  const { scorer, server } = await setUp({ dialect, key: 'sesame' });
  const scoring = await scorer.score(texts(60));
  expect(listLabels(scoring)).toEqual(expected(60));
  expect(scoring.billed).toBe(server.counters.tokens);
  expect(server.requests).toHaveLength(3 + refusals);
});

test('a result has relevance, aspects and the model, and a mixed one lies in the middle', async () => {
  const { scorer } = await setUp();
  const given = ['I hate the bill', 'I love the sky', 'love it, hate it', ' '];
  const { outcomes } = await scorer.score(given.map((text) => ({ text })));
  expect(outcomes).toMatchObject([
    { relevant: true, negative: 1, aspects: [{ target: 'bill' }], modelVersion: 'small' },
    { relevant: false, aspects: [] },
    { sentiment: 'mixed' },
    { retry: 'never' },
  ]);
  expect(computeScore(outcomes[2])).toBe(0.5);
});

test('a request is about one topic, and without `about` nothing is irrelevant', async () => {
  const topics = [{ name: 'a', about: 'Acme' }, { name: 'b' }];
  const subjects = listSubjects({ topics, areFromFile: true });
  const { scorer, server } = await setUp({}, { config: { subjects } });
  const { outcomes } = await scorer.score(['a', 'b'].map((topic) => ({ topic, text: 'sky' })));
  expect(outcomes.map((one) => one.relevant)).toEqual([false, undefined]);
  const told = server.requests.map(({ body }) => body.messages[0].content.includes('Acme'));
  expect(told).toEqual([true, false]);
});

test('MOODWIRE_ABOUT is not told of another topic than the one that is followed', () => {
  const subjects = listSubjects({ topics: [{ name: 'zed' }], areFromFile: false }, 'Zed');
  const told = ['zed', undefined, 'other'].map((topic) => findAbout(subjects, topic));
  expect(told).toEqual(['Zed', 'Zed', undefined]);
});

test('a model that must think is given room to, once', async () => {
  const { scorer, server } = await setUp({ dialect: 'azure', thinkingTokens: 2500 });
  expect(listLabels(await scorer.score(texts(40)))).toEqual(expected(40));
  expect(server.requests.map(({ status }) => status)).toEqual([400, 400, 400, 200, 200, 200]);
});

test('missing, repeated, invented and shuffled ids never move a label', async () => {
  const tamper = (labels) =>
    labels.length < 20
      ? labels
      : [
          ...labels.slice(1),
          { ...labels[0], id: labels[1].id },
          { ...labels[0], id: '0' },
        ].reverse();
  const { scorer, server } = await setUp({ tamper });
  expect(listLabels(await scorer.score(texts(20)))).toEqual(expected(20));
  expect(server.requests.map(({ posts }) => posts.length)).toEqual([20, 1, 1]);
});

test.each([
  ['refused', { finish_reason: 'stop', message: { content: null, refusal: 'No.' } }],
  ['cut off', { finish_reason: 'length', message: { content: '{"posts":[{"id' } }],
  ['HTTP 500', undefined],
])('%s is the outcome of the one post that causes it', async (reason, choice) => {
  const bad = choice ? { status: 200, body: { choices: [choice] } } : failure(500, {});
  const { scorer } = await setUp({ intercept: (posts) => (has(posts, ' 7.') ? bad : undefined) });
  const scoring = await scorer.score(texts(20));
  expect(listLabels(scoring)).toEqual(expected(20).with(7, 'limited'));
  expect(scoring.outcomes[7]).toMatchObject({ reason: expect.stringContaining(reason) });
  expect(scoring.problem).toBeUndefined();
});

test.each([
  ['llm-filtered', { blocks: /the cloud/ }, 4],
  ['llm-unusable', { tamper: () => [] }, 20],
  ['llm-unavailable', { intercept: () => failure(503, { message: 'the portal 1' }) }, 4],
  ['llm-no-credit', { intercept: () => failure(429, { type: 'insufficient_quota' }) }, 1],
  ['llm-rate-limit', { intercept: () => failure(429, {}, { 'retry-after': '86400' }) }, 1],
  ['llm-unauthorized', { key: 'other' }, 1],
])('%s blames no post, and quotes none, nor the key', async (code, options, most) => {
  const { scorer, server } = await setUp(options, { env: { LLM_KEY: 'sesame' } });
  const scoring = await scorer.score(texts(60));
  expect(scoring.problem?.code).toBe(code);
  expect(new Set(listLabels(scoring))).toEqual(new Set(['later']));
  expect(JSON.stringify(scoring)).not.toMatch(/sesame|portal/);
  expect(server.requests.length).toBeLessThanOrEqual(most);
});

test('a time-out is reported, and the requests after it are smaller', async () => {
  const { scorer, server } = await setUp({ delayMs: 60_000 }, { deps: { timeoutMs: 500 } });
  const { problem } = await scorer.score(texts(20), { stop: AbortSignal.timeout(250) });
  expect(problem?.code).toBe('llm-unavailable');
  server.options.delayMs = 0;
  expect(listLabels(await scorer.score(texts(20)))).toEqual(expected(20));
  expect(server.requests.map(({ posts }) => posts.length)).toEqual([20, 10, 10]);
});

test('a request that fails in the TLS handshake costs no tokens', async () => {
  const { server } = await setUp();
  const endpoint = server.settings.LLM_ENDPOINT.replace('http:', 'https:');
  const { scorer } = await setUp({}, { config: { endpoint } });
  expect(await scorer.score(texts(20))).toMatchObject({
    billed: 0,
    problem: { code: 'llm-unavailable' },
  });
});

test('a short rate limit is waited out', async () => {
  const refusals = [failure(429, { code: '429' }, { 'retry-after-ms': '20' })];
  const { scorer } = await setUp({ intercept: () => refusals.pop() });
  expect(listLabels(await scorer.score(texts(2)))).toEqual(expected(2));
});

test.each([
  ['llama.cpp', 300],
  ['ollama', 2048],
] as const)('%s: a small window takes everything', async (dialect, contextTokens) => {
  const { scorer } = await setUp({ dialect, contextTokens });
  const long = { text: `I love it. ${'And so on. '.repeat(2900)}` };
  const scoring = await scorer.score([...texts(20), long]);
  expect(listLabels(scoring)).toEqual([...expected(20), 'positive']);
});

test('only an Azure endpoint without a key signs in', async () => {
  const signsIn = (LLM_ENDPOINT: string, LLM_KEY?: string) =>
    readScorer({ SCORER: 'llm', LLM_MODEL: 'm', LLM_ENDPOINT, LLM_KEY }).signsIn;
  expect(signsIn('https://a.openai.azure.com/openai/v1')).toBe(true);
  expect(signsIn('https://a.openai.azure.com/openai/v1', 'key')).toBe(false);
  expect(signsIn('https://a.openai.azure.com.example/v1')).toBe(false);
  expect(signsIn('http://gpu.example/v1')).toBe(false);
  expect(() => signsIn('http://gpu.example/v1', 'key')).toThrow(/plain http/);

  const local = await setUp();
  await local.scorer.score(texts(1));
  expect(local.getToken).not.toHaveBeenCalled();
  const azure = await setUp(
    { dialect: 'azure', key: 'entra' },
    { config: { signsIn: true, key: undefined } },
  );
  expect(listLabels(await azure.scorer.score(texts(1)))).toEqual(['positive']);
  expect(azure.getToken.mock.calls).toMatchObject([['https://ai.azure.com/.default', {}]]);
});

test('any JSON can be read as a reply, and labels nothing without the id', () => {
  const property = fc.property(fc.jsonValue(), (value) => {
    const content = JSON.stringify({ posts: [value] });
    for (const body of [value, { choices: [{ message: { content } }], usage: value }]) {
      const { result } = readCompletion(JSON.stringify(body), ['bcdfg']);
      if (result.kind === 'labelled') expect(result.labels).toEqual([expect.any(String)]);
    }
  });
  fc.assert(property, { seed: 1 });
});
