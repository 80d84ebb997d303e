import { parse } from 'csv-parse/sync';
import { expect, test } from 'vitest';
import { removeGuard } from '../../src/importer/escapes.ts';
import { formatCsv, formatJsonLines } from '../../src/output/formats.ts';
import { clip, sanitizeForTerminal } from '../../src/output/terminal.ts';
import { collect } from '../../src/util/iterate.ts';

const written = async (format, records) =>
  (await collect(format(records, ['text', 'score']))).join('');

test('a CSV keeps its text, and no cell becomes a formula', async () => {
  const texts = ['=1+1', '@user hi', '-1', '+1', 'a,"b"\nc', 'é😀'];
  const output = await written(
    formatCsv,
    texts.map((text) => ({ text, score: 0.5 })),
  );
  expect(output.startsWith('\ufefftext,score\r\n')).toBe(true);
  expect(parse(output, { bom: true, columns: true }).map((row) => row.text)).toEqual([
    "'=1+1",
    "'@user hi",
    "'-1",
    "'+1",
    'a,"b"\nc',
    'é😀',
  ]);
});

test('taking the guards off a CSV gives its texts back, also those that begin with an apostrophe', async () => {
  const texts = ["'@user' said so", "''=1", "'tis fine", '=1'];
  const output = await written(
    formatCsv,
    texts.map((text) => ({ text })),
  );
  const rows = parse(output, { bom: true, columns: true });
  expect(rows.map((row) => removeGuard(row.text))).toEqual(texts);
});

test('JSON Lines keep every character, yet send a terminal no command', async () => {
  const text = '\x1b[2J\x9b31m\u202e\u2028';
  const line = await written(formatJsonLines, [{ text, etag: 'not a column' }]);
  expect(line).toMatch(/^[ -~]+\n$/);
  expect(JSON.parse(line)).toEqual({ text });
});

test('text for a terminal is one inert line that fits', () => {
  expect(sanitizeForTerminal('a\r\nb\x1b[2J\u202ec')).toBe('a b\ufffd[2J\ufffdc');
  expect([clip('abcde', 5), clip('abcdef', 5), clip('字字字字', 5)]).toEqual([
    'abcde',
    'abcd…',
    '字字…',
  ]);
});
