import { z } from 'zod';
import type { Reader } from '../../settings/reader.ts';
import type { TwitterApiSettings, TwitterFeed } from '../../settings/types.ts';
import { secret, serviceUrl } from '../../settings/values.ts';

const OAUTH_KEYS = [
  'TWITTER_API_KEY',
  'TWITTER_API_SECRET',
  'TWITTER_ACCESS_TOKEN',
  'TWITTER_ACCESS_SECRET',
];

/** X searches seven days back; the hour to spare keeps a first poll inside them. */
const MAX_LOOKBACK_HOURS = 167;

const hours = z
  .string()
  .refine(
    (text) => /^\d+(\.\d+)?$/.test(text) && Number(text) <= MAX_LOOKBACK_HOURS,
    `not a number of hours that X can search. Use 0 to ${MAX_LOOKBACK_HOURS}.`,
  )
  .transform(Number);

export const TWITTER_KEYS = ['TWITTER_BEARER_TOKEN', ...OAUTH_KEYS];

export const mentionsTwitterKeys = (read: Reader): boolean => TWITTER_KEYS.some(read.text);

/** What all of X's feeds share, or nothing without credentials. */
export function readTwitter(read: Reader): Pick<TwitterFeed, 'api' | 'lookbackHours'> | undefined {
  const credentials = readCredentials(read);
  const url = read.parse('TWITTER_API_URL', serviceUrl) ?? 'https://api.x.com';
  const lookbackHours = read.parse('TWITTER_LOOKBACK_HOURS', hours) ?? 24;
  return credentials && { api: { url, credentials }, lookbackHours };
}

function readCredentials(read: Reader): TwitterApiSettings['credentials'] | undefined {
  const missing = OAUTH_KEYS.filter((name) => !read.text(name));
  if (missing.length > 0 && missing.length < OAUTH_KEYS.length) {
    read.faults.add(
      `${missing.join(', ')}: not set, though other OAuth keys are. Set all four, or none.`,
    );
  }

  const bearerToken = read.parse('TWITTER_BEARER_TOKEN', secret);
  if (bearerToken) return { bearerToken };
  const [apiKey, apiSecret, accessToken, accessSecret] = OAUTH_KEYS.map((name) =>
    read.parse(name, secret),
  );
  return apiKey && apiSecret && accessToken && accessSecret
    ? { apiKey, apiSecret, accessToken, accessSecret }
    : undefined;
}
