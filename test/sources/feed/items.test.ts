import fc from 'fast-check';
import iconv from 'iconv-lite';
import { expect, test } from 'vitest';
import { parseItemDate } from '../../../src/sources/feed/dates.ts';
import { decodeFeed } from '../../../src/sources/feed/decode.ts';
import { findArrivals, MAX_REMEMBERED, markStored } from '../../../src/sources/feed/identity.ts';
import { parseItems } from '../../../src/sources/feed/items.ts';
import { toPost } from '../../../src/sources/feed/posts.ts';
import { DAY, HOUR, iso } from '../../../src/util/time.ts';

const SEEDED = { seed: 1, numRuns: 100 };
const FEED = new URL('https://site.example/secret/feed?key=0123456789abcdef');

const rss = (item) =>
  `<rss version="2.0" xmlns:dc="http://purl.org/dc/elements/1.1/"><channel><title>T</title><item>${item}</item></channel></rss>`;
const atom = (...entries) =>
  `<feed xmlns="http://www.w3.org/2005/Atom" xmlns:media="http://search.yahoo.com/mrss/"><title>T</title><entry>${entries.join('</entry><entry>')}</entry></feed>`;
const read = (document) =>
  parseItems(document, FEED).map((item) =>
    toPost({ id: '1', time: item.time ?? 0, item }, { url: FEED.href, number: 1 }, 'topic'),
  );

test.each([
  [
    'HTML escaped twice',
    rss('<description>&amp;lt;p&amp;gt;Q&amp;amp;amp;A&amp;lt;/p&amp;gt;</description>'),
    { text: 'Q&A' },
  ],
  [
    'text that looks like a tag',
    rss('<title>Vec&lt;String&gt; isn&amp;#39;t slow</title>'),
    { text: "Vec<String> isn't slow" },
  ],
  [
    'a script',
    rss('<description><![CDATA[<script>x()</script><p>Hi</p>]]></description>'),
    { text: 'Hi' },
  ],
  ['control characters', rss('<title>\u001b[32mHi\u0000</title>'), { text: 'Hi' }],
  ['a relative link', rss('<title>A</title><link>7</link>'), { url: 'https://site.example/7' }],
  [
    'a link with the key',
    rss('<title>A</title><link>/7?k=0123456789abcdef</link>'),
    { url: undefined },
  ],
  ['a script for a link', rss('<title>A</title><link>javascript:x()</link>'), { url: undefined }],
  [
    'JSON Feed',
    '{"version":"https://jsonfeed.org/version/1","title":"T","items":[{"id":1,"content_html":"<p>Hi</p>"}]}',
    { text: 'Hi' },
  ],
  [
    'a forum reply',
    rss(
      '<title>It is broken</title><dc:creator>ann</dc:creator><link>https://f.example/t/broken/12/3</link><description><![CDATA[<aside class="quote">Awful</aside><p>Works now</p>]]></description>',
    ),
    { text: 'It is broken\n\nWorks now', authorId: 'ann' },
  ],
  [
    'an alert',
    atom(
      '<id>tag:1</id><title type="html">&lt;b&gt;Zed&lt;/b&gt; ships</title><link href="https://g.example/url?url=https://news.example/a&amp;usg=x"/>',
    ),
    { text: 'Zed ships', url: 'https://news.example/a' },
  ],
  [
    'a video',
    atom(
      '<id>yt:1</id><title>Tour</title><published>2026-01-01T00:00:00Z</published><updated>2026-02-02T00:00:00Z</updated><media:group><media:description>Fast</media:description></media:group>',
    ),
    { text: 'Tour\n\nFast', createdAt: '2026-01-01T00:00:00.000Z' },
  ],
  [
    'reviews after their app',
    atom(
      '<id>https://apps.example/1</id><title>The app</title>',
      '<id>9</id><title>Bad</title><content type="text">Crashes</content><content type="html">&lt;table/&gt;</content><author><name>bo</name></author>',
    ),
    { text: 'Bad\n\nCrashes' },
  ],
])('reads %s', (_, document, post) => {
  expect(read(document)).toMatchObject([post]);
});

const RUSSIAN = 'Это очень хороший редактор, и я пользуюсь им каждый день на работе и дома';
test.each([
  ['Café “déjà”', 'utf-8', 'iso-8859-1'],
  ['Café “déjà”', 'windows-1252', 'utf-8'],
  ['Café “déjà”', 'utf-16be', 'utf-8'],
  ['Zażółć gęślą', 'iso-8859-2', 'iso-8859-2'],
  [RUSSIAN, 'windows-1251', 'utf-8'],
  [RUSSIAN, 'koi8-r', ''],
  ['このエディタはとても速くて、毎日使っています。', 'shift_jis', ''],
])('decodes %s from %s, declared as "%s"', (text, encoding, declared) => {
  const document = `<?xml version="1.0" encoding="${declared}"?>${rss(`<title>${text}</title>`)}`;
  const bytes = iconv.encode(document, encoding);
  expect(decodeFeed(bytes, 'text/xml; charset=ISO-8859-1')).toBe(document);
});

test('reads a time in any zone and usual spelling, and guesses at no other', () => {
  const zones = fc.constantFrom(['GMT', 0], ['UT', 0], ['CEST', 2], ['EST', -5], ['+0530', 5.5]);
  fc.assert(
    fc.property(fc.integer({ min: 1e8, max: 2e9 }), zones, (seconds, [zone, hours]) => {
      const time = seconds * 1000;
      const written = new Date(time + hours * HOUR).toUTCString().replace('GMT', zone);
      expect([parseItemDate([written]), parseItemDate(['soon', iso(time)])]).toEqual([time, time]);
    }),
    SEEDED,
  );
  expect(parseItemDate(['01/02/2026', iso(0), '0001-01-01T00:00:00Z'])).toBeUndefined();
});

test.each([
  ['its guid', (n, poll) => ({ guid: `${n}`, link: `/${n}?v=${poll}`, body: `${n} ${poll}` })],
  ['its link', (n, poll) => ({ link: `/${n}`, body: `${n} ${poll}` })],
  ['its text', (n) => ({ body: `${n}` })],
  ['a shared guid', (n) => ({ guid: 'same', link: `/${n}`, body: `${n}` })],
  ['a shared link', (n) => ({ link: '/', body: `${n}` })],
])('an item that goes by %s gets one id and time, whatever is listed or crashes', (_, make) => {
  const listing = fc.uniqueArray(fc.nat(9), { minLength: 2 });
  fc.assert(
    fc.property(fc.array(fc.tuple(listing, fc.boolean())), (polls) => {
      const keys = new Set();
      let saved: ReturnType<typeof markStored> | undefined;
      for (const [poll, [numbers, crashes]] of polls.entries()) {
        const items = numbers.map((n) => ({ title: '', ...make(n, poll) }));
        const { arrivals, memory } = findArrivals(FEED.href, items, saved, poll * DAY);
        for (const { id, time } of arrivals) keys.add(`${id} ${time}`);
        saved = crashes ? memory : markStored(memory, arrivals);
      }
      expect(keys.size).toBe(new Set(polls.flatMap(([numbers]) => numbers)).size);
    }),
    SEEDED,
  );
});

test('a full memory fits in a row of 1 MB', () => {
  const items = Array.from({ length: MAX_REMEMBERED + 1 }, (_, n) => ({ title: `${n}`, body: '' }));
  const { memory } = findArrivals(FEED.href, items, undefined, 2e12);
  expect(memory.times).toHaveLength(MAX_REMEMBERED);
  expect(2 * JSON.stringify(memory).length).toBeLessThan(1e6);
});
