import type { SourceName } from '../domain/post.ts';
import type { Problem } from '../domain/problem.ts';

export interface Place {
  /** What relative paths start from. */
  folder: string;
  host: 'cli' | 'functions';
  /** Where `moodwire start` is to listen. */
  port?: number;
}

export interface Settings {
  /** What to poll: one entry for each topic and source. */
  feeds: Feed[];
  /** Sources that the topics file names, but that lack their credentials. */
  skipped: { topic: string; source: 'twitter' }[];
  twitterDailyPosts: number;
  schedule: string;
  hub?: HubSettings;
  /** Absent when the embedded scorer serves. */
  language?: LanguageSettings;
  languageDailyRecords: number;
  tables: TablesSettings;
  retentionDays?: number;
  apiKey?: string;
  alerts: AlertSettings;
  /** What is allowed, but probably not what the user meant. */
  warnings: string[];
}

export interface AlertSettings {
  channels: ChannelSettings[];
  /** For the topics that set their own. */
  topics: Map<string, TopicAlerts>;
  /** What links to the dashboard start with. */
  dashboard: string;
}

export type ChannelSettings = { name: 'slack' | 'teams' | 'discord' | 'webhook' } & (
  | { url: string; secret?: Buffer }
  | { problem: Problem }
);

export interface TopicAlerts {
  sensitivity: 'low' | 'normal' | 'high';
  spike: boolean;
  negative: boolean;
  silent: boolean;
  blind: boolean;
}

export type Feed = TwitterFeed | MastodonFeed | TestFeed | BlockedFeed;

/** A feed that cannot be polled, and says why at every poll. */
export interface BlockedFeed {
  source: 'blocked';
  name: SourceName;
  topic: string;
  problem: Problem;
}

export interface TwitterFeed {
  source: 'twitter';
  topic: string;
  query: string;
  /** Absent for any language. */
  language?: string;
  lookbackHours: number;
  api: TwitterApiSettings;
}

export interface TwitterApiSettings {
  /** With no trailing slash; `/2/...` is appended. */
  url: string;
  credentials:
    | { bearerToken: string }
    | { apiKey: string; apiSecret: string; accessToken: string; accessSecret: string };
}

export interface MastodonFeed {
  source: 'mastodon';
  topic: string;
  tags: string[];
  /** Absent for any language. */
  language?: string;
  server: string;
  token?: string;
}

export interface TestFeed {
  source: 'test';
  topic: string;
  /** The user's own lines. Absent for the demo. */
  texts?: string[];
}

export interface HubSettings {
  connection: { connectionString: string } | { namespace: string };
  /** A connection string's `EntityPath` has already overridden this. */
  name: string;
  consumerGroup: string;
  tailGroup: string;
  /** The group that a deployed app reads. While there is one, no command reads that group or scores the hub's events. */
  hostGroup?: string;
}

export interface LanguageSettings {
  endpoint: string;
  /** Absent for Entra sign-in. */
  key?: string;
}

export type TablesSettings = { connectionString: string } | { url: string } | { folder: string };
