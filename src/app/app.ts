import type { TokenCredential } from '@azure/identity';
import { createAlertTasks } from '../alerts/tasks.ts';
import { createEntraCredential } from '../azure/credential.ts';
import type { Channel } from '../channels/define.ts';
import { createDigestTask } from '../digest/task.ts';
import type { Context } from '../domain/context.ts';
import type { Store } from '../domain/ports/store.ts';
import { eventFormat } from '../hub/format.ts';
import { retentionTask } from '../pipeline/deletion/retention.ts';
import { themesTask } from '../pipeline/rollups/refresh-themes.ts';
import { buildThemeRules } from '../settings/themes.ts';
import type { HubSettings, Settings, TablesSettings } from '../settings/types.ts';
import { tableStore } from '../storage/store.ts';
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
  close(): Promise<void>;
}

/** Builds the parts from the settings. A host or a test may bring any of them itself. */
export async function createApp(
  settings: Settings,
  given: Partial<App> & { log: Log },
): Promise<App> {
  const { credential = createEntraCredential(), clock = Date.now } = given;
  const { retentionDays } = settings;
  const scorer = given.scorer ?? (await createScorer(settings.scorer, { credential, clock }));
  const hub = settings.hub && (await openHub(settings.hub, credential));
  const store = given.store ?? (await connectStore(settings.tables, credential));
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
    themeRules: buildThemeRules(settings.topics),
    timeZone: settings.alerts.timeZone,
    channels,
    tasks: [
      ...createAlertTasks(settings.alerts, channels),
      retentionTask,
      themesTask,
      createDigestTask(settings, channels),
      ...(await createSourceTasks(settings)),
    ],
    paidButUnsaved: { pages: new Map(), outcomes: new Map() },
    clock,
    credential,
    close: async () => hub?.close(),
    ...given,
  };
}

async function openHub(settings: HubSettings, credential: TokenCredential) {
  const { eventHubPublisher } = await import('../hub/publisher.ts');
  return eventHubPublisher(settings, { credential });
}

async function connectStore(tables: TablesSettings, credential: TokenCredential): Promise<Store> {
  if ('folder' in tables) throw new Error('The embedded store is for its host to open.');
  const { connectTables } = await import('../storage/table/connect.ts');
  return tableStore(connectTables({ ...tables, credential }));
}
