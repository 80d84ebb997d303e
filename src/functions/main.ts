import {
  type EventHubFunctionOptions,
  type HttpFunctionOptions,
  app as host,
} from '@azure/functions';
import type { Hono } from 'hono';
import { type App, createApp } from '../app/app.ts';
import type { ExportLimits } from '../http/bounded-download.ts';
import { dataRoutes, openRoutes } from '../http/routes.ts';
import { identifyStream } from '../hub/settings.ts';
import { consume } from '../pipeline/ingest/consume.ts';
import { poll } from '../pipeline/ingest/poll.ts';
import { upkeep } from '../pipeline/upkeep.ts';
import { readEnvironment } from '../settings/files/environment.ts';
import { parseSettings } from '../settings/settings.ts';
import { limitHeapGrowth } from '../util/heap.ts';
import { MINUTE, SECOND } from '../util/time.ts';
import { forwardRequest } from './forward.ts';
import { checkHostSettings } from './host-settings.ts';
import { toBatch } from './hub-batch.ts';
import { invoker } from './invocation.ts';

// Half of host.json's `functionTimeout`, which would restart the process under every other invocation too.
const TIME_TO_WORK = 5 * MINUTE;

// The library reads a response into memory however slow the client is, and cannot cut one off or tell that the client
// has left. An instance may have 512 MB, and the host gives up on a request after 230 seconds.
const EXPORT_LIMITS: ExportLimits = { posts: 100_000, megabytes: 50, seconds: 120 };

limitHeapGrowth();

const folder = process.cwd();
checkHostSettings(folder, process.env);
const settings = parseSettings(readEnvironment(folder, process.env), { folder, host: 'functions' });
const invoke = invoker((log) => {
  for (const message of settings.warnings) log.warn('settings', { message });
  return createApp(settings, { log });
});

host.timer('poll', {
  schedule: settings.schedule,
  handler: (_, context) =>
    invoke(
      context,
      async (app) => void (await poll(app, { stop: AbortSignal.timeout(TIME_TO_WORK) })),
    ),
});

host.timer('upkeep', {
  schedule: '30 * * * * *',
  handler: (_, context) =>
    invoke(
      context,
      async (app) => void (await upkeep(app, { stop: AbortSignal.timeout(TIME_TO_WORK) })),
    ),
});

if (settings.hub) {
  const stream = identifyStream(settings.hub);
  const analyze: EventHubFunctionOptions & { dataType: 'binary' } = {
    connection: 'EVENTHUB_CONNECTION',
    eventHubName: settings.hub.name,
    consumerGroup: settings.hub.consumerGroup,
    cardinality: 'many',
    // Left to parse bodies itself, the host fails a whole batch on one event that is not JSON.
    dataType: 'binary',
    // The host checkpoints a batch whose retries have run out, so they never do.
    retry: {
      strategy: 'exponentialBackoff',
      maxRetryCount: -1,
      minimumInterval: 2 * SECOND,
      maximumInterval: MINUTE,
    },
    handler: (messages, context) =>
      invoke(context, (app) => consume(app, stream, toBatch(messages, context.triggerMetadata))),
  };
  host.eventHub('analyze', analyze);
}

host.setup({ enableHttpStream: true });

// Older hosts try routes in the order of their functions' names, so `health` must sort before `query`.
serve(
  'dashboard',
  { route: '{asset?}', authLevel: 'anonymous', methods: ['GET', 'HEAD'] },
  openRoutes,
);
serve(
  'health',
  { route: 'api/health', authLevel: 'anonymous', methods: ['GET', 'HEAD'] },
  openRoutes,
);
serve(
  'query',
  {
    route: 'api/{name}',
    authLevel: 'function',
    methods: ['GET', 'HEAD', 'POST', 'PUT', 'PATCH', 'DELETE'],
  },
  (app) => dataRoutes(app, { exportLimits: EXPORT_LIMITS }),
);

function serve(
  name: string,
  trigger: Omit<HttpFunctionOptions, 'handler'>,
  createRoutes: (app: App) => Hono,
): void {
  let routes: Hono | undefined;
  host.http(name, {
    ...trigger,
    handler: (request, context) =>
      invoke(context, (app) => {
        routes ??= createRoutes(app);
        return forwardRequest(request, routes);
      }),
  });
}
