import type { SettingTable } from '../../settings/define.ts';
import { KEYWORD_SETTINGS } from '../../settings/keywords.ts';
import { serviceUrl } from '../../settings/values.ts';

export interface HackerNewsSubscription {
  topic: string;
  keywords: string[];
  /** With no trailing slash; `/api/v1/...` is appended. */
  url: string;
}

export const HACKERNEWS_SETTINGS = {
  ...KEYWORD_SETTINGS,
  HACKERNEWS_API_URL: {
    schema: serviceUrl,
    default: 'https://hn.algolia.com',
    doc: 'A proxy or test server for the search of [Hacker News](sources.md#hacker-news), without `/api/v1`',
  },
} satisfies SettingTable;
