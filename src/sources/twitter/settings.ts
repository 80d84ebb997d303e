import type { SettingTable, Values } from '../../settings/define.ts';
import type { Reader } from '../../settings/reader.ts';
import { DEFAULT_LANGUAGE, languageCode } from '../../settings/topic.ts';
import { numberUpTo, oneOf, secret, serviceUrl, wholeNumber } from '../../settings/values.ts';
import { query } from './query-setting.ts';

export interface TwitterSubscription {
  topic: string;
  query: string;
  /** Absent for any language. */
  language?: string;
  exclude?: string[];
  excludeAuthors?: string[];
  lookbackHours: number;
  sampling: 'auto' | 'off';
  api: TwitterApiSettings;
}

export interface TwitterApiSettings {
  /** With no trailing slash; `/2/...` is appended. */
  url: string;
  credentials:
    | { bearerToken: string }
    | { apiKey: string; apiSecret: string; accessToken: string; accessSecret: string };
}

/** X searches seven days back; the hour to spare keeps a first poll inside them. */
const MAX_LOOKBACK_HOURS = 167;

const hours = numberUpTo(
  MAX_LOOKBACK_HOURS,
  `not a number of hours that X can search. Use 0 to ${MAX_LOOKBACK_HOURS}.`,
);

const key = { schema: secret, secret: true };

export const TWITTER_SETTINGS = {
  TWITTER_BEARER_TOKEN: {
    ...key,
    doc: 'App-only [sign-in to X](x.md). Used in preference to OAuth keys set in the same place',
  },
  TWITTER_API_KEY: { ...key, doc: 'OAuth 1.0a sign-in. Set all four of its keys, or none' },
  TWITTER_API_SECRET: { ...key, doc: 'The second OAuth key' },
  TWITTER_ACCESS_TOKEN: { ...key, doc: 'The third' },
  TWITTER_ACCESS_SECRET: { ...key, doc: 'The fourth' },
  TWITTER_QUERY: {
    schema: query,
    whenUnset: '[`#Azure`](#the-example-topic)',
    doc: 'An X search. Retweets are left out, and `doctor` names [common mistakes](x.md#mistakes-in-a-query)',
    keepsHash: true,
    replacedByTopicsFile: true,
  },
  TWITTER_LANGUAGE: {
    schema: languageCode,
    default: DEFAULT_LANGUAGE,
    doc: 'A language code, or `any`. It is sent as X spells it (`he` as `iw`)',
    replacedByTopicsFile: true,
  },
  TWITTER_LOOKBACK_HOURS: {
    schema: hours,
    default: '24',
    doc: `How far back a topic's first poll reads, 0 to ${MAX_LOOKBACK_HOURS}`,
  },
  TWITTER_DAILY_POSTS: {
    schema: wholeNumber,
    default: '1000',
    doc: 'The most posts bought in a UTC day, over all topics. A count costs one. May be 0',
  },
  TWITTER_SAMPLING: {
    schema: oneOf(['auto', 'off']),
    default: 'auto',
    doc: '`auto` [counts and samples](x.md#sampling) a topic that has more posts than its budget. `off` reads newest first, and owes the rest',
  },
  TWITTER_API_URL: {
    schema: serviceUrl,
    default: 'https://api.x.com',
    doc: 'A proxy or test server, without `/2`',
  },
} satisfies SettingTable;

export const OAUTH_KEYS = [
  'TWITTER_API_KEY',
  'TWITTER_API_SECRET',
  'TWITTER_ACCESS_TOKEN',
  'TWITTER_ACCESS_SECRET',
];

export function checkOAuthKeys(read: Reader): void {
  const missing = OAUTH_KEYS.filter((name) => !read.isSet(name));
  if (missing.length === 0 || missing.length === OAUTH_KEYS.length) return;
  read.errors.add(
    `${missing.join(', ')}: not set, though other OAuth keys are. Set all four, or none.`,
  );
}

/** A key can be missing only when the settings are about to be refused. */
export function toApiSettings(values: Values<typeof TWITTER_SETTINGS>): TwitterApiSettings {
  const { TWITTER_API_URL: url, TWITTER_BEARER_TOKEN: bearerToken } = values;
  if (bearerToken) return { url, credentials: { bearerToken } };
  const credentials = {
    apiKey: values.TWITTER_API_KEY ?? '',
    apiSecret: values.TWITTER_API_SECRET ?? '',
    accessToken: values.TWITTER_ACCESS_TOKEN ?? '',
    accessSecret: values.TWITTER_ACCESS_SECRET ?? '',
  };
  return { url, credentials };
}
