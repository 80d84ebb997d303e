import { expect, test } from 'vitest';
import { readExamples } from '../../src/evaluation/examples.ts';
import { parseMeanings } from '../../src/evaluation/labels.ts';

async function read(column, given = undefined) {
  const entries = column.split('|').map((label, index) => ({ line: index + 2, text: 'a', label }));
  const { examples } = await readExamples(entries, given && parseMeanings(given));
  return examples.map(({ label }) => label.slice(0, 3)).join(' ');
}

test.each([
  ['POS|Neg|neu|Very_Positive|Mixed|off-topic', 'pos neg neu pos mix irr'],
  ['−1|0|+1.0', 'neg neu pos'],
  ['-1.000e+00|1e+00', 'neg pos'],
  ['0|1|2', 'neg neu pos'],
  ['LABEL_2|LABEL_1|LABEL_0', 'pos neu neg'],
  ['0|2|4', 'neg neu pos'],
  ['0|4', 'neg pos'],
  ['0|1|irrelevant', 'neg pos irr'],
  ['1|2|3|4|5', 'neg neg neu pos pos'],
  ['1,0|5,0', 'neg pos'],
  ['1 star|3 Stars', 'neg neu'],
])('%s is read as %s', async (column, labels) => {
  expect(await read(column)).toBe(labels);
});

test.each(['0|2', '1|2', '1|2|3', '2|4', '1|2|3|4', '1', '0'])('%s is ambiguous', (column) =>
  expect(read(column)).rejects.toThrow('more than one way'),
);

test.each(['0|1|2|3|4', 'pos|joy', '0.5|1|0', 'pos|constructor', '1|5|1,000'])(
  '%s is not known',
  (column) => expect(read(column)).rejects.toThrow(/not known, first in line \d.*--labels/),
);

test('--labels settles the numbers, and must name them all', async () => {
  expect(await read('1|2|3|mixed', '1=neg, 2=neutral,3=pos')).toBe('neg neu pos mix');
  await expect(read('0|1', '0=positive')).rejects.toThrow('line 3: "1"');
  await expect(read('0', '0=happy')).rejects.toThrow('value=label');
  await expect(read('0', '0=pos,0=neg')).rejects.toThrow('twice');
});
