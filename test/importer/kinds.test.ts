import { stringify } from 'csv-stringify/sync';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { COLUMNS } from '../../src/domain/result.ts';
import { parseDate } from '../../src/importer/dates.ts';
import { toUtc } from '../../src/importer/zones.ts';
import { formatCsv, formatJsonLines } from '../../src/output/formats.ts';
import { SOURCE_NAMES } from '../../src/sources/registry.ts';
import { collect } from '../../src/util/iterate.ts';
import { readPosts, readRows, UNDATED } from './read-posts.ts';

const TEXT = 'The kettle boils fast and I love it';
const OTHER = 'It leaks and nobody will answer';
const AT = '2024-03-14T09:15:07.000Z';
const X_ID = '1768204197557178372';
const csv = (...rows) => stringify(rows);
const jsonl = (...records) => records.map((record) => `${JSON.stringify(record)}\n`).join('');
const readAny = (content, options = {}) =>
  readPosts(/^[[{]/.test(content) ? 'f.json' : 'f.csv', content, options);

test.each([
  [
    'a listening tool',
    `Report:,Mentions\nBrand:,Kettle\n\n${csv(['Query Id', 'Date', 'Url', 'Title', 'Snippet', 'Full Text', 'Added'], [7, '2024-03-14 09:15:07.0', 'https://a.example', 'A title', 'cut', TEXT, '2024-04-01'])}`,
    {},
  ],
  [
    'a date and a time apart',
    csv(
      ['Date', 'Time', 'Headline', 'Hit Sentence', 'URL'],
      ['14-Mar-2024', '10:15:07 AM', '', TEXT, `https://x.com/a/status/${X_ID}`],
    ),
    { id: X_ID },
  ],
  [
    'rtweet',
    csv(
      ['user_id', 'status_id', 'created_at', 'text', 'is_retweet', 'account_created_at'],
      ['x1', 'x2', '2024-03-14 09:15:07', TEXT, 'FALSE', '2010-01-01'],
      ['x1', 'x3', AT, OTHER, 'TRUE', ''],
    ),
    {},
  ],
  [
    'twarc as CSV',
    csv(
      [
        'id',
        'referenced_tweets.retweeted.id',
        'author.created_at',
        'created_at',
        'text',
        'author.id',
        '__twarc.url',
      ],
      [X_ID, '', '2010-01-01', AT, TEXT, 5, 'u'],
      [`${X_ID.slice(0, -1)}9`, 12, '', AT, OTHER, 6, 'u'],
    ),
    { source: 'twitter', version: X_ID, authorId: '5' },
  ],
  [
    'a scraper with a quoted post',
    jsonl({
      id: 'a',
      rawContent: TEXT,
      date: AT,
      user: { id: 5, created: '2010-01-01', rawDescription: OTHER },
      quotedTweet: { rawContent: OTHER, date: '2020-01-01' },
    }),
    { id: 'a' },
  ],
  [
    "YouTube's API",
    JSON.stringify({
      items: [
        {
          id: 'c',
          snippet: {
            topLevelComment: {
              id: 'c',
              snippet: {
                textDisplay: 'x',
                textOriginal: TEXT,
                publishedAt: AT,
                updatedAt: '2025-01-01',
              },
            },
          },
        },
      ],
    }),
    { id: 'c' },
  ],
  [
    "Reddit's listing",
    JSON.stringify({
      kind: 'Listing',
      data: {
        children: [
          {
            kind: 't3',
            data: {
              id: 'r',
              title: TEXT,
              selftext: '[removed]',
              created_utc: 1710407707,
              created: 1710436507,
            },
          },
        ],
      },
    }),
    { id: 'r' },
  ],
  [
    "Bluesky's feed",
    JSON.stringify({
      feed: [
        { post: { uri: 'at://a', record: { text: TEXT, createdAt: AT }, indexedAt: '2025-01-01' } },
        {
          post: { uri: 'at://b', record: { text: OTHER, createdAt: AT } },
          reason: { $type: 'app.bsky.feed.defs#reasonRepost' },
        },
      ],
    }),
    { id: 'at://a' },
  ],
  [
    'shop reviews',
    jsonl({
      reviewerID: 'A1',
      asin: 'B0',
      reviewText: TEXT,
      summary: 'So very good',
      unixReviewTime: 1710407707,
      reviewTime: '03 14, 2024',
    }),
    { authorId: 'A1' },
  ],
  [
    'dotted names',
    csv(
      ['name', 'dateAdded', 'reviews.date', 'reviews.text'],
      ['A steel kettle for two', '2020-01-01', AT, TEXT],
    ),
    {},
  ],
  [
    'a survey',
    csv(
      ['Zeitstempel', 'Your name', 'What do you think of the product?'],
      ['14.03.2024 09:15:07', 'Ann Mary Lee', TEXT],
    ),
    {},
  ],
  ['no header, and a cell like a name', csv(['review', AT, TEXT]) + csv(['review', AT, '']), {}],
  ['a date in quotation marks', csv(['text', 'date'], [TEXT, `'${AT}'`]), {}],
  ['a zone by name', csv(['text', 'date'], [TEXT, '2024-03-14 10:15:07 Europe/Berlin']), {}],
  [
    'a zone in a column',
    csv(['text', 'date', 'timezone'], [TEXT, '2024-03-14 05:15:07', 'America/New_York']),
    {},
  ],
  ['a zone in the header', csv(['text', 'Date (GMT+1)'], [TEXT, '2024-03-14 10:15:07']), {}],
  [
    "the author's zone",
    csv(['text', 'date', 'user_timezone'], [TEXT, '2024-03-14 09:15:07', 'Asia/Tokyo']),
    {},
  ],
  [
    'only a link to X',
    csv(['text', 'link'], [TEXT, `https://x.com/a/status/${X_ID}`]),
    { id: X_ID },
  ],
])('%s', async (_, content, more) => {
  expect(await readAny(content)).toMatchObject([{ text: TEXT, createdAt: AT, ...more }]);
});

describe('columns', () => {
  test('a flag takes a number or a path, and a header of that name wins', async () => {
    const readText = async (content, textColumn) =>
      (await readAny(content, { textColumn }))[0].text;
    expect(await readText(csv([4, TEXT, OTHER], [2, 'a', 'b']), '3')).toBe(OTHER);
    expect(await readText(csv(['2', 'b'], [TEXT, OTHER]), '2')).toBe(TEXT);
    expect(await readText(jsonl({ text: TEXT, a: { b: OTHER } }), 'a.b')).toBe(OTHER);
  });

  test.each([
    [csv(['pros', 'cons'], [TEXT, OTHER]), /could be the text: "pros" \(such as "The kettle/],
    [csv(['text', 'opened', 'closed'], [TEXT, AT, '2025-01-01']), /could be the date: "opened"/],
    [csv(['text', 'scraped_at'], [TEXT, AT]), /is "scraped_at" \(such as/],
    [JSON.stringify({ text: { 0: TEXT, 1: 'no' } }), /no column is named like a text/],
  ])('%j is not guessed at', (content, message) =>
    expect(readAny(content)).rejects.toThrow(message),
  );

  test('a version is no date', async () => {
    const content = csv(['text', 'reviewCreatedVersion', 'app'], [TEXT, '8.12.10', '1.2.10']);
    expect(await readAny(content)).toMatchObject([{ createdAt: UNDATED }]);
    for (const spelling of ['8.16.0', '0001-01-01T00:00:00Z', '1/1/0001', '0099-01-01'])
      expect(parseDate(spelling, 'mdy')).toBeUndefined();
  });

  test("a product's id and title are not the review's", async () => {
    const rows = ['Good', 'Good', 'Bad', ''].map((text) => ['B0', 'Steel kettle', text, AT]);
    const posts = await readAny(csv(['id', 'title', 'text', 'date'], ...rows));
    expect(posts.map(({ text }) => text)).toEqual(['Good', 'Good', 'Bad']);
    expect(new Set(posts.map(({ id }) => id)).size).toBe(3);
  });

  test("a comment's own id wins over its thread's", async () => {
    const rows = [
      ['c1', 'p1', 'Good'],
      ['c2', 'p1', 'Bad'],
      ['c3', 'p2', 'Fair'],
    ];
    const posts = await readAny(csv(['id', 'post_id', 'body'], ...rows));
    expect(posts.map(({ id }) => id)).toEqual(['c1', 'c2', 'c3']);
  });

  test('a Reddit post is its title and its body', async () => {
    const [post] = await readAny(csv(['title', 'selftext'], [TEXT, OTHER]));
    expect(post.text).toBe(`${TEXT}\n\n${OTHER}`);
  });

  test('a key may first come far into the file', async () => {
    const content = jsonl({ text: 'a' }).repeat(1001) + jsonl({ content: 'b', date: AT });
    expect((await readAny(content)).at(-1)).toMatchObject({ text: 'b', createdAt: AT });
  });
});

describe('escapes', () => {
  const clean = async (texts) =>
    (await readAny(csv(['id', 'text'], ...texts.map((text, id) => [id, text])))).map(
      ({ text }) => text,
    );

  test.each([
    [
      ['It&#39;s good<br>I <3 it', 'a &lt;br&gt; b'],
      ["It's good\nI <3 it", 'a <br> b'],
    ],
    [
      ['Fine.<br /><br />Q&A', 'Dull.<br />a<b too'],
      ['Fine.\n\nQ&A', 'Dull.\na<b too'],
    ],
    [
      ['I <U+2764> it <ed><U+00A0><U+00BD><ed><U+00B8><U+008D>', '<U+0001F60D> caf<c3><a9>'],
      ['I ❤ it 😍', '😍 café'],
    ],
    [['b"it\'s \\\\n &amp; \\xe2\\x9d\\xa4"'], ["it's \\n & ❤"]],
    [
      ["'@you hello", "'tis fine"],
      ['@you hello', "'tis fine"],
    ],
  ])('%j are undone', async (raw, typed) => expect(await clean(raw)).toEqual(typed));

  test.each([
    [['Use <br> for a break', 'and <p>this</p> too', 'Fine']],
    [["b'x' is bytes'", 'Fine', 'Good']],
    [['R prints <U+2764>', 'Fine 😍', 'Good 😍']],
    [['Write &amp; or &nbsp; there', 'Q&A']],
    [["'@you is how it starts", '@me hello']],
  ])('%j only mention them', async (texts) => expect(await clean(texts)).toEqual(texts));

  test("any text survives Python's bytes and HTML", async () => {
    const unit = fc.constantFrom(...'ab<>&\\\'"né😀', '<br>', '&amp;');
    const toHex = (text) => Buffer.from(text).toString('hex').replace(/../g, '\\x$&');
    const escapeHtml = (text) => text.replace(/[<>&'"]/g, (one) => `&#${one.charCodeAt(0)};`);
    await fc.assert(
      fc.asyncProperty(
        fc.array(fc.string({ unit, minLength: 1 }), { minLength: 1 }),
        async (texts) => {
          expect(await clean(texts.map((text) => `<p>${escapeHtml(text)}</p>`))).toEqual(texts);
          const plain = texts.map((text) => text.replaceAll('<br>', '.').replaceAll('&amp;', '.'));
          expect(await clean(plain.map((text) => `b'${toHex(text)}'`))).toEqual(plain);
        },
      ),
      { seed: 5, numRuns: 50 },
    );
  });
});

describe('zones', () => {
  test.each([
    ['2024-03-31 01:30', '2024-03-31T00:30'],
    ['2024-03-31 02:30', '2024-03-31T01:30'],
    ['2024-03-31 03:30', '2024-03-31T01:30'],
    ['2024-10-27 02:30', '2024-10-27T00:30'],
    ['2024-10-27 03:30', '2024-10-27T02:30'],
    ['2024-10-27 03:30Z', '2024-10-27T03:30'],
  ])('%s with --timezone Europe/Berlin', async (date, utc) => {
    const [post] = await readAny(csv(['text', 'date'], [TEXT, date]), {
      timezone: 'Europe/Berlin',
    });
    expect(post.createdAt).toBe(`${utc}:00.000Z`);
  });

  test('any local time is read as one at which the clock showed it', () => {
    const zones = fc.constantFrom('America/New_York', 'Australia/Lord_Howe', 'Asia/Kathmandu');
    fc.assert(
      fc.property(fc.integer({ min: 1e9, max: 2e9 }), zones, (seconds, timeZone) => {
        const show = (time) => new Date(time).toLocaleString('sv', { timeZone });
        const shown = show(seconds * 1000);
        expect(show(toUtc(parseDate(shown, 'dmy'), timeZone))).toBe(shown);
      }),
      { seed: 5 },
    );
  });

  test('an unknown zone is not taken for UTC', async () => {
    const content = csv(['text', 'date'], [TEXT, '2024-03-14 14:45:07 IST']);
    expect(await readRows('f.csv', content)).toMatchObject([
      { skip: expect.stringContaining('--timezone') },
    ]);
    expect(await readAny(content, { timezone: 'Asia/Kolkata' })).toMatchObject([{ createdAt: AT }]);
  });
});

test('any export is read back as the posts that it was made from', async () => {
  const unit = fc.constantFrom(
    ...'a ,;\t\n"=@-😀',
    "a'",
    '<br>',
    '&amp;',
    'RT @a:',
    '<U+2764>',
    'null',
  );
  const post = fc.record({
    topic: fc.constantFrom('a', 'demo.rival'),
    source: fc.constantFrom(...SOURCE_NAMES),
    id: fc.constantFrom(X_ID, '-1', '1.0', 'null', `at://${'x'.repeat(220)}`),
    createdAt: fc.constant('2024-03-14T10:15:07.123Z'),
    text: fc.string({ unit }),
    authorId: fc.constantFrom(undefined, '@me', 'none'),
    version: fc.constantFrom(undefined, '12'),
  });
  await fc.assert(
    fc.asyncProperty(fc.array(post, { minLength: 1 }), async (posts) => {
      const results = posts.map((one) => ({ ...one, postId: one.id, status: 'scored' }));
      for (const [name, format] of [
        ['f.csv', formatCsv],
        ['f.jsonl', formatJsonLines],
      ] as const) {
        const content = (await collect(format(results, COLUMNS))).join('');
        expect(await readPosts(name, content, { topic: undefined })).toMatchObject(
          posts.map((one) => ({ ...one })),
        );
      }
    }),
    { seed: 5, numRuns: 60 },
  );
});
