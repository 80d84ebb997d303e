import { setTimeout as sleep } from 'node:timers/promises';
import pLimit from 'p-limit';
import { type Problem, toProblem } from '../domain/problem.ts';
import { identifyStream } from '../hub/settings.ts';
import { checkpointKey, consume } from '../pipeline/ingest/consume.ts';
import { poll } from '../pipeline/ingest/poll.ts';
import { recordHealth } from '../pipeline/limits/service-health.ts';
import { upkeep } from '../pipeline/upkeep.ts';
import { nextRun } from '../settings/schedule.ts';
import type { HubSettings } from '../settings/types.ts';
import { MINUTE } from '../util/time.ts';
import type { App } from './app.ts';

/** Does in one process what the Functions host's triggers do. Resolves after `stop`, once the work in hand is done. */
export async function runService(app: App, stop: AbortSignal): Promise<void> {
  const { hub } = app.settings;
  const nextPoll = (): number => nextRun(app.settings.schedule, Date.now());
  const inTurn = pLimit(1);
  const tidy = (manual: boolean): Promise<unknown> => inTurn(() => upkeep(app, { stop, manual }));
  await Promise.all([
    // Whoever starts the service may have just mended something, or killed the process that holds the leases.
    repeat(app, stop, nextPoll, async (first) => {
      const reports = await poll(app, { stop, manual: first });
      // So that the dashboard need not wait a minute. The next poll does not wait for a long backlog.
      if (reports.some(({ posts }) => posts > 0) && inTurn.pendingCount === 0) {
        tidy(false).catch((error: unknown) => warn(app, toProblem(error)));
      }
    }),
    repeat(app, stop, () => Date.now() + MINUTE, tidy),
    hub && !hub.hostGroup && follow(app, hub, stop),
  ]);
  await inTurn(() => {});
}

/** Runs `work` at once, and again at each time that `next` names. Runs never overlap. */
async function repeat(
  app: App,
  stop: AbortSignal,
  next: () => number,
  work: (first: boolean) => Promise<unknown>,
): Promise<void> {
  for (let first = true; !stop.aborted; first = false) {
    await work(first).catch((error: unknown) => warn(app, toProblem(error)));
    // In short steps, because a timer stands still while a laptop sleeps.
    for (const due = next(); !stop.aborted && Date.now() < due; ) {
      await sleep(Math.min(due - Date.now(), MINUTE), undefined, { signal: stop }).catch(() => {});
    }
  }
}

async function follow(app: App, hub: HubSettings, stop: AbortSignal): Promise<void> {
  const stream = identifyStream(hub);
  const { readHub } = await import('../hub/reader.ts');
  await readHub(hub, {
    credential: app.credential,
    log: app.log,
    stop,
    position: (partition) => app.store.checkpoints.get(checkpointKey(stream, partition)),
    handle: (batch) => consume(app, stream, batch),
    report: (problem) =>
      void recordHealth(app, { name: 'hub', account: stream }, problem).catch((error) =>
        warn(app, toProblem(error)),
      ),
  });
}

function warn({ log }: App, { code, message, cure }: Problem): void {
  log.warn('problem', { problem: code, message, cure });
}
