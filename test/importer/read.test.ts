import { stringify } from 'csv-stringify/sync';
import fc from 'fast-check';
import iconv from 'iconv-lite';
import { describe, expect, test } from 'vitest';
import { readInput } from '../../src/importer/containers/index.ts';
import { collect } from '../../src/util/iterate.ts';

async function* inChunks(content, size) {
  const bytes = Buffer.from(content);
  for (let at = 0; at < bytes.length; at += size) yield bytes.subarray(at, at + size);
}
const read = (content, name = 'f.csv', options = {}, size = 7) =>
  collect(readInput({ name, bytes: inChunks(content, size) }, options));
const texts = async (...call) => (await read(...call)).map(({ text, fault }) => fault ?? text);

const ROWS = [
  { id: '570306133677760513', date: '2015-02-24', text: 'Café, “crème”; 5 €' },
  { id: '570306133677760514', date: '2015-02-25', text: 'She said "no"\nand left' },
];
const table = (options = {}, header = ['tweet_id', 'created_at', 'text']) =>
  stringify([header, ...ROWS.map(Object.values)], options);
const CLEAN = table();
const JSON_LINES = ROWS.map(({ id, ...rest }) => `{"id": ${id}, ${JSON.stringify(rest).slice(1)}`);

describe('the same records come from', () => {
  test.each([
    ['a clean CSV', CLEAN],
    ['a byte-order mark', `\ufeff${CLEAN}`],
    ['UTF-16', iconv.encode(CLEAN, 'utf-16le', { addBOM: true })],
    ['UTF-16 big-endian, unmarked', iconv.encode(CLEAN, 'utf-16be')],
    ['Windows-1252', iconv.encode(CLEAN, 'windows-1252')],
    ['a named encoding', iconv.encode(CLEAN, 'gb18030'), 'f.csv', { encoding: 'gb18030' }],
    ['semicolons', table({ delimiter: ';' })],
    ["Excel's sep= line", `sep=;\n${table({ delimiter: ';' })}`],
    ['TSV', table({ delimiter: '\t' }), 'f.tsv'],
    [
      "Excel's Unicode text",
      iconv.encode(table({ delimiter: '\t' }), 'utf-16le', { addBOM: true }),
      'f.txt',
    ],
    ['zeros as padding', CLEAN.replace('€', '€\0')],
    ['JSON Lines with commas', JSON_LINES.join(',\n'), 'f.jsonl'],
    ['a pipe', CLEAN, 'standard input'],
    ['CRLF', CLEAN.replaceAll('\n', '\r\n')],
    ['CR', CLEAN.replaceAll('\n', '\r')],
    ['a title', `Export of "our" posts, 2015,,\n,,\n${CLEAN}`],
    ['empty rows and a repeated header', `${CLEAN}\n,,\n  \ntweet_id,created_at,text\n`],
    ['other names', table({}, ['ID', ' Date', 'TweetText'])],
    [
      'named columns',
      table({}, ['a', 'b', 'c']),
      'f.csv',
      { idColumn: 'a', dateColumn: 'B', textColumn: 'c' },
    ],
    ['JSON, with ids too long for a double', `[\n${JSON_LINES.join(',\n')}\n]`, 'f.json'],
    [
      'JSON in a wrapper',
      `{\n"n": [1], "posts": [${JSON_LINES}], "more": [{"text": "no"}]}`,
      'f.json',
    ],
    ['a reply on one line', `{"message":"ok","data":[${JSON_LINES}]}\n`, 'f.json'],
    ['JSON Lines', JSON_LINES.join('\r\n'), 'f.jsonl'],
    ['JSON Lines in a pipe', JSON_LINES.join('\n'), 'standard input'],
    ['objects back to back', JSON_LINES.join('').replaceAll('{', '{\n'), 'f.jsonl'],
  ])('%s', async (_, content, name = undefined, options = undefined) => {
    expect(await read(content, name, options)).toMatchObject(ROWS);
  });
});

test('records know their first line', async () => {
  expect((await read(`Title\n\n${CLEAN}\n3,,last`)).map(({ line }) => line)).toEqual([4, 5, 8]);
});

test('plain text is a post a line, whatever it looks like', async () => {
  const lines = ['Nice, tweet, thanks', '[1] "so" &amp; so', '{not json'];
  expect(await texts(`${lines.join('\n\n')}\n`, 'f.txt')).toEqual(lines);
});

test('in a file of one column, commas are text', async () => {
  expect(await texts('Text\nwell, well\n"a ""b"""\nQ&amp;A')).toEqual([
    'well, well',
    'a "b"',
    'Q&A',
  ]);
});

test('an accent far into the file still decides its line', async () => {
  const content = iconv.encode(`${'plain\n'.repeat(30_000)}café`, 'windows-1252');
  expect((await texts(content, 'f.txt', {}, 65_536)).at(-1)).toBe('café');
});

test('a bad record costs only itself', async () => {
  expect(await texts('{"text":"a"}\n{"text":\n{"x":1}\n{"text":"b"}\n', 'f.jsonl')).toEqual([
    'a',
    'It is not valid JSON.',
    'It has no text.',
    'b',
  ]);
  expect(await texts('text,id\na, b,1\n"so" good,2')).toEqual([
    expect.stringContaining('more cells'),
    '"so" good',
  ]);
});

test("X's pages, flattened posts and archives", async () => {
  const post = {
    id: '30',
    edit_history_tweet_ids: ['20', '30'],
    text: 'cut',
    note_tweet: { text: 'Q&amp;A' },
    lang: 'en',
  };
  const retweet = { id: '40', text: 'RT @a: b', referenced_tweets: [{ type: 'retweeted' }] };
  const lines = [
    { data: [post, retweet], includes: { tweets: [post] }, meta: {} },
    { meta: { result_count: 0 } },
    post,
  ];
  const edited = { id: '20', version: '30', text: 'Q&A', language: 'en', retweet: false };
  expect(await read(lines.map((line) => JSON.stringify(line)).join('\n'), 'f.jsonl')).toMatchObject(
    [edited, { retweet: true }, edited],
  );

  const tweets = [
    {
      id_str: '30',
      full_text: 'Q&amp;A',
      lang: 'en',
      edit_info: { initial: { editTweetIds: ['20', '30'] } },
    },
    { id_str: '40', full_text: 'RT @a: b' },
  ];
  const archive = `window.YTD.tweets.part0 = ${JSON.stringify(
    tweets.map((tweet) => ({ tweet })),
    null,
    2,
  )}`;
  expect(await read(archive, 'tweets.js')).toMatchObject([
    { ...edited, line: 2 },
    { retweet: true },
  ]);
});

test.each([
  [
    'a,b\n1,2',
    'f.csv',
    'f.csv: no column is named like a text. The columns found are "a", "b". Name one with --text-column',
  ],
  [
    'text,content\n1,2',
    'f.csv',
    'more than one column could be the text: "text" (such as "1"), "content"',
  ],
  ['[{"a":"b"}]', 'f.json', 'The columns found are "a"'],
  ['id,text\n1,a\n2,"open\n3,c\n', 'f.csv', 'a quotation mark in line 3 is never closed'],
  ['id,text\n1,"open\n2,say "x" now\n3,c', 'f.csv', 'a quotation mark in line 2 is never closed'],
  ['[{"text":"a"},\n{"text"', 'f.json', 'the JSON breaks off at line 2'],
  ['text,reviewDate\na,2 days ago', 'f.csv', 'is "reviewDate" (such as "2 days ago") the posts'],
  ['['.repeat(500), 'f.json', 'nested more than 100 deep'],
  ['\x7fELF\x02\x01\0 and so on', 'f', 'this is not a text file'],
  [iconv.encode('ok\nПривет', 'windows-1251'), 'f.txt', 'line 2 is neither UTF-8 nor Windows-1252'],
])('refuses %j', async (content, name, message) => {
  await expect(read(content, name)).rejects.toThrow(message);
});

test('any texts survive any format, encoding and chunking', async () => {
  const unit = fc.constantFrom(...'ab ,;\t"\'\\\n[]{}:é😀');
  const anyTexts = fc.array(
    fc.string({ unit, minLength: 1 }).map((text) => `x${text}x`),
    { minLength: 1 },
  );
  const formats = {
    'f.csv': (rows) => stringify(rows, { header: true }),
    'f.tsv': (rows) =>
      stringify(rows, {
        header: true,
        delimiter: '\t',
        record_delimiter: 'windows',
        quoted_match: '\n',
      }),
    'f.json': (rows) => JSON.stringify({ data: rows }, null, 1),
    'f.jsonl': (rows) => rows.map((row) => JSON.stringify(row)).join('\n'),
  };
  const names = fc.constantFrom(...Object.keys(formats));
  const encodings = fc.constantFrom('utf-8', 'utf-16le', 'utf-16be');
  await fc.assert(
    fc.asyncProperty(
      anyTexts,
      names,
      encodings,
      fc.integer({ min: 1, max: 50 }),
      async (all, name, encoding, size) => {
        const content = iconv.encode(
          formats[name](all.map((text, id) => ({ id, text }))),
          encoding,
          { addBOM: true },
        );
        expect(await texts(content, name, {}, size)).toEqual(all);
      },
    ),
    { seed: 5, numRuns: 300 },
  );
});

test("another service's long ids are not taken for X's, and a broken row is not dated today", async () => {
  const [entry] = await read(
    '{"data":[{"id":"17870913679156914","text":"a","timestamp":"2026-12-01"}]}',
    'f.json',
  );
  expect([entry.version, entry.date]).toEqual([undefined, '2026-12-01']);
  expect(await texts('id,text,date\n1,first half\nsecond half,2026-01-05')).toEqual(
    Array(2).fill(expect.stringContaining('ends before its date')),
  );
  expect(await texts('text,birth_date\na,1990-01-01', 'f.csv', { dateColumn: 'none' })).toEqual([
    'a',
  ]);
  await expect(
    read('[{"text":"a","posted":"2026-01-01"}]', 'f.json', { dateColumn: 'postd' }),
  ).rejects.toThrow('"postd"');
});

test.each([
  [3000, /"c29" and 2,970 more\. Name one/],
  [500_000, /more than 4,000 columns/],
])('the error for a file of %i columns is short', async (count, message) => {
  const header = Array.from({ length: count }, (_, n) => `c${n}`).join();
  const error = await read(`${header}\n1\n`, 'f.csv', {}, 65_536).catch((thrown) => thrown);
  expect(error.message).toMatch(message);
  expect(error.message.length).toBeLessThan(500);
});
