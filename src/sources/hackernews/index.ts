import { z } from 'zod';
import { KEYWORD_TOPIC } from '../../settings/keywords.ts';
import { defineSource } from '../define.ts';
import { HACKERNEWS_SETTINGS } from './settings.ts';

export const hackernews = defineSource({
  name: 'hackernews',
  label: 'Hacker News',
  order: 4,
  settings: HACKERNEWS_SETTINGS,
  isImplied: (read) => read.isSet('MOODWIRE_KEYWORDS'),

  topicKeys: {
    hackernews: z
      .boolean('not true or false. Write it without quotation marks.')
      .optional()
      .describe('`false` keeps its keywords off Hacker News'),
  },
  follows: (topic) => Boolean(topic.keywords?.length) && topic.hackernews !== false,
  singleTopic: KEYWORD_TOPIC,

  configure: (topic, values) => ({
    keywords: topic.keywords ?? [],
    url: values.HACKERNEWS_API_URL,
  }),

  async create(subscriptions, deps) {
    const { createHackerNewsSources } = await import('./source.ts');
    return createHackerNewsSources(subscriptions, deps);
  },
});
