import { toLanguageFilter } from '../../settings/topic.ts';
import { defineSource } from '../define.ts';
import { FEED_SETTINGS, feedList, listFeeds, MAX_FEEDS } from './settings.ts';

export const feed = defineSource({
  name: 'feed',
  label: 'Feeds',
  order: 5,
  settings: FEED_SETTINGS,

  topicKeys: {
    feeds: feedList
      .optional()
      .describe(
        `Up to ${MAX_FEEDS} [feeds](sources.md#feeds): each an address, or a \`url\` with \`keywordsOnly\``,
      ),
  },
  follows: (topic) => topic.feeds !== undefined,
  singleTopic: {
    setting: 'MOODWIRE_FEEDS',
    describe: ({ MOODWIRE_FEEDS: feeds = [] }) => ({ keys: { feeds } }),
  },
  isImplied: (read) => read.isSet('MOODWIRE_FEEDS'),

  configure: (topic) => ({
    feeds: listFeeds(topic.feeds ?? []),
    keywords: topic.keywords ?? [],
    language: toLanguageFilter(topic.language),
  }),

  async create(subscriptions, deps) {
    const { feedSource } = await import('./source.ts');
    return subscriptions.map((subscription) => feedSource(subscription, deps));
  },
});
