import { existsSync } from 'node:fs';
import { InputError } from '../pipeline/problem.ts';
import { resolvePath } from './path.ts';
import { nameFromQuery, query } from './query.ts';
import { type Reader, unresolvedProblem } from './reader.ts';
import { parseTestTexts } from './test-texts.ts';
import { readTextFile } from './text-file.ts';
import { DEFAULT_LANGUAGE, DEMO_TOPIC, languageCode, type Topic, topicName } from './topic.ts';
import { parseTopics } from './topics-file.ts';
import { mentionsTwitterKeys, readTwitter, TWITTER_KEYS } from './twitter.ts';
import type { Feed, Place, Settings, TestFeed } from './types.ts';
import { oneOf } from './values.ts';

/** `listed` are the topics file's topics, if there is one. */
export function readFeeds(
  read: Reader,
  listed: Topic[] | undefined,
  { folder, host }: Place,
): Pick<Settings, 'feeds' | 'skipped'> {
  const source = read.parse('DATA_SOURCE', oneOf('twitter', 'test'));
  // A new role takes minutes to work. Until then the app must still load, and go on scoring what is in the hub.
  const unresolved = host === 'functions' ? read.unresolved(...TWITTER_KEYS) : [];
  const twitter = unresolved.length > 0 ? undefined : readTwitter(read);
  if (source === 'test') return { feeds: [readTestFeed(read, folder)], skipped: [] };

  const wantsTwitter = source === 'twitter' || mentionsTwitterKeys(read);
  if (wantsTwitter && !listed && !mentionsTwitterKeys(read)) {
    read.faults.add('DATA_SOURCE: twitter needs credentials. Set TWITTER_BEARER_TOKEN, or the four OAuth 1.0a keys.');
  }

  const feeds: Feed[] = [];
  const skipped: Settings['skipped'] = [];
  for (const { name, language, twitter: query } of listed ?? (wantsTwitter ? [readTopic(read)] : [])) {
    if (!query) continue;
    if (unresolved.length > 0)
      feeds.push({ source: 'blocked', name: 'twitter', topic: name, problem: unresolvedProblem(unresolved) });
    else if (twitter)
      feeds.push({ source: 'twitter', topic: name, query, ...(language !== 'any' && { language }), ...twitter });
    else skipped.push({ topic: name, source: 'twitter' });
  }
  return { feeds: feeds.length > 0 ? feeds : [readTestFeed(read, folder)], skipped };
}

/** The one topic that there is without a topics file. */
function readTopic(read: Reader): Topic {
  const twitter = read.parse('TWITTER_QUERY', query) ?? '#Azure';
  return {
    name: read.parse('TOPIC', topicName) ?? topicName.safeParse(nameFromQuery(twitter)).data ?? 'main',
    language: read.parse('TWITTER_LANGUAGE', languageCode) ?? DEFAULT_LANGUAGE,
    twitter,
  };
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
    named && read.faults.attempt(() => parseTestTexts(readRequired(resolvePath(folder, named), label), label));
  return { source: 'test', topic: DEMO_TOPIC, ...(texts && { texts }) };
}

function readRequired(path: string, label: string): string {
  const text = readTextFile(path, label);
  if (text === undefined) throw new InputError(`${label}: there is no file ${path}. Correct the path, or unset it.`);
  return text;
}
