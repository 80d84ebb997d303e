import type { Budget } from '../domain/ports/budget.ts';
import type { SourceName } from '../domain/post.ts';
import type { Problem } from '../domain/problem.ts';
import type { Topic } from './topic.ts';

export interface Place {
  /** What relative paths start from. */
  folder: string;
  host: 'cli' | 'functions';
  /** Where `moodwire start` is to listen. */
  port?: number;
}

export interface Settings {
  topics: Topic[];
  /** What to poll: one entry for each topic and source. */
  subscriptions: Subscription[];
  /** Sources that the topics file names, but that lack their credentials. */
  skipped: { topic: string; source: SourceName }[];
  schedule: string;
  hub?: HubSettings;
  scorer: PluginSettings;
  /** Those of all paid services, in use or not. */
  budgets: Budget[];
  tables: TablesSettings;
  retentionDays?: number;
  apiKey?: string;
  alerts: AlertSettings;
  /** What is allowed, but probably not what the user meant. */
  warnings: string[];
}

/** One topic on one source. It also holds whatever that source's `configure` returned. */
export interface Subscription {
  source: SourceName;
  topic: string;
  /** Why it cannot be polled, which every poll then reports. */
  problem?: Problem;
}

/** A scorer or a channel in use. It also holds whatever its `configure` returned. */
export interface PluginSettings {
  name: string;
  /** Why it cannot work, which every use then reports. */
  problem?: Problem;
}

export interface AlertSettings {
  channels: PluginSettings[];
  /** For the topics that set their own. */
  topics: Map<string, TopicAlerts>;
  /** What links to the dashboard start with. */
  dashboard: string;
  digestSchedule?: string;
  timeZone: string;
}

export interface TopicAlerts {
  sensitivity: 'low' | 'normal' | 'high';
  spike: boolean;
  negative: boolean;
  silent: boolean;
  blind: boolean;
  /** Where its alerts and its part of the digest go. Absent for every channel. */
  channels?: string[];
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

export type TablesSettings = { connectionString: string } | { url: string } | { folder: string };
