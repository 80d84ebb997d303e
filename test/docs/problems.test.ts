import { expect, test } from 'vitest';
import { listCode, readText } from './pages.ts';

const findAll = (text: string, pattern: RegExp): string[] =>
  [...text.matchAll(pattern)].map(([, found = '']) => found);

/** Reads the source, since a code is declared beside the failure that it names. */
function listCodesInSource(): string[] {
  const source = listCode('src').map(readText).join('\n');
  const literal = findAll(source, /(?:\bcode: |problemCode: |\bfailure\(\s*)'([a-z-]+)'/g);
  const [feedKinds = ''] = findAll(readText('src/sources/feed/problems.ts'), /FaultKind = (.+);/g);
  const ofFeeds = findAll(feedKinds, /'([a-z-]+)'/g).map((kind) => `feed-${kind}`);

  // A code that is put together anywhere else would be missed here.
  expect(findAll(source, /\bcode: `([a-z-]*)\$/g)).toEqual(['feed-']);

  const isZodIssue = (code: string): boolean => code === 'custom';
  return [...new Set([...literal, ...ofFeeds])].filter((code) => !isZodIssue(code));
}

function listCodesOnPage(): string[] {
  const firstCells = findAll(readText('docs/problems.md'), /^\| (`[^|]+)\|/gm);
  return findAll(firstCells.join(), /`([^`]+)`/g);
}

test('the page has every problem code once, and no other', () => {
  expect(listCodesOnPage().sort()).toEqual(listCodesInSource().sort());
});
