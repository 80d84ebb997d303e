import { z } from 'zod';
import { parseConnectionString } from '../azure/connection-string.ts';
import type { SettingTable } from '../settings/define.ts';
import type { Reader } from '../settings/reader.ts';
import type { HubSettings } from '../settings/types.ts';
import { checkedBy, isLoopback } from '../settings/values.ts';
import { fingerprint } from '../util/fingerprint.ts';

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

export const HUB_SETTINGS = {
  EVENTHUB_CONNECTION: {
    schema: checkedBy(findConnectionFault),
    doc: 'A connection string. `UseDevelopmentEmulator=true` is for loopback only',
    secret: true,
    deploy: 'never',
  },
  EVENTHUB_CONNECTION__fullyQualifiedNamespace: {
    schema: namespace,
    doc: "Instead, the namespace's host name, for Entra sign-in",
    deploy: 'template',
  },
  EVENTHUB_NAME: {
    schema: entityName,
    default: 'posts',
    doc: 'An `EntityPath` in the connection string overrides it',
    deploy: 'template',
  },
  EVENTHUB_CONSUMER_GROUP: {
    schema: entityName,
    default: '$Default',
    doc: 'The group that scoring reads in',
    deploy: 'template',
  },
  EVENTHUB_TAIL_GROUP: {
    schema: entityName,
    whenUnset: 'The consumer group',
    doc: 'The group for `tail`, since a Functions host shuts other readers out of its own',
    deploy: 'never',
  },
  EVENTHUB_HOST_GROUP: {
    schema: entityName,
    doc: 'The group that a deployed app reads. While it is set, `start` does not read the hub, and no command joins that group',
    deploy: 'never',
  },
} satisfies SettingTable;

export function readHubSettings(read: Reader): HubSettings | undefined {
  const values = read.values(HUB_SETTINGS);
  const connectionString = values.EVENTHUB_CONNECTION;
  const host = values.EVENTHUB_CONNECTION__fullyQualifiedNamespace;
  const name = values.EVENTHUB_NAME;
  const groups = {
    consumerGroup: values.EVENTHUB_CONSUMER_GROUP,
    tailGroup: values.EVENTHUB_TAIL_GROUP ?? values.EVENTHUB_CONSUMER_GROUP,
    hostGroup: values.EVENTHUB_HOST_GROUP,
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

/** Names a hub and consumer group, whose checkpoints mean nothing anywhere else. */
export function identifyStream({ connection, name, consumerGroup }: HubSettings): string {
  const host =
    'namespace' in connection
      ? connection.namespace
      : /sb:\/\/([^/;]+)/i.exec(connection.connectionString)?.[1];
  const hash = fingerprint(host?.toLowerCase(), name.toLowerCase(), consumerGroup.toLowerCase());
  return hash.slice(0, 12);
}

function findConnectionFault(connectionString: string): string | undefined {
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
