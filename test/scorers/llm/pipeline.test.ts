import { expect, test } from 'vitest';
import { loadSpentToday, sumSpending } from '../../../src/pipeline/limits/budget.ts';
import { analyze } from '../../../src/pipeline/score/analyze.ts';
import { openPurse } from '../../../src/pipeline/score/purse.ts';
import { retry } from '../../../src/pipeline/score/retry.ts';
import { score } from '../../../src/pipeline/score/score.ts';
import { upkeep } from '../../../src/pipeline/upkeep.ts';
import { TOKEN_METER } from '../../../src/scorers/llm/index.ts';
import { memoryTables } from '../../support/memory-tables.ts';
import { contextOn, never, post, posts, stored } from '../../support/parts.ts';
import { setUp, texts } from './setup.ts';

async function start(options = {}, { daily = 1e9, deps = {} } = {}) {
  const { server, create } = await setUp(options, { deps });
  const open = memoryTables();
  const startProcess = () =>
    contextOn(open, { scorer: create(), scorerBudget: { ...TOKEN_METER, daily } });
  const context = startProcess();
  const countSpent = async () => sumSpending(await loadSpentToday(context, TOKEN_METER));
  return { server, context, startProcess, countSpent };
}

test('equal texts are scored once for each topic', async () => {
  const { server, context } = await start();
  await analyze(
    context,
    ['a', 'a', 'b'].map((topic, id) => post(id, { topic, text: 'same' })),
  );
  expect(server.requests.map((request) => request.posts.length)).toEqual([1, 1]);
});

test('a filtered post goes to the embedded scorer, and not out again after a crash or retry', async () => {
  const { server, context, startProcess } = await start({ dialect: 'azure', blocks: /vile/ });
  const blocked = [post(30, { text: 'A vile day' }), post(31, { text: 'vile', language: 'fi' })];
  const batch = [...posts(18), ...blocked];
  // Scored, and never stored.
  await score(context, batch, { claim: 'new' });
  server.requests.length = 0;

  const next = startProcess();
  await analyze(next, batch);
  await retry(next, { stop: never, manual: true });
  expect(JSON.stringify(server.requests)).not.toContain('vile');
  const results = await stored(next);
  expect(
    results.filter(({ status, scorer }) => status === 'scored' && scorer === 'llm'),
  ).toHaveLength(18);
  expect(results.find(({ postId }) => postId === '30')).toMatchObject({ scorer: 'embedded' });
  expect(results.find(({ postId }) => postId === '31').reason).toMatch(/content filter/);
});

test('two processes keep to one budget, retries included, and use most of it', async () => {
  const tamper = (labels) => (labels.length > 5 ? labels.slice(3) : labels);
  const { server, context, startProcess, countSpent } = await start({ tamper }, { daily: 12_000 });
  const runs = [context, startProcess()].map((one) => score(one, texts(400), { claim: 'all' }));
  for (const { problem } of await Promise.all(runs)) expect(problem?.code).toBe('llm-budget');
  expect(await countSpent()).toBe(server.counters.tokens);
  expect(server.counters.tokens).toBeLessThanOrEqual(12_000);
  expect(server.counters.tokens).toBeGreaterThan(9000);
});

test.each([
  ['has no usage', (_, reply) => ({ ...reply, body: { ...reply.body, usage: undefined } })],
  ['is lost', () => 'drop'],
])('tokens stay booked when the reply %s', async (_, intercept) => {
  const { server, context, countSpent } = await start({ intercept });
  await analyze(context, posts(20));
  expect(await countSpent()).toBeGreaterThan(2 * server.counters.tokens);
});

test('a slow model leaves new posts to the backlog', async () => {
  const slow = { delayMs: 400, slots: 1 };
  const { server, context } = await start(slow, { deps: { patienceMs: 200 } });
  await analyze(context, posts(40));
  const sent = server.requests.length;
  await analyze(context, [post(41)]);
  expect(server.requests).toHaveLength(sent);
  expect(await context.store.backlog.count()).toBe(41);

  server.options.delayMs = 0;
  await upkeep(context, { stop: never });
  expect(await stored(context, { status: 'scored' })).toHaveLength(41);
});

test('a post that always fails is given up, with the reason', async () => {
  const tamper = (labels, sent) => labels.filter((_, n) => sent[n].text !== 'post number 1');
  const { context } = await start({ tamper });
  await analyze(context, posts(2));
  for (let run = 0; run < 5; run++) await upkeep(context, { stop: never });
  const [{ reason }] = await stored(context, { status: 'unscored' });
  expect(reason).toBe('The language model left this post out of its reply. Gave up after 5 tries.');
});

test('the check is paid from the budget, and says so', async () => {
  const { server, context, countSpent } = await start();
  const purse = openPurse(context, context.scorerBudget, 'new');
  expect(await context.scorer.check(purse)).toContain(`took ${server.counters.tokens} tokens`);
  await purse.close();
  expect(await countSpent()).toBe(server.counters.tokens);
});
