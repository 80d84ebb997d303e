import type { TokenCredential } from '@azure/identity';
import pLimit from 'p-limit';
import pRetry from 'p-retry';
import type { Hub } from '../domain/ports/hub.ts';
import { identifyPost } from '../domain/post.ts';
import { ProblemError } from '../domain/problem.ts';
import type { HubSettings } from '../settings/types.ts';
import { fingerprint } from '../util/fingerprint.ts';
import { SECOND } from '../util/time.ts';
import { connectProducer, type Producer } from './connection.ts';
import { isTransient } from './failures.ts';
import { eventFormat } from './format.ts';
import { identifyStream } from './settings.ts';

/** `timeoutMs` bounds a whole `publish`, with its retries. */
export function eventHubPublisher(
  settings: HubSettings,
  { credential, timeoutMs = 20 * SECOND }: { credential: TokenCredential; timeoutMs?: number },
): Hub & { close(): Promise<void> } {
  // One page at a time, so that giving up a connection never cuts off another page's send.
  const oneAtATime = pLimit(1);
  const closing = new AbortController();
  let producer: Producer | undefined;

  async function sendPage(
    bodies: Uint8Array[],
    partitionKey: string,
    deadline: number,
  ): Promise<void> {
    // Outlives an attempt, so that a retry repeats no batch that was acknowledged.
    let sent = 0;
    const timeLeft = () => Math.max(deadline - performance.now(), 0);

    async function sendRest(): Promise<void> {
      if (!producer || producer.ended.aborted) producer = connectProducer(settings, credential);
      while (sent < bodies.length) {
        // Half the time at most: a connection that died in silence must leave some for a fresh one.
        const batchTimeoutMs = Math.min(timeLeft(), timeoutMs / 2);
        sent += await sendBatch(producer, bodies.slice(sent), partitionKey, batchTimeoutMs);
      }
    }

    await pRetry(sendRest, {
      retries: 3,
      minTimeout: 200,
      maxRetryTime: timeLeft(),
      shouldRetry: ({ error }) => isTransient(error),
      signal: closing.signal,
    });
  }

  return {
    stream: identifyStream(settings),
    async publish(posts) {
      const [first] = posts;
      if (!first) return;
      // A page sent twice lands in one partition, where the copy waits its turn and is not scored beside the original.
      const partitionKey = fingerprint(identifyPost(first));
      const bodies = posts.map(eventFormat.encode);
      const deadline = performance.now() + timeoutMs;
      await oneAtATime(sendPage, bodies, partitionKey, deadline);
    },

    async close() {
      const failure = new ProblemError({
        code: 'hub-closed',
        needsAction: true,
        message: 'Moodwire stopped before the event hub acknowledged a page.',
        cure: 'The next poll sends it again.',
      });
      closing.abort(failure);
      producer?.end(failure);
    },
  };
}

/** Sends as many of `bodies` as fit in one batch, and says how many that was. */
function sendBatch(
  { client, call }: Producer,
  bodies: Uint8Array[],
  partitionKey: string,
  timeoutMs: number,
) {
  return call(async (options) => {
    const batch = await client.createBatch({ ...options, partitionKey });
    for (const body of bodies) {
      const fits = batch.tryAdd({ body, contentType: 'application/json' });
      if (!fits) break;
    }
    if (batch.count === 0) {
      throw new ProblemError({
        code: 'hub-too-large',
        message: `A post is larger than the ${batch.maxSizeInBytes} bytes that the event hub accepts.`,
        cure: 'Point EVENTHUB_CONNECTION at a namespace of a higher tier.',
      });
    }
    await client.sendBatch(batch, options);
    return batch.count;
  }, timeoutMs);
}
