import type { Context } from '../../domain/context.ts';
import type { Batch, Checkpoint, HubEvent } from '../../domain/ports/hub.ts';
import type { Post } from '../../domain/post.ts';
import { iso } from '../../util/time.ts';
import { analyze, summarizeAnalysis } from '../score/analyze.ts';

export const checkpointKey = (stream: string, partition: string): string =>
  `${stream}_${partition}`;

/**
 * Deals with a batch from the hub, where `stream` names the hub and consumer group.
 * What is wrong with one event becomes that event's dead letter; only a storage outage throws.
 */
export async function consume(
  context: Context,
  stream: string,
  { partition, events }: Batch,
): Promise<void> {
  const posts: Post[] = [];
  let unreadable = 0;
  for (const event of events) {
    const decoded = context.format.decode(event);
    if ('post' in decoded) {
      posts.push(decoded.post);
    } else {
      await context.store.deadLetters.add({ ...event, reason: decoded.reason });
      unreadable++;
    }
  }
  const analysis = await analyze(context, posts);
  if (partition !== undefined)
    await advance(context, checkpointKey(stream, partition), partition, events);

  const deadLetters = unreadable + analysis.refused.length;
  context.log.info('batch', {
    partition,
    events: events.length,
    ...summarizeAnalysis(analysis),
    deadLetters,
  });
}

/** Moves the checkpoint. Sequence numbers have no holes, so a jump means that events expired unread. */
async function advance(
  context: Context,
  key: string,
  partition: string,
  events: HubEvent[],
): Promise<void> {
  const { checkpoints } = context.store;
  const [first, last] = [events[0], events.at(-1)];
  if (first?.sequenceNumber === undefined || last?.sequenceNumber === undefined) return;

  const before = await checkpoints.get(key);
  const expired = first.sequenceNumber - (before?.sequenceNumber ?? -1) - 1;
  if (expired > 0) {
    const reason = `${expired} events in partition ${partition} of the hub expired before they were read.`;
    await recordExpiry(
      context,
      before?.enqueuedAt,
      first.enqueuedAt ?? iso(context.clock()),
      reason,
    );
  }

  const reached = { sequenceNumber: last.sequenceNumber, enqueuedAt: last.enqueuedAt };
  await checkpoints.update(key, (saved) =>
    saved && isBehind(reached, saved) ? undefined : reached,
  );
}

// A partition's old owner may finish a batch late. In a re-created hub the numbers restart, but the times go on.
const isBehind = (a: Checkpoint, b: Checkpoint): boolean =>
  a.sequenceNumber <= b.sequenceNumber && (a.enqueuedAt ?? '') <= (b.enqueuedAt ?? '');

/** Nobody can say whose posts they were, so every topic gets the gap. */
async function recordExpiry(
  { store, sources }: Context,
  since: string | undefined,
  to: string,
  reason: string,
): Promise<void> {
  const firstPolls = [...(await store.cursors.all()).values()].map(
    (cursor) => cursor.firstPoll ?? to,
  );
  const from = since ?? [to, ...firstPolls].sort()[0] ?? to;
  const topics = new Set(sources.map((source) => source.topic));
  await store.gaps.add([...topics].map((topic) => ({ topic, source: 'hub', from, to, reason })));
}
