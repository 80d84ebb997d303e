import { setMaxListeners } from 'node:events';
import type { TokenCredential } from '@azure/identity';
import pRetry from 'p-retry';
import type { Batch, Checkpoint } from '../domain/ports/hub.ts';
import { type Problem, ProblemError, toProblem } from '../domain/problem.ts';
import type { HubSettings } from '../settings/types.ts';
import type { Log } from '../util/log.ts';
import { SECOND } from '../util/time.ts';
import { type Consumer, connectConsumer } from './connection.ts';
import { follow, START } from './follow.ts';

export interface ReaderDeps {
  credential: TokenCredential;
  log: Log;
  position(partition: string): Promise<Checkpoint | undefined>;
  /** Stores the batch and its checkpoint, which is lower than the last one after the hub was re-created. */
  handle(batch: Batch): Promise<void>;
  /** Called on each change: with what holds the reader up, or with nothing once it is reading. */
  report(problem: Problem | undefined): void;
  stop: AbortSignal;
}

interface Reader extends ReaderDeps {
  /** Sets or clears the problem of one part: the hub, or the handling of a partition. */
  note(part: string, problem?: Problem): void;
}

/** Reads every partition until `stop`, through any outage of the hub or of `handle`. */
export async function readHub(settings: HubSettings, deps: ReaderDeps): Promise<void> {
  // A signal of our own, as every partition may be waiting on it and Node warns at ten listeners.
  const stop = AbortSignal.any([deps.stop]);
  setMaxListeners(0, stop);
  const reader = { ...deps, stop, note: trackProblems(deps.report) };
  while (!stop.aborted) {
    await retryUntilStopped(reader, 'hub', () => readOneConnection(settings, reader)).catch(
      (error) => {
        if (!stop.aborted) throw error;
      },
    );
  }
}

/** Throws only if the connection never worked. Azure drops sound ones routinely, and that is no problem yet. */
async function readOneConnection(settings: HubSettings, reader: Reader): Promise<void> {
  const group = { name: settings.consumerGroup, setting: 'EVENTHUB_CONSUMER_GROUP' } as const;
  const consumer = connectConsumer(settings, reader.credential, group);
  const disconnect = () => consumer.end();
  reader.stop.addEventListener('abort', disconnect);
  try {
    const hub = await consumer.call((options) => consumer.client.getEventHubProperties(options));
    const silentPartitions = new Set(hub.partitionIds);
    let gotEvents = false;

    async function readPartition(partition: string): Promise<void> {
      const after = await findResumePosition(consumer, reader, partition, hub.createdOn);
      await follow(consumer, partition, after, async (events) => {
        const isFirstBatch = silentPartitions.delete(partition);
        if (isFirstBatch && silentPartitions.size === 0) reader.note('hub');
        if (events.length === 0) return;
        gotEvents = true;
        await retryInPartition(reader, partition, () => reader.handle({ partition, events }));
      });
    }

    await Promise.all(
      hub.partitionIds.map((partition) => readPartition(partition).catch(consumer.end)),
    );
    if (silentPartitions.size > 0 && !gotEvents) throw consumer.ended.reason;
    if (!reader.stop.aborted)
      reader.log.info('hub-reconnect', { cause: toProblem(consumer.ended.reason).code });
  } finally {
    reader.stop.removeEventListener('abort', disconnect);
  }
}

async function findResumePosition(
  consumer: Consumer,
  reader: Reader,
  partition: string,
  createdOn: Date,
): Promise<number> {
  const checkpoint = await retryInPartition(reader, partition, () => reader.position(partition));
  if (!checkpoint) return START;

  const { sequenceNumber, enqueuedAt } = checkpoint;
  const properties = await consumer.call((options) =>
    consumer.client.getPartitionProperties(partition, options),
  );
  const isPastEnd = sequenceNumber > properties.lastEnqueuedSequenceNumber;
  const isOlderThanHub = Date.parse(enqueuedAt ?? '') < createdOn.getTime();
  if (isPastEnd || isOlderThanHub) {
    reader.log.warn('hub-checkpoint-ignored', {
      partition,
      sequenceNumber,
      end: properties.lastEnqueuedSequenceNumber,
    });
    return START;
  }
  return sequenceNumber;
}

async function retryInPartition<T>(
  reader: Reader,
  partition: string,
  work: () => Promise<T>,
): Promise<T> {
  const part = `partition ${partition}`;
  const result = await retryUntilStopped(reader, part, work);
  reader.note(part);
  return result;
}

/** Retries `work` until it succeeds. Throws only after `stop`, which never interrupts an attempt. */
function retryUntilStopped<T>(
  { log, note, stop }: Reader,
  part: string,
  work: () => Promise<T>,
): Promise<T> {
  async function attempt(count: number): Promise<T> {
    try {
      return await work();
    } catch (error) {
      stop.throwIfAborted();
      const problem = toProblem(error);
      log.warn('hub-retry', { part, attempt: count, code: problem.code, message: problem.message });
      note(part, problem);
      // Wrapped, because p-retry gives up on a TypeError.
      throw new ProblemError(problem);
    }
  }
  return pRetry(attempt, {
    retries: Infinity,
    minTimeout: 200,
    maxTimeout: 10 * SECOND,
    signal: stop,
  });
}

/** Reports the oldest open problem, so that one part's recovery does not hide another's trouble. */
function trackProblems(report: ReaderDeps['report']): Reader['note'] {
  const open = new Map<string, Problem>();
  let reported: string | undefined;
  return (part, problem) => {
    if (problem) {
      open.set(part, problem);
    } else {
      const wasOpen = open.delete(part);
      // The first good news must come from the hub: a checkpoint that was read says nothing about it.
      if (!wasOpen && part !== 'hub') return;
    }
    const [oldest] = open.values();
    const state = oldest?.code ?? 'well';
    if (state !== reported) report(oldest);
    reported = state;
  };
}
