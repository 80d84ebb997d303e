import fc from 'fast-check';
import { expect, test } from 'vitest';
import {
  buildWorkbook,
  escapeXml,
  readPiped,
  textCell,
  textRows,
} from '../../support/containers.ts';

const POSTS = textRows(['id', 'text'], ['1', 'A fine kettle']);

test('reads shared, rich, inline and computed texts, below a title, by their row numbers', async () => {
  const strings = [
    '<t>tweet_id</t>',
    '<r><rPr><b/></rPr><t>So </t></r><r><t>"good"_x000D_\n&lt;3</t></r><rPh><t>guide</t></rPh>',
    '<t/>',
    '<t>_x005F_x0041_</t>',
  ];
  const rows = `
    <row r="1">${textCell('Mentions in March')}</row>
    <row r="30"><c r="B30" t="s"><v>0</v></c><c r="AA30" t="inlineStr"><is><t>text</t></is></c>${textCell('lang')}</row>
    <row r="31"><c r="B31"><v>1768204197557178372</v></c><c r="AA31" t="s"><v>1</v></c></row>
    <row r="32"><c r="B32" s="0"/><c r="AA32" t="s"><v>2</v></c></row>
    <row r="40"><c r="B40"><v>1.23456789012E+11</v></c><c r="AA40" t="str"><f>A1</f><v>Sum</v></c>${textCell('en')}</row>
    <row><c r="B41" t="e"><v>#N/A</v></c><c r="AA41" t="s"><v>3</v></c></row>`;
  const entries = await readPiped(await buildWorkbook({ Sheet1: rows }, { strings }));
  expect(entries.map(({ line, id, text, language }) => [line, id, text, language])).toEqual([
    [31, '1768204197557178372', 'So "good"\n<3', undefined],
    [40, '123456789012', 'Sum', 'en'],
    [41, undefined, '_x0041_', undefined],
  ]);
});

test.each([
  ['45365.385497685187', 22, false, '2024-03-14 09:15:07'],
  ['43903.385497685187', 22, true, '2024-03-14 09:15:07'],
  ['45365.385497685187', 14, false, '2024-03-14 09:15:07'],
  ['45365', 14, false, '2024-03-14'],
  ['45365', '[$-409]d\\-mmm\\-yy\\ h:mm;@', false, '2024-03-14 00:00:00'],
  ['45365.385500578704', 'yyyy-mm-dd hh:mm:ss.000', false, '2024-03-14 09:15:07.250'],
  ['0.385497685187', 21, false, '09:15:07'],
  ['45365', '[Red]0 "days"', false, '45365'],
  ['1.76820419755718E+18', 1, false, '1.76820419755718E+18'],
])('%s in the format %s (1904: %s) is %s', async (value, format, date1904, expected) => {
  const rows = `${textRows(['text'])}<row><c s="1"><v>${value}</v></c></row>`;
  const book = await buildWorkbook({ Sheet1: rows }, { formats: [format], date1904 });
  expect(await readPiped(book, { textColumn: 'text' })).toMatchObject([{ text: expected }]);
});

test('finds the sheet of posts among a summary, an empty sheet and a hidden one', async () => {
  const Summary = textRows(
    ['Made for the kettle team'],
    ['Week', 'Total'],
    ['1', '70'],
    ['2', '90'],
  );
  const Old = textRows(['id', 'text'], ['9', 'Hidden']);
  const book = await buildWorkbook({ Summary, Empty: '', Old, Mentions: POSTS }, { hidden: 'Old' });
  expect(await readPiped(book)).toMatchObject([{ text: 'A fine kettle' }]);
});

test('asks which of two sheets of posts is meant', async () => {
  const book = await buildWorkbook({ May: POSTS, June: textRows(['id', 'text'], ['2', 'Leaks']) });
  await expect(readPiped(book)).rejects.toThrow('"May", "June" could each be meant');
  await expect(readPiped(book, { sheet: 'July' })).rejects.toThrow('its sheets are "May", "June"');
  expect(await readPiped(book, { sheet: 'june' })).toMatchObject([{ text: 'Leaks' }]);
});

test.each([
  ['<row><c t="s"><v>7</v></c></row>', 'the text of a cell is missing'],
  ['<row><c r="XFD1"><v>7</v></c></row>', 'more than 4,000 columns'],
  ['<a>'.repeat(101), 'nested too deeply'],
])('refuses a bad sheet: %#', async (rows, message) => {
  await expect(readPiped(await buildWorkbook({ Sheet1: rows }))).rejects.toThrow(message);
});

test('any texts survive a workbook', async () => {
  const unit = fc.constantFrom(...'ab ,;\t"\n<é😀');
  const anyText = fc.string({ unit }).map((text) => `x ${text} x`);
  const property = fc.asyncProperty(fc.array(anyText, { minLength: 1 }), async (texts) => {
    const strings = texts.map((text) => `<t>${escapeXml(text)}</t>`);
    const rows = texts.map((_, at) => `<row><c><v>${at}</v></c><c t="s"><v>${at}</v></c></row>`);
    const Sheet1 = textRows(['id', 'text']) + rows.join('');
    const entries = await readPiped(await buildWorkbook({ Sheet1 }, { strings }));
    expect(entries).toMatchObject(texts.map((text, at) => ({ text, line: at + 2 })));
  });
  await fc.assert(property, { seed: 20, numRuns: 25 });
});
