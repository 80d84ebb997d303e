import { readFileSync } from 'node:fs';
import { TableClient } from '@azure/data-tables';
import { expect, test } from 'vitest';
import { analyze } from '../../src/pipeline/score/analyze.ts';
import { collect } from '../../src/util/iterate.ts';
import { contextOn, countingScorer, post, proxiedTables, scored } from '../support/parts.ts';

test('the OData filters in the docs answer their questions', async () => {
  const { open, proxy } = await proxiedTables();
  const outcomes = {
    good: scored(),
    bad: scored({ sentiment: 'negative', positive: 0, negative: 1 }),
    odd: { status: 'unscored', retry: 'never', reason: 'Unknown language.' },
  };
  await analyze(contextOn(open, { scorer: countingScorer(({ text }) => outcomes[text]) }), [
    post('a', { text: 'good', createdAt: '2026-12-21T11:00:00.000Z' }),
    post('b', { text: 'bad', createdAt: '2026-12-21T09:00:00.000Z' }),
    post('c', { text: 'bad', createdAt: '2026-12-02T09:00:00.000Z' }),
    post('d', { text: 'odd', createdAt: '2026-11-02T09:00:00.000Z' }),
    post('e', { text: 'odd', topic: 'azure-ai' }),
  ]);

  const client = TableClient.fromConnectionString(proxy.connectionString, 'results', {
    allowInsecureConnection: true,
  });
  const answers = {};
  for (const [, question, filter] of readFileSync('docs/tables.md', 'utf8').matchAll(
    /\| (.+) \| `(PartitionKey .+)` \|/g,
  )) {
    const rows = await collect(client.listEntities({ queryOptions: { filter } }));
    answers[question] = rows.map((row) => row.postId).join('');
  }
  expect(answers).toEqual({
    'One day of a topic': 'ab',
    "A month's negative posts": 'cb',
    'The angriest of a day': 'b',
    'Since 10:00': 'a',
    "A topic's unscored posts": 'd',
  });
});
