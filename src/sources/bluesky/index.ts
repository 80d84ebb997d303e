import { z } from 'zod';
import { KEYWORD_TOPIC } from '../../settings/keywords.ts';
import { toLanguageFilter } from '../../settings/topic.ts';
import { defineSource } from '../define.ts';
import { BLUESKY_SETTINGS } from './settings.ts';

export const bluesky = defineSource({
  name: 'bluesky',
  label: 'Bluesky',
  order: 3,
  settings: BLUESKY_SETTINGS,
  isImplied: (read) => read.isSet('MOODWIRE_KEYWORDS'),

  topicKeys: {
    bluesky: z
      .boolean('not true or false. Put the words to follow in "keywords".')
      .optional()
      .describe("`false` keeps the topic's `keywords` off Bluesky"),
  },
  follows: (topic) => topic.keywords !== undefined && topic.bluesky !== false,
  singleTopic: KEYWORD_TOPIC,

  configure: (topic, values) => ({
    keywords: topic.keywords ?? [],
    language: toLanguageFilter(topic.language),
    lookbackHours: values.BLUESKY_LOOKBACK_HOURS,
    streamUrl: values.BLUESKY_JETSTREAM_URL,
    apiUrl: values.BLUESKY_API_URL,
  }),

  async create(subscriptions, deps) {
    const { createBlueskySources } = await import('./source.ts');
    return createBlueskySources(subscriptions, deps);
  },

  async createTasks([first]) {
    const { createDeletionTask } = await import('./deletions.ts');
    return first ? [createDeletionTask(first.apiUrl)] : [];
  },
});
