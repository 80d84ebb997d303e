import type { TokenCredential } from '@azure/identity';
import type { HubEvent } from '../domain/ports/hub.ts';
import { InputError } from '../domain/problem.ts';
import type { HubSettings } from '../settings/types.ts';
import { unlessAborted } from '../util/deadline.ts';
import { connectConsumer } from './connection.ts';
import { follow, START } from './follow.ts';

export type TailedEvent = HubEvent & { partition: string };

/** The Functions host shuts every other reader out of its group. */
export const mayTail = ({ tailGroup, hostGroup }: HubSettings): boolean =>
  tailGroup.toLowerCase() !== hostGroup?.toLowerCase();

/** Follows the hub until `stop`, and moves no checkpoint. Someone is watching, so trouble is thrown, not waited out. */
export async function* tailHub(
  settings: HubSettings,
  {
    credential,
    from,
    stop,
  }: { credential: TokenCredential; from: 'start' | 'end'; stop: AbortSignal },
): AsyncIterable<TailedEvent> {
  if (!mayTail(settings)) {
    throw new InputError(
      `The deployed app holds the consumer group "${settings.tailGroup}", and a hub on the Basic tier has no other. ` +
        'Run `azd env set EVENTHUB_TIER Standard` and `azd up` to get one, or name another in EVENTHUB_TAIL_GROUP.',
    );
  }
  if (stop.aborted) return;
  const consumer = connectConsumer(settings, credential, {
    name: settings.tailGroup,
    setting: 'EVENTHUB_TAIL_GROUP',
  });
  const { client, call, ended } = consumer;
  const disconnect = () => consumer.end();
  stop.addEventListener('abort', disconnect);

  // Merges the partitions. A write waits for its read, so a slow caller holds the hub back.
  const merged = new TransformStream<TailedEvent[], TailedEvent[]>();
  const writer = merged.writable.getWriter();
  const reader = merged.readable.getReader();

  async function tailPartition(partition: string): Promise<void> {
    const properties =
      from === 'end'
        ? await call((options) => client.getPartitionProperties(partition, options))
        : undefined;
    await follow(consumer, partition, properties?.lastEnqueuedSequenceNumber ?? START, (events) =>
      writer.write(events.map((event) => ({ ...event, partition }))),
    );
  }

  try {
    const partitions = await call((options) => client.getPartitionIds(options));
    for (const partition of partitions) tailPartition(partition).catch(consumer.end);
    while (true) {
      const { value: events = [] } = await unlessAborted(ended, () => reader.read());
      for (const event of events) {
        if (stop.aborted) return;
        yield event;
      }
    }
  } catch (error) {
    if (!stop.aborted) throw error;
  } finally {
    stop.removeEventListener('abort', disconnect);
    disconnect();
    await reader.cancel();
  }
}
