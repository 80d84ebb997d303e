import { expect, test } from 'vitest';
import { consume } from '../../src/pipeline/ingest/consume.ts';
import { analyze } from '../../src/pipeline/score/analyze.ts';
import { readAll } from '../../src/storage/table/table.ts';
import { collect } from '../../src/util/iterate.ts';
import {
  contextOn,
  countingScorer,
  post,
  posts,
  proxiedTables,
  scored,
  stored,
} from '../support/parts.ts';

const fresh = async (overrides = {}) => {
  const { open, proxy } = await proxiedTables();
  return Object.assign(contextOn(open, overrides), { open, proxy });
};

test('a replay changes nothing and costs nothing', async () => {
  const context = await fresh();
  await analyze(context, posts(30));
  const before = await stored(context);
  context.now += 1000;
  expect(await analyze(context, posts(30))).toMatchObject({ stored: [], billed: 0 });
  expect(await stored(context)).toEqual(before);
  expect(context.scorer.asked).toHaveLength(30);
});

test('equal texts are scored once, and stay separate posts', async () => {
  const context = await fresh();
  await analyze(context, posts(5, { text: 'same' }));
  expect(context.scorer.asked).toEqual(['same']);
  expect(await stored(context)).toHaveLength(5);
});

test('an edited post counts once, with its latest text, in whatever order its versions come', async () => {
  const context = await fresh();
  const version = (n) => post(1, { version: String(n), text: `version ${n}` });
  for (const batch of [[9], [100, 10], [11], [100]]) await analyze(context, batch.map(version));
  expect(await stored(context)).toMatchObject([{ text: 'version 100' }]);
  expect(context.scorer.asked).toEqual(['version 9', 'version 100']);
});

test('the score is clamped, as confidences can sum to 1.01', async () => {
  const context = await fresh({
    scorer: countingScorer(() => scored({ positive: 1, neutral: 0.01 })),
  });
  await analyze(context, posts(1));
  expect(await stored(context)).toMatchObject([{ score: 1 }]);
});

test('scores bought before a storage outage are not bought again', async () => {
  const context = await fresh();
  context.proxy.fault = ({ url }) => (url.includes('batch') ? 'busy' : undefined);
  await expect(analyze(context, posts(20))).rejects.toThrow('Table Storage is not answering');
  context.proxy.fault = () => undefined;
  await analyze(context, posts(20));
  expect(await stored(context)).toHaveLength(20);
  expect(context.scorer.asked).toHaveLength(20);
  expect(context.paidButUnsaved.outcomes.size).toBe(0);
});

test('what is no post, or cannot be stored, becomes a whole dead letter, once, and blocks nothing', async () => {
  const context = await fresh();
  const bodies = [
    Buffer.from('plain text from another sender'),
    Buffer.alloc(1_000_000, 0xff),
    Buffer.from('{"v":1}'),
    Buffer.alloc(0),
    context.format.encode(post(1, { text: 'x'.repeat(40_000) })),
    context.format.encode(post(2)),
  ];
  const events = bodies.map((body, sequenceNumber) => ({
    body,
    sequenceNumber,
    enqueuedAt: '2026-12-21T11:00:00.000Z',
  }));
  for (const _ of ['delivery', 'replay']) await consume(context, 'hub', { partition: '0', events });

  expect((await stored(context)).map((result) => result.topic)).toEqual(['azure', 'inbox']);
  const letters = (await collect(context.store.deadLetters.list())).sort(
    (a, b) => a.sequenceNumber - b.sequenceNumber,
  );
  expect(letters.map(({ body }, n) => Buffer.compare(body, bodies[n + 1]))).toEqual([0, 0, 0, 0]);
  expect(letters[3].reason).toContain('40000 characters');
  expect(await readAll(context.open('deadletters'), { equal: { body: '{"v":1}' } })).toHaveLength(
    1,
  );
  expect(context.scorer.asked).toHaveLength(2);
  expect(await context.store.checkpoints.get('hub_0')).toMatchObject({ sequenceNumber: 5 });
});
