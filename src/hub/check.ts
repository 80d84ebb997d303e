import type { TokenCredential } from '@azure/identity';
import type { HubSettings } from '../settings/types.ts';
import { connectConsumer, connectProducer } from './connection.ts';
import { follow } from './follow.ts';

/** Opens a sending link, which the hub grants only with the right to send, and sends nothing. */
export async function checkSending(
  settings: HubSettings,
  credential: TokenCredential,
): Promise<void> {
  const { client, call, end } = connectProducer(settings, credential);
  await call((options) => client.createBatch(options)).finally(end);
}

/** Listens at the end of one partition until the first batch, however empty. */
export async function checkReceiving(
  settings: HubSettings,
  credential: TokenCredential,
): Promise<void> {
  const consumer = connectConsumer(settings, credential, {
    name: settings.tailGroup,
    setting: 'EVENTHUB_TAIL_GROUP',
  });
  const { client, call, end } = consumer;
  const [partition = '0'] = await call((options) => client.getPartitionIds(options));
  const { lastEnqueuedSequenceNumber } = await call((options) =>
    client.getPartitionProperties(partition, options),
  );
  function awaitFirstBatch(): Promise<void> {
    return new Promise((resolve) => {
      follow(consumer, partition, lastEnqueuedSequenceNumber, async () => resolve());
    });
  }
  await call(awaitFirstBatch).finally(end);
}
