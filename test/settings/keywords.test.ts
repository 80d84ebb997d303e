import { expect, test } from 'vitest';
import { refuseVoidKeywords } from '../../src/cli/keywords.ts';
import { createReader } from '../../src/settings/reader.ts';
import { parseSettings } from '../../src/settings/settings.ts';
import { folderWith } from './folder.ts';

const placeWith = (...topics) => ({
  folder: folderWith(topics.length > 0 ? { 'topics.json': JSON.stringify({ topics }) } : {}),
  host: 'cli',
});
const parse = (env, ...topics) => parseSettings(env, placeWith(...topics));
const onHackerNews = ({ subscriptions }) =>
  subscriptions.filter(({ source }) => source === 'hackernews');

test.each([
  ['Zed, zed.dev', 'zed', ['Zed', 'zed.dev']],
  [' "Zed  editor" ,, “C++”,', 'zed-editor', ['Zed editor', 'C++']],
  ['東京、大阪', 'main', ['東京', '大阪']],
])('MOODWIRE_KEYWORDS=%s is enough', (MOODWIRE_KEYWORDS, topic, keywords) => {
  const settings = parse({ MOODWIRE_KEYWORDS });
  expect(onHackerNews(settings)).toMatchObject([{ topic, keywords }]);
  expect(settings.warnings).toEqual([]);
});

test.each([
  [',', 'not a list of 1 to 100'],
  ['zed, ++', 'no letter'],
  ['z'.repeat(101), 'over 100 characters'],
  ['a\u001b[2J', 'control character'],
])('MOODWIRE_KEYWORDS=%j is refused', (MOODWIRE_KEYWORDS, fault) => {
  expect(() => parse({ MOODWIRE_KEYWORDS })).toThrow(fault);
});

test('a topic can keep off Hacker News, and its keys are checked', () => {
  const zed = { name: 'zed', keywords: ['Zed'] };
  const settings = parse({}, zed, { ...zed, name: 'off', hackernews: false, mastodon: ['zed'] });
  expect(onHackerNews(settings)).toMatchObject([{ topic: 'zed' }]);
  expect(() => parse({}, { ...zed, hackernews: 'no' })).toThrow('not true or false');
  expect(() => parse({}, { ...zed, keywords: 'Zed' })).toThrow('["Zed", "zed.dev"]');
  expect(() => parse({}, { ...zed, excludeAuthors: [12] })).toThrow('in quotation marks');
});

test("MOODWIRE_EXCLUDE adds to each topic's own, and reaches X", () => {
  const env = { MOODWIRE_EXCLUDE: 'giveaway', TWITTER_BEARER_TOKEN: 'hush' };
  const topic = { name: 'zed', twitter: 'zed', exclude: ['is dead'], excludeAuthors: ['12'] };
  expect(parse(env, topic).subscriptions).toMatchObject([
    { exclude: ['giveaway', 'is dead'], excludeAuthors: ['12'] },
  ]);
});

test('--keywords is refused where it would have no effect', () => {
  const check = (env, ...topics) => refuseVoidKeywords(createReader(env, placeWith(...topics)));
  expect(() => check({}, { name: 'a', mastodon: ['a'] })).toThrow('come from topics.json');
  expect(() => check({ DATA_SOURCE: 'mastodon' })).toThrow('DATA_SOURCE is mastodon');
  expect(() => check({ DATA_SOURCE: 'hackernews' })).not.toThrow();
});
