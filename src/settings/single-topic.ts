import { readTags } from '../sources/mastodon/settings.ts';
import { nameFromQuery, query } from './query.ts';
import type { Reader } from './reader.ts';
import { DEFAULT_LANGUAGE, languageCode, type Topic, topicName } from './topic.ts';

const EXAMPLE = { name: 'azure', query: '#Azure' };

const QUERY_SETTINGS: Record<string, string> = {
  twitter: 'TWITTER_QUERY',
  mastodon: 'MASTODON_TAGS',
};

/** The one topic that there is without a topics file, on those of the `wanted` sources that it has a query for. */
export function readSingleTopic(
  read: Reader,
  wanted: string[],
): { topics: Topic[]; warnings: string[] } {
  if (wanted.length === 0) return { topics: [], warnings: [] };

  const twitter = read.parse('TWITTER_QUERY', query);
  const tags = readTags(read);
  const queries: Record<string, string | undefined> = {
    twitter,
    mastodon: read.text('MASTODON_TAGS') && `#${tags[0]}`,
  };
  const isGiven = (source: string): boolean =>
    read.text(QUERY_SETTINGS[source] ?? '') !== undefined;
  const missing = wanted.filter((source) => !isGiven(source));

  // The example's posts must never be bought for, or filed under, a topic that is about something else.
  const useExample = Object.values(queries).every(
    (text) => !text || nameFromQuery(text) === EXAMPLE.name,
  );
  const warnings = missing.map((source) =>
    useExample
      ? `${QUERY_SETTINGS[source]} is not set, so Moodwire follows the example, ${EXAMPLE.query}, on ${source}.`
      : `${QUERY_SETTINGS[source]} is not set, so nothing is read from ${source}.`,
  );
  if (!useExample && missing.length === wanted.length && read.text('DATA_SOURCE')) {
    const source = wanted[0] ?? '';
    read.faults.add(
      `${QUERY_SETTINGS[source]}: not set, though DATA_SOURCE is ${source}. Set it, or change DATA_SOURCE.`,
    );
  }

  const naming = wanted.includes('twitter') && twitter ? twitter : queries.mastodon;
  const derivedName = topicName.safeParse(nameFromQuery(naming ?? EXAMPLE.query)).data;
  const topic = {
    name: read.parse('TOPIC', topicName) ?? derivedName ?? 'main',
    language: read.parse('TWITTER_LANGUAGE', languageCode) ?? DEFAULT_LANGUAGE,
    twitter: twitter ?? (useExample ? EXAMPLE.query : undefined),
    mastodon: useExample || isGiven('mastodon') ? tags : undefined,
  };
  return { topics: [topic], warnings };
}
