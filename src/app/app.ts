import type { TokenCredential } from '@azure/identity';
import { alerting } from '../alerts/alerting.ts';
import { type Channel, channelFor } from '../channels/channels.ts';
import type { Context } from '../domain/context.ts';
import type { Scorer } from '../domain/ports/scorer.ts';
import type { Source } from '../domain/ports/source.ts';
import type { Store } from '../domain/ports/store.ts';
import { eventFormat } from '../hub/format.ts';
import { applyRetention } from '../pipeline/deletion/retention.ts';
import { postAllowance } from '../pipeline/limits/budget.ts';
import type { Feed, HubSettings, Settings, TablesSettings } from '../settings/types.ts';
import { blockedSource } from '../sources/blocked.ts';
import { demoSource } from '../sources/demo/demo.ts';
import { ownTextsSource } from '../sources/demo/own-texts.ts';
import { compliance } from '../sources/twitter/compliance.ts';
import { tableStore } from '../storage/store.ts';
import { connectTables } from '../storage/table/connect.ts';
import { fingerprint } from '../util/fingerprint.ts';
import type { Log } from '../util/log.ts';
import type { Clock } from '../util/time.ts';

// An SDK is imported when the settings call for it, which keeps start-up quick.

export interface App extends Context {
  settings: Settings;
  credential: TokenCredential;
  channels: Channel[];
  /** How to reach the embedded store while it runs. */
  embeddedStore?: string;
  close(): Promise<void>;
}

/** Builds the parts from the settings. A test may bring any of them itself. */
export async function createApp(
  settings: Settings,
  given: Partial<App> & { log: Log },
): Promise<App> {
  const { credential = createEntraCredential(), clock = Date.now } = given;
  const scorer = given.scorer ?? (await createScorer(settings, credential, clock));
  const hub =
    settings.hub &&
    (await import('../hub/publisher.ts')).eventHubPublisher(settings.hub, { credential });
  const tables = given.store
    ? { store: given.store }
    : await openTables(settings.tables, credential);
  const parts = { settings, scorer, clock, store: tables.store };
  const channels = settings.alerts.channels.map((channel) => channelFor(channel, clock));
  const x = settings.feeds.find((feed) => feed.source === 'twitter');

  return {
    ...parts,
    sources: await Promise.all(settings.feeds.map((feed) => createSource(feed, parts))),
    hub,
    channels,
    tasks: [alerting(settings.alerts, channels), applyRetention, ...(x ? [compliance(x.api)] : [])],
    retentionDays: settings.retentionDays,
    format: eventFormat,
    dailyRecords: settings.languageDailyRecords,
    paidButUnsaved: { pages: new Map(), outcomes: new Map() },
    credential,
    embeddedStore: tables.embedded?.connectionString,
    async close() {
      await hub?.close();
      await tables.embedded?.close();
    },
    ...given,
  };
}

async function createSource(
  feed: Feed,
  { settings, scorer, clock, store }: Pick<App, 'settings' | 'scorer' | 'clock' | 'store'>,
): Promise<Source> {
  switch (feed.source) {
    case 'twitter': {
      const topics = settings.feeds
        .filter(({ source }) => source === 'twitter')
        .map(({ topic }) => topic);
      const allowance = postAllowance(
        { store, clock },
        { daily: settings.twitterDailyPosts, topics },
        feed.topic,
      );
      return (await import('../sources/twitter/source.ts')).twitterSource(feed, {
        allowance,
        clock,
        retentionDays: settings.retentionDays,
      });
    }
    case 'mastodon':
      return (await import('../sources/mastodon/source.ts')).mastodonSource(feed, { clock });
    case 'blocked':
      return blockedSource(feed);
    case 'test':
      if (feed.texts) return ownTextsSource(feed.topic, feed.texts, clock);
      return demoSource(feed.topic, { paid: scorer.cost !== undefined, clock });
  }
}

export async function createScorer(
  settings: Settings,
  credential: TokenCredential,
  clock: Clock,
): Promise<Scorer> {
  return settings.language
    ? (await import('../scorers/azure/scorer.ts')).azureScorer(settings.language, {
        credential,
        clock,
      })
    : (await import('../scorers/embedded/scorer.ts')).embeddedScorer();
}

async function openTables(
  tables: TablesSettings,
  credential: TokenCredential,
): Promise<{ store: Store; embedded?: { connectionString: string; close(): Promise<void> } }> {
  if (!('folder' in tables)) return { store: tableStore(connectTables({ ...tables, credential })) };
  const embedded = await (await import('../storage/embedded/connect.ts')).openEmbeddedStore(
    tables.folder,
  );
  return {
    store: tableStore(connectTables({ connectionString: embedded.connectionString })),
    embedded,
  };
}

/** Looks for an Entra sign-in only when a service without a key first needs one. */
export function createEntraCredential(): TokenCredential {
  let credential: Promise<TokenCredential> | undefined;
  return {
    async getToken(scopes, options) {
      credential ??= import('@azure/identity').then(
        (identity) => new identity.DefaultAzureCredential(),
      );
      return (await credential).getToken(scopes, options);
    },
  };
}

/** Names a hub and consumer group, whose checkpoints mean nothing anywhere else. */
export function identifyStream({ connection, name, consumerGroup }: HubSettings): string {
  const host =
    'namespace' in connection
      ? connection.namespace
      : /sb:\/\/([^/;]+)/i.exec(connection.connectionString)?.[1];
  return fingerprint(host?.toLowerCase(), name.toLowerCase(), consumerGroup.toLowerCase()).slice(
    0,
    12,
  );
}
