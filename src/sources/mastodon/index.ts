import { slugify, toLanguageFilter } from '../../settings/topic.ts';
import { defineSource } from '../define.ts';
import { MASTODON_SETTINGS, MAX_TAGS, tagList } from './settings.ts';

export const mastodon = defineSource({
  name: 'mastodon',
  label: 'Mastodon',
  order: 2,
  settings: MASTODON_SETTINGS,

  topicKeys: {
    mastodon: tagList('["azure", "dotnet"]')
      .optional()
      .describe(`A list of up to ${MAX_TAGS} hashtags, with or without \`#\``),
  },
  follows: (topic) => topic.mastodon !== undefined,
  singleTopic: {
    setting: 'MASTODON_TAGS',
    describe: ({ MASTODON_TAGS: tags = [] }) => ({
      keys: { mastodon: tags },
      name: slugify(tags[0] ?? ''),
    }),
    example: { mastodon: ['azure'] },
  },

  configure: (topic, values) => ({
    tags: topic.mastodon ?? [],
    language: toLanguageFilter(topic.language),
    server: values.MASTODON_SERVER,
    token: values.MASTODON_TOKEN,
  }),

  async create(subscriptions, deps) {
    const { mastodonSource } = await import('./source.ts');
    return subscriptions.map((subscription) => mastodonSource(subscription, deps));
  },
});
