import { existsSync } from 'node:fs';
import { z } from 'zod';
import { InputError } from '../domain/problem.ts';
import { parseTestTexts } from '../sources/demo/texts-file.ts';
import { readMastodon } from '../sources/mastodon/settings.ts';
import { mentionsTwitterKeys, readTwitter, TWITTER_KEYS } from '../sources/twitter/settings.ts';
import { resolvePath } from './files/path.ts';
import { readTextFile } from './files/text-file.ts';
import { type Reader, unresolvedProblem } from './reader.ts';
import { readSingleTopic } from './single-topic.ts';
import { DEMO_TOPIC, type Topic } from './topic.ts';
import { parseTopics } from './topics-file.ts';
import type { Feed, Place, Settings, TestFeed } from './types.ts';

const SOURCES_FAULT = 'unknown value. Use twitter, mastodon (or both, with a comma) or test.';
const sources = z
  .string()
  .transform((text) => text.toLowerCase().split(/\s*,\s*/))
  .refine(
    (names) =>
      names.join() === 'test' || names.every((name) => name === 'twitter' || name === 'mastodon'),
    SOURCES_FAULT,
  );

/** `listed` are the topics file's topics, if there is one. */
export function readFeeds(
  read: Reader,
  listed: Topic[] | undefined,
  { folder, host }: Place,
): Pick<Settings, 'feeds' | 'skipped' | 'warnings'> {
  const chosen = read.parse('DATA_SOURCE', sources);
  // A new role takes minutes to work. Until then the app must still load, and go on scoring what is in the hub.
  const unresolved = (...names: string[]): string[] =>
    host === 'functions' ? read.unresolved(...names) : [];
  const blockers = { twitter: unresolved(...TWITTER_KEYS), mastodon: unresolved('MASTODON_TOKEN') };
  const twitter = blockers.twitter.length > 0 ? undefined : readTwitter(read);
  const mastodon = blockers.mastodon.length > 0 ? undefined : readMastodon(read);
  if (chosen?.includes('test'))
    return { feeds: [readTestFeed(read, folder)], skipped: [], warnings: [] };

  const wanted =
    chosen ?? (listed ? ['twitter', 'mastodon'] : mentionsTwitterKeys(read) ? ['twitter'] : []);
  if (wanted.includes('twitter') && !listed && !mentionsTwitterKeys(read)) {
    read.faults.add(
      'DATA_SOURCE: twitter needs credentials. Set TWITTER_BEARER_TOKEN, or the four OAuth 1.0a keys.',
    );
  }

  const feeds: Feed[] = [];
  const skipped: Settings['skipped'] = [];
  const blocked = (name: keyof typeof blockers, topic: string): Feed => ({
    source: 'blocked',
    name,
    topic,
    problem: unresolvedProblem(blockers[name]),
  });
  const { topics, warnings } = listed
    ? { topics: listed, warnings: [] }
    : readSingleTopic(read, wanted);
  for (const { name: topic, language, twitter: query, mastodon: tags } of topics) {
    const only = language === 'any' ? {} : { language };
    if (query && wanted.includes('twitter')) {
      if (twitter) feeds.push({ source: 'twitter', topic, query, ...only, ...twitter });
      else if (blockers.twitter.length > 0) feeds.push(blocked('twitter', topic));
      else skipped.push({ topic, source: 'twitter' });
    }
    // TWITTER_LANGUAGE is X's alone.
    if (tags && wanted.includes('mastodon')) {
      feeds.push(
        mastodon
          ? { source: 'mastodon', topic, tags, ...(listed && only), ...mastodon }
          : blocked('mastodon', topic),
      );
    }
  }
  return { feeds: feeds.length > 0 ? feeds : [readTestFeed(read, folder)], skipped, warnings };
}

/** Nothing when there is no file. A faulty file lists no topics. */
export function readTopicsFile(read: Reader, folder: string): Topic[] | undefined {
  const named = read.text('MOODWIRE_TOPICS');
  const path = resolvePath(folder, named ?? 'topics.json');
  const label = named ? `MOODWIRE_TOPICS (${named})` : 'topics.json';
  if (!named && !existsSync(path)) return undefined;
  return read.faults.attempt(() => parseTopics(readRequired(path, label), label)) ?? [];
}

function readTestFeed(read: Reader, folder: string): TestFeed {
  const named = read.text('TEST_TEXTS');
  const label = `TEST_TEXTS (${named})`;
  const texts =
    named &&
    read.faults.attempt(() =>
      parseTestTexts(readRequired(resolvePath(folder, named), label), label),
    );
  return { source: 'test', topic: DEMO_TOPIC, ...(texts && { texts }) };
}

function readRequired(path: string, label: string): string {
  const text = readTextFile(path, label);
  if (text === undefined)
    throw new InputError(`${label}: there is no file ${path}. Correct the path, or unset it.`);
  return text;
}
