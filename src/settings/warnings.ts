import { closest, distance } from 'fastest-levenshtein';
import { excerpt } from '../domain/problem.ts';
import type { Environment } from './files/environment.ts';
import type { Settings } from './types.ts';

export const KNOWN = `DATA_SOURCE TOPIC TEST_TEXTS POLL_SCHEDULE RETENTION_DAYS SCORER
  TWITTER_BEARER_TOKEN TWITTER_API_KEY TWITTER_API_SECRET TWITTER_ACCESS_TOKEN TWITTER_ACCESS_SECRET TWITTER_API_URL
  TWITTER_QUERY TWITTER_LANGUAGE TWITTER_LOOKBACK_HOURS TWITTER_DAILY_POSTS MASTODON_SERVER MASTODON_TAGS MASTODON_TOKEN
  EVENTHUB_CONNECTION EVENTHUB_CONNECTION__fullyQualifiedNamespace EVENTHUB_NAME EVENTHUB_CONSUMER_GROUP
  EVENTHUB_TAIL_GROUP EVENTHUB_HOST_GROUP LANGUAGE_ENDPOINT LANGUAGE_KEY LANGUAGE_DAILY_RECORDS
  TABLES_CONNECTION TABLES_CONNECTION__tableServiceUri TABLES_CONNECTION__accountName
  MOODWIRE_TOPICS MOODWIRE_DATA MOODWIRE_API_KEY MOODWIRE_URL
  ALERT_SLACK_URL ALERT_TEAMS_URL ALERT_DISCORD_URL ALERT_WEBHOOK_URL ALERT_WEBHOOK_SECRET`.split(
  /\s+/,
);

/** No other program in the same shell is likely to use a name that starts like this. */
const OUR_PREFIX = /^(TWITTER|MASTODON|MOODWIRE)_/;

/** Names that Moodwire does not read, but that were probably meant for it. */
export function findMisspeltSettings(env: Environment): string[] {
  const capitals = KNOWN.map((name) => name.toUpperCase());
  return Object.keys(env).flatMap((name) => {
    if (KNOWN.includes(name) || !env[name]?.trim()) return [];
    const typed = name.toUpperCase().slice(0, 100);
    const nearest = closest(typed, capitals);
    const allowedEdits = nearest.length < 10 ? 1 : 2;
    const ignored = `${excerpt(name)} is not a setting, and is ignored.`;
    if (distance(typed, nearest) <= allowedEdits)
      return `${ignored} Did you mean ${KNOWN[capitals.indexOf(nearest)]}?`;
    return OUR_PREFIX.test(name) ? ignored : [];
  });
}

/** Settings that are spelt right, and that others leave with nothing to do. */
export function findUnusedSettings(
  env: Environment,
  settings: Settings,
  hasTopicsFile: boolean,
): string[] {
  const polls = (name: string): boolean =>
    settings.feeds.some((feed) => (feed.source === 'blocked' ? feed.name : feed.source) === name);
  const startingWith = (prefix: string): string[] =>
    KNOWN.filter((name) => name.startsWith(prefix));
  const rules = [
    {
      applies: hasTopicsFile,
      names: ['TOPIC', 'TWITTER_QUERY', 'TWITTER_LANGUAGE', 'MASTODON_TAGS'],
      why: 'the topics file is used instead',
    },
    {
      applies: !polls('twitter'),
      names: startingWith('TWITTER_'),
      why: 'X is not polled. That takes credentials, a query, and twitter in DATA_SOURCE if you set it',
    },
    {
      applies: !polls('mastodon'),
      names: startingWith('MASTODON_'),
      why: 'Mastodon is not polled. That takes hashtags, and mastodon in DATA_SOURCE',
    },
    {
      applies: polls('test'),
      names: ['TOPIC'],
      why: 'made-up posts are stored under the topic demo',
    },
    { applies: !polls('test'), names: ['TEST_TEXTS'], why: 'DATA_SOURCE is not test' },
    {
      applies: !settings.language,
      names: ['LANGUAGE_ENDPOINT', 'LANGUAGE_KEY'],
      why: 'the embedded scorer is in use. Text Analytics takes LANGUAGE_ENDPOINT, and no SCORER=embedded',
    },
    {
      applies: !settings.hub,
      names: [
        'EVENTHUB_NAME',
        'EVENTHUB_CONSUMER_GROUP',
        'EVENTHUB_TAIL_GROUP',
        'EVENTHUB_HOST_GROUP',
      ],
      why: 'EVENTHUB_CONNECTION is not set',
    },
    {
      applies: !('folder' in settings.tables),
      names: ['MOODWIRE_DATA'],
      why: 'the tables are in Table Storage',
    },
    {
      applies: !env.ALERT_WEBHOOK_URL,
      names: ['ALERT_WEBHOOK_SECRET'],
      why: 'ALERT_WEBHOOK_URL is not set',
    },
  ];

  const mentioned = new Set<string>();
  return rules.flatMap(({ applies, names, why }) => {
    const unused = names.filter((name) => applies && env[name]?.trim() && !mentioned.has(name));
    for (const name of unused) mentioned.add(name);
    return unused.length > 0 ? `${unused.join(', ')}: no effect, as ${why}.` : [];
  });
}
