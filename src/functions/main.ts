import { type EventHubFunctionOptions, app as host } from '@azure/functions';
import { streamOf } from '../app.ts';
import { dataRoutes, openRoutes } from '../http/routes.ts';
import { consume } from '../pipeline/consume.ts';
import { poll } from '../pipeline/poll.ts';
import { MINUTE, SECOND } from '../pipeline/time.ts';
import { upkeep } from '../pipeline/upkeep.ts';
import { readEnvironment } from '../settings/environment.ts';
import { parseSettings } from '../settings/settings.ts';
import { toBatch } from './hub-batch.ts';
import { invoker } from './invocation.ts';

// Half of host.json's `functionTimeout`, which would restart the process under every other invocation too.
const TIME_TO_WORK = 5 * MINUTE;

const folder = process.cwd();
const settings = parseSettings(readEnvironment(folder, process.env), { folder, host: 'functions' });
const invoke = invoker(settings);

host.timer('poll', {
  schedule: settings.schedule,
  handler: (_, context) =>
    invoke(context, async (app) => void (await poll(app, { stop: AbortSignal.timeout(TIME_TO_WORK) }))),
});

host.timer('upkeep', {
  schedule: '30 * * * * *',
  handler: (_, context) =>
    invoke(context, async (app) => void (await upkeep(app, { stop: AbortSignal.timeout(TIME_TO_WORK) }))),
});

if (settings.hub) {
  const stream = streamOf(settings.hub);
  const analyze: EventHubFunctionOptions & { dataType: 'binary' } = {
    connection: 'EVENTHUB_CONNECTION',
    eventHubName: settings.hub.name,
    consumerGroup: settings.hub.consumerGroup,
    cardinality: 'many',
    // Left to parse bodies itself, the host fails a whole batch on one event that is not JSON.
    dataType: 'binary',
    // The host checkpoints a batch whose retries have run out, so they never do.
    retry: { strategy: 'exponentialBackoff', maxRetryCount: -1, minimumInterval: 2 * SECOND, maximumInterval: MINUTE },
    handler: (messages, context) =>
      invoke(context, (app) => consume(app, stream, toBatch(messages, context.triggerMetadata))),
  };
  host.eventHub('analyze', analyze);
}

host.setup({ enableHttpStream: true });

// Older hosts try routes in the order of their functions' names, so `health` must sort before `query`.
serve('dashboard', '{asset?}', 'anonymous', openRoutes);
serve('health', 'api/health', 'anonymous', openRoutes);
serve('query', 'api/{name}', 'function', dataRoutes);

function serve(name: string, route: string, authLevel: 'anonymous' | 'function', routes: typeof openRoutes): void {
  let http: ReturnType<typeof routes> | undefined;
  host.http(name, {
    route,
    authLevel,
    methods: ['GET'],
    handler: (request, context) =>
      invoke(context, async (app) => {
        http ??= routes(app);
        const { status, headers, body } = await http.request(request.url);
        return { status, headers: Object.fromEntries(headers), body: body as AsyncIterable<Uint8Array> | null };
      }),
  });
}
