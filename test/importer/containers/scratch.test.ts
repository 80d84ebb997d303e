import { expect, test } from 'vitest';
import { TextList } from '../../../src/importer/containers/scratch.ts';

test('gives back the texts that did not fit in memory', () => {
  const texts = ['first', 'é'.repeat(2_000_000), '', '😀 last'];
  const list = new TextList();
  const indexes = texts.map((text) => list.add(text));
  expect(indexes.map((index) => list.get(index))).toEqual(texts);
  expect(list.get(texts.length)).toBeUndefined();
  list.close();
});
