import type { SettingTable } from '../../settings/define.ts';
import { KEYWORD_SETTINGS } from '../../settings/keywords.ts';
import {
  checkedBy,
  findUrlFault,
  isLoopback,
  numberUpTo,
  serviceUrl,
} from '../../settings/values.ts';

export interface BlueskySubscription {
  topic: string;
  keywords: string[];
  /** Absent for any language. */
  language?: string;
  lookbackHours: number;
  streamUrl: string;
  apiUrl: string;
}

/** How far back Jetstream replays. */
export const REPLAY_HOURS = 36;

function findStreamFault(text: string): string | undefined {
  const url = URL.canParse(text) ? new URL(text) : undefined;
  if (!url || !/^wss?:$/.test(url.protocol))
    return 'not a WebSocket address. Give one that starts with wss://.';
  if (url.protocol === 'ws:' && !isLoopback(url))
    return 'plain ws is for loopback addresses only. Use wss.';
  return findUrlFault(url.href.replace(/^ws/, 'http'));
}

const streamUrl = checkedBy(findStreamFault).transform((url) =>
  new URL(url).href.replace(/(\/subscribe)?\/*$/, ''),
);

const hours = numberUpTo(
  REPLAY_HOURS,
  `not a number of hours from 0 to ${REPLAY_HOURS}, which is as far back as Bluesky replays.`,
);

export const BLUESKY_SETTINGS = {
  ...KEYWORD_SETTINGS,
  BLUESKY_LOOKBACK_HOURS: {
    schema: hours,
    default: '1',
    doc: `How far back a topic's first poll of [Bluesky](sources.md#bluesky) replays, up to ${REPLAY_HOURS}`,
  },
  BLUESKY_JETSTREAM_URL: {
    schema: streamUrl,
    default: 'wss://jetstream1.us-east.bsky.network',
    doc: 'Any Jetstream host. `/subscribe` is appended',
  },
  BLUESKY_API_URL: {
    schema: serviceUrl,
    default: 'https://public.api.bsky.app',
    doc: 'Where posts are looked up. `/xrpc/…` is appended',
  },
} satisfies SettingTable;
