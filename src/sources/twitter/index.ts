import { cursorKey } from '../../domain/ports/source.ts';
import { toLanguageFilter } from '../../settings/topic.ts';
import { defineSource } from '../define.ts';
import { POST_METER } from './meter.ts';
import { nameFromQuery, query } from './query-setting.ts';
import { checkOAuthKeys, OAUTH_KEYS, TWITTER_SETTINGS, toApiSettings } from './settings.ts';

const CREDENTIAL_FORMS = [['TWITTER_BEARER_TOKEN'], OAUTH_KEYS];

export const twitter = defineSource({
  name: 'twitter',
  label: 'X',
  order: 1,
  settings: TWITTER_SETTINGS,
  meter: POST_METER,
  credentials: {
    forms: CREDENTIAL_FORMS,
    cure: 'Set TWITTER_BEARER_TOKEN, or the four OAuth 1.0a keys.',
  },
  isImplied: (read) => CREDENTIAL_FORMS.flat().some(read.isSet),
  checkSettings: checkOAuthKeys,

  topicKeys: { twitter: query.optional().describe('An X search') },
  follows: (topic) => topic.twitter !== undefined,
  singleTopic: {
    setting: 'TWITTER_QUERY',
    describe: ({ TWITTER_QUERY = '' }) => ({
      keys: { twitter: TWITTER_QUERY },
      name: nameFromQuery(TWITTER_QUERY),
    }),
    example: { twitter: '#Azure' },
  },

  configure: (topic, values) => ({
    query: topic.twitter ?? '',
    language: toLanguageFilter(topic.language ?? values.TWITTER_LANGUAGE),
    exclude: topic.exclude,
    excludeAuthors: topic.excludeAuthors,
    lookbackHours: values.TWITTER_LOOKBACK_HOURS,
    sampling: values.TWITTER_SAMPLING,
    api: toApiSettings(values),
  }),

  async create(subscriptions, deps) {
    const { twitterSource } = await import('./source.ts');
    const { createAllowance } = await import('./allowance.ts');
    const { createShares } = await import('./sampling/shares.ts');
    const daily = deps.budget?.daily ?? 0;
    const topics = subscriptions.map(({ topic }) => topic);
    const { loadShare, loadDemand } = createShares(deps, daily, topics);
    return subscriptions.map((subscription) => {
      const { topic, sampling } = subscription;
      const budget = { daily, topics, ...(sampling === 'auto' && { loadDemand }) };
      const key = cursorKey({ topic, name: 'twitter' });
      return twitterSource(subscription, {
        allowance: createAllowance(deps, budget, topic),
        budget: { daily, loadShare: () => loadShare(topic) },
        loadSuspicion: async () => (await deps.store.detectors.get(key))?.suspicion,
        loadProblem: async () => (await deps.store.cursors.get(key))?.problem,
        clock: deps.clock,
        retentionDays: deps.retentionDays,
      });
    });
  },

  async createTasks([first]) {
    const { createComplianceTask } = await import('./compliance.ts');
    return first ? [createComplianceTask(first.api)] : [];
  },
});
