import type { TokenCredential } from '@azure/identity';
import { createAlertTasks } from '../alerts/tasks.ts';
import { createEntraCredential } from '../azure/credential.ts';
import type { Channel } from '../channels/define.ts';
import type { Context } from '../domain/context.ts';
import type { Store } from '../domain/ports/store.ts';
import { eventFormat } from '../hub/format.ts';
import { retentionTask } from '../pipeline/deletion/retention.ts';
import type { HubSettings, Settings, TablesSettings } from '../settings/types.ts';
import { tableStore } from '../storage/store.ts';
import { connectTables } from '../storage/table/connect.ts';
import type { Log } from '../util/log.ts';
import {
  createChannel,
  createScorer,
  createSources,
  createSourceTasks,
  findScorerBudget,
} from './plugins.ts';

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
  const { retentionDays } = settings;
  const scorer = given.scorer ?? (await createScorer(settings.scorer, { credential, clock }));
  const hub = settings.hub && (await openHub(settings.hub, credential));
  const { store, embedded } = given.store
    ? { store: given.store, embedded: undefined }
    : await openTables(settings.tables, credential);
  const channels = settings.alerts.channels.map((channel) => createChannel(channel, clock));

  return {
    settings,
    sources: await createSources(settings, { clock, store, retentionDays }),
    hub,
    format: eventFormat,
    scorer,
    scorerBudget: findScorerBudget(settings),
    store,
    retentionDays,
    channels,
    tasks: [
      ...createAlertTasks(settings.alerts, channels),
      retentionTask,
      ...(await createSourceTasks(settings)),
    ],
    paidButUnsaved: { pages: new Map(), outcomes: new Map() },
    clock,
    credential,
    embeddedStore: embedded?.connectionString,
    async close() {
      await hub?.close();
      await embedded?.close();
    },
    ...given,
  };
}

async function openHub(settings: HubSettings, credential: TokenCredential) {
  const { eventHubPublisher } = await import('../hub/publisher.ts');
  return eventHubPublisher(settings, { credential });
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
