import { z } from 'zod';
import type { SettingTable } from '../../settings/define.ts';

export interface Feed {
  /** May be a secret. */
  url: string;
  /** Its place in the user's list, from 1. */
  number: number;
  keywordsOnly: boolean;
}

export interface FeedSubscription {
  topic: string;
  feeds: Feed[];
  keywords: string[];
  /** Absent for any language. */
  language?: string;
}

export const MAX_FEEDS = 50;
const LIST_FAULT = `not a list of 1 to ${MAX_FEEDS} feeds.`;
const ADDRESS_FAULT = 'has an entry that is no web address. Start each with https:// or http://.';

const address = z
  .string(ADDRESS_FAULT)
  .trim()
  .refine((text) => /^https?:\/\/\S+$/i.test(text) && URL.canParse(text), ADDRESS_FAULT);

const entry = z.union(
  [address, z.strictObject({ url: address, keywordsOnly: z.boolean().optional() })],
  'not a feed. Give its address, or { "url": "https://…", "keywordsOnly": true }.',
);

export const feedList = z.array(entry, LIST_FAULT).min(1, LIST_FAULT).max(MAX_FEEDS, LIST_FAULT);

// An address may hold a comma, so a comma separates two only before a space or the next `http`.
const addresses = z
  .string()
  .transform((text) => text.split(/,?\s+|,(?=https?:\/\/)/).filter(Boolean))
  .pipe(z.array(address).max(MAX_FEEDS, LIST_FAULT));

export const FEED_SETTINGS = {
  MOODWIRE_FEEDS: {
    schema: addresses,
    doc: `Addresses of up to ${MAX_FEEDS} [RSS, Atom or JSON feeds](sources.md#feeds), with spaces between`,
    secret: true,
    replacedByTopicsFile: true,
  },
} satisfies SettingTable;

/** A feed that is listed twice is read once, and whole if either entry asks for that. */
export function listFeeds(entries: z.output<typeof feedList>): Feed[] {
  const feeds = new Map<string, Feed>();
  for (const [index, given] of entries.entries()) {
    const { url: spelling, keywordsOnly = false } =
      typeof given === 'string' ? { url: given } : given;
    const url = new URL(spelling).href.replace(/#.*/, '');
    const feed = feeds.get(url) ?? { url, number: index + 1, keywordsOnly };
    feeds.set(url, { ...feed, keywordsOnly: feed.keywordsOnly && keywordsOnly });
  }
  return [...feeds.values()];
}

/** All that is ever shown of a feed's address. */
export const nameFeed = ({ url, number }: Feed): string =>
  `Feed ${number} (${new URL(url).hostname})`;
