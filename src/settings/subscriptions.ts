import type { SourcePlugin } from '../sources/define.ts';
import { subscribeToDemo } from '../sources/demo/index.ts';
import { SOURCES } from '../sources/registry.ts';
import { POLLING_SETTINGS } from './general.ts';
import { EXCLUSION_SETTINGS } from './keywords.ts';
import type { Reader } from './reader.ts';
import { readSingleTopic } from './single-topic.ts';
import type { Topic } from './topic.ts';
import type { Settings, Subscription } from './types.ts';

type Following = Pick<Settings, 'topics' | 'subscriptions' | 'skipped' | 'warnings'>;

/** Pairs topics with sources. `listed` are the topics file's topics, if there is one. */
export function readSubscriptions(read: Reader, listed: Topic[] | undefined): Following {
  const chosen = read.value('DATA_SOURCE', POLLING_SETTINGS.DATA_SOURCE);
  for (const source of SOURCES) {
    read.values(source.settings);
    source.checkSettings?.(read);
  }
  const { MOODWIRE_EXCLUDE: excluded = [] } = read.values(EXCLUSION_SETTINGS);
  if (chosen?.includes('test')) {
    return { topics: [], subscriptions: [subscribeToDemo(read)], skipped: [], warnings: [] };
  }

  const wanted = SOURCES.filter((source) => {
    if (chosen) return chosen.includes(source.name);
    return listed !== undefined || source.isImplied?.(read);
  });
  if (!listed) for (const source of wanted) requireCredentials(read, source);
  const { topics: given, warnings } = listed
    ? { topics: listed, warnings: [] }
    : readSingleTopic(read, wanted);

  const topics = given.map((topic) => ({
    ...topic,
    exclude: [...excluded, ...(topic.exclude ?? [])],
  }));

  const following: Following = { topics, subscriptions: [], skipped: [], warnings };
  for (const topic of topics) {
    for (const source of wanted.filter((one) => one.follows(topic))) {
      if (lacksCredentials(read, source)) {
        following.skipped.push({ topic: topic.name, source: source.name });
      } else {
        following.subscriptions.push(subscribe(read, source, topic));
      }
    }
  }
  if (following.subscriptions.length === 0) following.subscriptions.push(subscribeToDemo(read));
  return following;
}

const lacksCredentials = (read: Reader, { credentials }: SourcePlugin): boolean =>
  credentials !== undefined && !credentials.forms.flat().some(read.isSet);

function requireCredentials(read: Reader, source: SourcePlugin): void {
  if (!lacksCredentials(read, source)) return;
  read.errors.add(`DATA_SOURCE: ${source.name} needs credentials. ${source.credentials?.cure}`);
}

function subscribe(read: Reader, source: SourcePlugin, topic: Topic): Subscription {
  const identity = { source: source.name, topic: topic.name };
  const problem = read.findUnresolved(source.settings);
  if (problem) return { ...identity, problem };
  return { ...identity, ...source.configure(topic, read.values(source.settings)) };
}
