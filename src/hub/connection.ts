import { setMaxListeners } from 'node:events';
import { EventHubConsumerClient, EventHubProducerClient } from '@azure/event-hubs';
import type { TokenCredential } from '@azure/identity';
import type { HubSettings } from '../settings/types.ts';
import { unlessAborted } from '../util/deadline.ts';
import { SECOND } from '../util/time.ts';
import { badConnection, type ConsumerGroup, toHubError, withSignInErrors } from './failures.ts';
import { watchWire } from './wire.ts';

/** An SDK client that is given up at the first trouble, so that every retry starts from a known state. */
export interface Connection<Client> {
  client: Client;
  /** Aborts when the connection ends, with a `ProblemError` as its reason. */
  ended: AbortSignal;
  /** Ends the connection, and throws its `ProblemError`, if `operation` fails or takes too long. */
  call<T>(
    operation: (options: { abortSignal: AbortSignal }) => Promise<T>,
    timeoutMs?: number,
  ): Promise<T>;
  /** Hangs up at once. Only the first call counts. */
  end(cause?: unknown): void;
}

export type Producer = Connection<EventHubProducerClient>;
export type Consumer = Connection<EventHubConsumerClient>;

const CALL_TIMEOUT = 15 * SECOND;

// The SDK's own retries are 30 seconds apart.
const options = () => ({ retryOptions: { maxRetries: 0 } });

export function connectProducer(settings: HubSettings, credential: TokenCredential): Producer {
  const { connection, name } = settings;
  return supervise(settings, undefined, () =>
    'namespace' in connection
      ? new EventHubProducerClient(
          connection.namespace,
          name,
          withSignInErrors(credential),
          options(),
        )
      : new EventHubProducerClient(connection.connectionString, name, options()),
  );
}

export function connectConsumer(
  settings: HubSettings,
  credential: TokenCredential,
  group: ConsumerGroup,
): Consumer {
  const { connection, name } = settings;
  return supervise(settings, group, () =>
    'namespace' in connection
      ? new EventHubConsumerClient(
          group.name,
          connection.namespace,
          name,
          withSignInErrors(credential),
          options(),
        )
      : new EventHubConsumerClient(group.name, connection.connectionString, name, options()),
  );
}

function supervise<Client extends { close(): Promise<void> }>(
  settings: HubSettings,
  group: ConsumerGroup | undefined,
  create: () => Client,
): Connection<Client> {
  let client: Client;
  try {
    client = create();
  } catch {
    throw badConnection();
  }
  const controller = new AbortController();
  const ended = controller.signal;
  // Every partition listens.
  setMaxListeners(0, ended);
  const disconnect = watchWire(client, end);

  function end(cause: unknown = new Error('the connection was closed')): void {
    if (ended.aborted) return;
    disconnect();
    controller.abort(toHubError(cause, settings, group));
    // Only stops timers by now. Not awaited: the SDK never settles a close that a disconnection overtook.
    client.close().catch(() => {});
  }

  return {
    client,
    ended,
    end,
    call(operation, timeoutMs = CALL_TIMEOUT) {
      const timer = setTimeout(end, Math.max(timeoutMs, 1), new Error('no answer in time'));
      return unlessAborted(ended, () => operation({ abortSignal: ended }))
        .catch((error) => {
          end(error);
          throw ended.reason;
        })
        .finally(() => clearTimeout(timer));
    },
  };
}
