import { z } from 'zod';
import { parseConnectionString } from '../azure/connection-string.ts';
import { listStorageForms } from '../settings/files/forms.ts';
import { resolvePath } from '../settings/files/path.ts';
import type { Reader } from '../settings/reader.ts';
import type { TablesSettings } from '../settings/types.ts';
import { checkedBy, serviceUrl, urlFault } from '../settings/values.ts';

const CURE = "Copy the connection string from the storage account's Access keys.";
const PUBLIC_CLOUD = 'core.windows.net';

const connection = checkedBy(connectionFault).transform(withDefaults);

const accountUrl = z
  .string()
  .regex(/^[a-z0-9]{3,24}$/, "not a storage account's name. Use 3 to 24 small letters and digits.")
  .transform((name) => `https://${name}.table.${PUBLIC_CLOUD}`);

export function readTables(
  read: Reader,
  folder: string,
  host: 'cli' | 'functions',
): TablesSettings {
  const embedded = { folder: resolvePath(folder, read.text('MOODWIRE_DATA') ?? '.moodwire') };
  const prefixes =
    host === 'functions' ? ['TABLES_CONNECTION', 'AzureWebJobsStorage'] : ['TABLES_CONNECTION'];
  const prefix = prefixes.find((name) => listStorageForms(name).some(read.text));
  if (!prefix && host === 'functions') {
    read.faults.add(
      'TABLES_CONNECTION: not set, and the Functions host has no storage. Set it or AzureWebJobsStorage.',
    );
  }
  return (prefix && readAccount(read, prefix)) || embedded;
}

function readAccount(read: Reader, prefix: string): TablesSettings | undefined {
  const connectionString = read.parse(prefix, connection);
  if (connectionString) return { connectionString };
  const url =
    read.parse(`${prefix}__tableServiceUri`, serviceUrl) ??
    read.parse(`${prefix}__accountName`, accountUrl);
  return url ? { url } : undefined;
}

/** Storage, unlike Event Hubs, ignores the case of the names. */
function storageParts(connectionString: string): Map<string, string> {
  return new Map(
    [...(parseConnectionString(connectionString) ?? [])].map(([name, value]) => [
      name.toLowerCase(),
      value,
    ]),
  );
}

function connectionFault(connectionString: string): string | undefined {
  const parts = storageParts(connectionString);
  if (parts.size === 0) return `not a connection string. ${CURE}`;
  if (parts.get('usedevelopmentstorage')?.toLowerCase() === 'true') return undefined;

  const endpoint = parts.get('tableendpoint');
  const hasKey = parts.has('accountname') && parts.has('accountkey');
  if (!hasKey && !(endpoint && parts.has('sharedaccesssignature'))) {
    return `needs AccountName and AccountKey, or TableEndpoint and SharedAccessSignature. ${CURE}`;
  }
  if (hasKey && !/^[A-Za-z0-9+/]+={0,2}$/.test(parts.get('accountkey') ?? ''))
    return `AccountKey is not base64. ${CURE}`;

  const protocol = parts.get('defaultendpointsprotocol') ?? 'https';
  if (!/^https?$/i.test(protocol)) return `DefaultEndpointsProtocol is not https. ${CURE}`;
  return urlFault(endpoint ?? `${protocol}://${parts.get('accountname')}.table.${PUBLIC_CLOUD}`);
}

/** The Functions host assumes these two parts, and the JavaScript SDK insists on them. */
function withDefaults(connectionString: string): string {
  const parts = storageParts(connectionString);
  if (!parts.has('accountkey')) return connectionString;
  return [
    ...(parts.has('defaultendpointsprotocol') ? [] : ['DefaultEndpointsProtocol=https']),
    ...(parts.has('endpointsuffix') || parts.has('tableendpoint')
      ? []
      : [`EndpointSuffix=${PUBLIC_CLOUD}`]),
    connectionString,
  ].join(';');
}
