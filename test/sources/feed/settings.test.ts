import { expect, test } from 'vitest';
import { parseSettings } from '../../../src/settings/settings.ts';
import { folderWith } from '../../settings/folder.ts';

const parse = (MOODWIRE_FEEDS) =>
  parseSettings({ MOODWIRE_FEEDS }, { folder: folderWith(), host: 'cli' });

test('MOODWIRE_FEEDS implies the source, and a feed that is listed twice is read once', () => {
  const feeds = [
    { url: 'https://a.example/1,2', number: 1 },
    { url: 'http://b.example/', number: 3 },
  ];
  const given = 'https://a.example/1,2 https://A.example/1,2#top,http://b.example';
  expect(parse(given).subscriptions).toMatchObject([{ source: 'feed', topic: 'main', feeds }]);
});

test('a bad address is refused, and not quoted', () => {
  expect(() => parse('a.example/hush')).toThrow(/^(?!.*hush).*MOODWIRE_FEEDS: .*no web address/s);
});
