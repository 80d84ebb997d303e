// Made-up Jetstream frames, and a hundred topics that a few of them mention.
import { createRandom } from '../../src/util/random.ts';

const random = createRandom('stream');
const makeWord = (letters: string, length: number): string =>
  Array.from({ length }, () => random.pick([...letters])).join('');
const makeWords = (letters: string): string[] =>
  Array.from({ length: 2000 }, (_, n) => makeWord(letters, 2 + (n % 7)));

const LATIN = 'abcdefghijklmnopqrstuvwxyz';
const ENGLISH = { language: 'en', words: makeWords(LATIN), space: ' ', end: '.' };

/** Half of the posts are plain ASCII, which is the quickest to match. */
const STYLES = [
  ENGLISH,
  ENGLISH,
  ENGLISH,
  { ...ENGLISH, end: '’s 🎉' },
  { language: 'pt', words: makeWords(`${LATIN}ãé`), space: ' ', end: '!' },
  { language: 'ja', words: makeWords('あいうえおがぎカタナ天幕今日'), space: '', end: '。' },
];

export const TOPICS = Array.from({ length: 100 }, (_, n) => ({
  topic: `topic-${n}`,
  keywords: [makeWord(LATIN, 9), `${makeWord(LATIN, 9)}.dev`, `the ${makeWord(LATIN, 9)}`],
}));

function makeRecord(n: number): object {
  const { language, words, space, end } = random.pick(STYLES);
  const body = Array.from({ length: 3 + (n % 31) }, () => random.pick(words)).join(space);
  const mention = n % 100 === 0 ? ` ${random.pick(TOPICS).keywords[0]}` : '';
  const parent = {
    cid: makeWord(LATIN, 59),
    uri: `at://did:plc:${makeWord(LATIN, 24)}/app.bsky.feed.post/${makeWord(LATIN, 13)}`,
  };
  const link = { $type: 'app.bsky.richtext.facet#link', uri: `https://example.com/page/${n}` };
  return {
    $type: 'app.bsky.feed.post',
    createdAt: '2026-01-01T00:00:00.000Z',
    langs: [language],
    text: body + end + mention,
    ...(n % 2 === 0 && { reply: { parent, root: parent } }),
    ...(n % 5 === 0 && { facets: [{ features: [link], index: { byteStart: 0, byteEnd: 9 } }] }),
  };
}

const RECORDS = Array.from({ length: 2000 }, (_, n) => JSON.stringify(makeRecord(n)));
const [DID, CID] = [`did:plc:${makeWord(LATIN, 24)}`, makeWord(LATIN, 59)];

export const makeFrame = (n: number, time: number): string =>
  `{"did":"${DID}","time_us":${time * 1000},"kind":"commit","commit":{"rev":"3mptbypcq372f","operation":"create","collection":"app.bsky.feed.post","rkey":"3m${n}","record":${RECORDS[n % RECORDS.length]},"cid":"${CID}"}}`;
