import { z } from 'zod';
import { parseConnectionString } from '../azure/connection-string.ts';
import type { Reader } from '../settings/reader.ts';
import type { HubSettings } from '../settings/types.ts';
import { checkedBy, isLoopback } from '../settings/values.ts';

const CURE = "Copy the connection string from the namespace's Shared access policies.";

const namespace = z
  .string()
  .transform((text) => text.replace(/^(sb|https):\/\/|(:443)?\/$/gi, ''))
  .pipe(
    z
      .string()
      .regex(/^[\w-]+(\.[\w-]+)+$/, 'not a full host name. Give NAME.servicebus.windows.net.'),
  );

const entityName = z
  .string()
  .regex(/^\$?[\w.-]{1,256}$/, 'not a valid name. Use letters, digits, ".", "-" and "_".');

export function readHub(read: Reader): HubSettings | undefined {
  const connectionString = read.parse('EVENTHUB_CONNECTION', checkedBy(connectionFault));
  const host = read.parse('EVENTHUB_CONNECTION__fullyQualifiedNamespace', namespace);
  const name = read.parse('EVENTHUB_NAME', entityName) ?? 'posts';
  const consumerGroup = read.parse('EVENTHUB_CONSUMER_GROUP', entityName) ?? '$Default';
  const tailGroup = read.parse('EVENTHUB_TAIL_GROUP', entityName) ?? consumerGroup;
  const groups = {
    consumerGroup,
    tailGroup,
    hostGroup: read.parse('EVENTHUB_HOST_GROUP', entityName),
  };

  // The connection string comes first, as it does for the Functions host's trigger.
  if (connectionString) {
    return {
      connection: { connectionString },
      name: parseConnectionString(connectionString)?.get('EntityPath') ?? name,
      ...groups,
    };
  }
  return host ? { connection: { namespace: host }, name, ...groups } : undefined;
}

function connectionFault(connectionString: string): string | undefined {
  const parts = parseConnectionString(connectionString);
  const endpoint = parts?.get('Endpoint') ?? '';
  if (!parts || !/^sb:\/\/[^/]/.test(endpoint) || !URL.canParse(endpoint)) {
    return `not a connection string with Endpoint=sb://…. ${CURE}`;
  }
  const hasKey = parts.has('SharedAccessKeyName') && parts.has('SharedAccessKey');
  if (hasKey === parts.has('SharedAccessSignature')) {
    return `needs either SharedAccessKeyName and SharedAccessKey, or SharedAccessSignature. ${CURE}`;
  }
  if (
    parts.get('UseDevelopmentEmulator')?.toLowerCase() === 'true' &&
    !isLoopback(new URL(endpoint))
  ) {
    return 'UseDevelopmentEmulator turns encryption off, so it is for loopback addresses only. Remove it.';
  }
  return undefined;
}
