import { earliestEventPosition, type ReceivedEventData } from '@azure/event-hubs';
import type { HubEvent } from '../domain/ports/hub.ts';
import { unlessAborted } from '../util/deadline.ts';
import { toBytes } from './body.ts';
import type { Consumer } from './connection.ts';

/** The position before a partition's first event. */
export const START = -1;

const BATCH_SIZE = 100;

// The SDK asks the hub for a full batch on every turn, forgetting what it asked for before and never got. After a quiet
// day the hub could push a whole backlog into memory. A new subscription starts with no such credit, so we renew it at this much.
const MAX_UNUSED_CREDIT = 10_000;

/**
 * Hands a partition's events after the sequence number `after` to `onBatch`, one batch at a time; a quiet second gives
 * an empty one. Returns when the connection has ended and the current batch is done.
 */
export async function follow(
  consumer: Consumer,
  partition: string,
  after: number,
  onBatch: (events: HubEvent[]) => Promise<void>,
): Promise<void> {
  let position = after;
  let handling = Promise.resolve();

  async function deliver(events: ReceivedEventData[]): Promise<void> {
    await handling;
    if (consumer.ended.aborted) return;
    position = events.at(-1)?.sequenceNumber ?? position;
    // Not awaited, so that the next batch travels while this one is handled.
    handling = onBatch(events.map(toHubEvent)).catch(consumer.end);
  }

  while (!consumer.ended.aborted) {
    const readUntilRenewal = () => subscribe(consumer, partition, position, deliver);
    await unlessAborted(consumer.ended, readUntilRenewal).catch(consumer.end);
  }
  await handling;
}

/** Resolves when the subscription is due for renewal, and closed. */
function subscribe(
  { client, call, end }: Consumer,
  partition: string,
  after: number,
  onEvents: (events: ReceivedEventData[]) => Promise<void>,
): Promise<void> {
  return new Promise((resolve) => {
    let unusedCredit = 0;
    const subscription = client.subscribe(
      partition,
      {
        async processEvents(events) {
          await onEvents(events);
          unusedCredit += BATCH_SIZE - events.length;
          if (unusedCredit >= MAX_UNUSED_CREDIT) resolve(call(() => subscription.close()));
        },
        processError: async (error) => end(error),
      },
      {
        startPosition: after === START ? earliestEventPosition : { sequenceNumber: after },
        maxBatchSize: BATCH_SIZE,
        prefetchCount: BATCH_SIZE,
        // Applies only while nothing arrives: the SDK delivers 20 ms after the first event.
        maxWaitTimeInSeconds: 1,
        skipParsingBodyAsJson: true,
      },
    );
  });
}

const toHubEvent = ({
  body,
  offset,
  sequenceNumber,
  enqueuedTimeUtc,
}: ReceivedEventData): HubEvent => ({
  body: toBytes(body),
  offset: String(offset),
  sequenceNumber,
  enqueuedAt: enqueuedTimeUtc.toISOString(),
});
