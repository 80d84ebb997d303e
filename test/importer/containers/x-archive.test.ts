import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { readFileEntries } from '../../../src/cli/input-file.ts';
import { collect } from '../../../src/util/iterate.ts';
import { buildZip, readPiped } from '../../support/containers.ts';

const script = (list: string, items: object[]): string =>
  `window.YTD.${list}.part0 = ${JSON.stringify(items, null, 2)}`;
const tweet = (full_text: string, second = 30) => ({
  tweet: {
    id_str: '1768204197557178372',
    created_at: `Thu Mar 14 09:15:${second} +0000 2024`,
    full_text,
  },
});
const note = (text: string, second = 30) => ({
  noteTweet: { createdAt: `2024-03-14T09:15:${second}.000Z`, core: { text } },
});

const WHOLE = 'The kettle was a joy until it leaked';
const FILES = {
  'data/tweets-part10.js': script('tweets', [tweet('Third')]),
  'data/tweets-part2.js': script('tweets', [tweet('Second')]),
  'data/tweets.js': script('tweets', [tweet('The kettle was a joy…')]),
  'data/note-tweet.js': script('note_tweet', [note(WHOLE)]),
  'data/deleted-tweets.js': script('deleted_tweets', [tweet('Deleted')]),
  'data/like.js': script('like', [{ like: { fullText: 'Liked' } }]),
  'data/direct-messages.js': script('direct_messages', [{ text: 'Private' }]),
};

const root = mkdtempSync(join(tmpdir(), 'moodwire-archive-'));
afterAll(() => rmSync(root, { recursive: true }));
mkdirSync(join(root, 'data'));
mkdirSync(join(root, 'empty'));
for (const [name, content] of Object.entries(FILES)) writeFileSync(join(root, name), content);
writeFileSync(join(root, 'archive.zip'), await buildZip(FILES));

const readTexts = async (path: string): Promise<string[]> =>
  (await collect(readFileEntries(join(root, path), {}))).map(({ text }) => text);

test.each(['.', 'data', 'archive.zip', 'data/tweets.js'])(
  '%s gives the posts of every part, whole, and nothing else',
  async (path) => expect(await readTexts(path)).toEqual([WHOLE, 'Second', 'Third']),
);

test('a later part is read alone', async () => {
  expect(await readTexts('data/tweets-part2.js')).toEqual(['Second']);
});

test.each([
  'data/deleted-tweets.js',
  'data/like.js',
  'data/direct-messages.js',
  'data/note-tweet.js',
  'empty',
])('%s is refused', (path) => expect(readTexts(path)).rejects.toThrow('tweets.js'));

const LONG = 'word '.repeat(55);

test.each([
  [
    'a reply with a link',
    '@ann @bo Tea &amp; ca… https://t.co/a',
    [note('Tea & cake')],
    'Tea & cake',
  ],
  [
    'a link inside',
    'See https://t.co/a for…',
    [note('See https://a.example for it')],
    'See https://a.example for it',
  ],
  ['a cut with no mark', LONG, [note(`${LONG}end`)], `${LONG}end`],
  ['a note made a second before', 'Tea…', [note('Tea time', 29)], 'Tea time'],
  ['a thread posted at once', 'Two…', [note('One more'), note('Two more')], 'Two more'],
  ['the same words at another time', 'Tea…', [note('Tea time', 50)], 'Tea…'],
  ['a short post that was not cut', 'Tea', [note('Tea time')], 'Tea'],
  ['two notes that fit', 'Tea…', [note('Tea is good'), note('Tea is bad')], 'Tea…'],
])('long posts: %s', async (_, text, notes, expected) => {
  const zip = await buildZip({
    'mine/data/tweet.js': script('tweet', [tweet(text)]),
    'mine/data/note-tweet.js': script('note_tweet', notes),
  });
  expect(await readPiped(zip)).toMatchObject([{ text: expected }]);
});
