import { z } from 'zod';
import { parseConnectionString } from '../azure/connection-string.ts';
import type { SettingTable } from '../settings/define.ts';
import { listStorageForms } from '../settings/files/forms.ts';
import { resolvePath } from '../settings/files/path.ts';
import type { Reader } from '../settings/reader.ts';
import type { TablesSettings } from '../settings/types.ts';
import { anyText, checkedBy, findUrlFault, serviceUrl } from '../settings/values.ts';

const CURE = "Copy the connection string from the storage account's Access keys.";
const PUBLIC_CLOUD = 'core.windows.net';

const connection = checkedBy(findConnectionFault).transform(withDefaults);

const accountUrl = z
  .string()
  .regex(/^[a-z0-9]{3,24}$/, "not a storage account's name. Use 3 to 24 small letters and digits.")
  .transform((name) => `https://${name}.table.${PUBLIC_CLOUD}`);

const CONNECTION = 'TABLES_CONNECTION';
const HOST_CONNECTION = 'AzureWebJobsStorage';

export const STORAGE_SETTINGS = {
  TABLES_CONNECTION: {
    schema: connection,
    whenUnset: 'The embedded store; under a Functions host, `AzureWebJobsStorage`',
    doc: 'A connection string, or `UseDevelopmentStorage=true` for an Azurite of your own',
    secret: true,
    deploy: 'never',
  },
  TABLES_CONNECTION__tableServiceUri: {
    schema: serviceUrl,
    doc: 'Instead, the table endpoint, for Entra sign-in',
    deploy: 'template',
  },
  TABLES_CONNECTION__accountName: {
    schema: accountUrl,
    doc: 'Or the account. `AzureWebJobsStorage` is read in the same three forms',
    deploy: 'never',
  },
  MOODWIRE_DATA: {
    schema: anyText,
    default: '.moodwire',
    doc: "The embedded store's folder",
    deploy: 'never',
  },
} satisfies SettingTable;

export function readTables(read: Reader): TablesSettings {
  const { folder, host } = read.place;
  const prefixes = host === 'functions' ? [CONNECTION, HOST_CONNECTION] : [CONNECTION];
  const prefix = prefixes.find((name) => listStorageForms(name).some(read.isSet));
  if (!prefix && host === 'functions') {
    read.errors.add(
      `${CONNECTION}: not set, and the Functions host has no storage. Set it or ${HOST_CONNECTION}.`,
    );
  }
  const account = prefix && readAccount(read, prefix);
  return account || { folder: resolvePath(folder, read.values(STORAGE_SETTINGS).MOODWIRE_DATA) };
}

function readAccount(read: Reader, prefix: string): TablesSettings | undefined {
  const connectionString = read.value(prefix, STORAGE_SETTINGS.TABLES_CONNECTION);
  if (connectionString) return { connectionString };
  const url =
    read.value(`${prefix}__tableServiceUri`, STORAGE_SETTINGS.TABLES_CONNECTION__tableServiceUri) ??
    read.value(`${prefix}__accountName`, STORAGE_SETTINGS.TABLES_CONNECTION__accountName);
  return url ? { url } : undefined;
}

/** Storage, unlike Event Hubs, ignores the case of the names. */
function parseParts(connectionString: string): Map<string, string> {
  return new Map(
    [...(parseConnectionString(connectionString) ?? [])].map(([name, value]) => [
      name.toLowerCase(),
      value,
    ]),
  );
}

function findConnectionFault(connectionString: string): string | undefined {
  const parts = parseParts(connectionString);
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
  return findUrlFault(
    endpoint ?? `${protocol}://${parts.get('accountname')}.table.${PUBLIC_CLOUD}`,
  );
}

/** The Functions host assumes these two parts, and the JavaScript SDK insists on them. */
function withDefaults(connectionString: string): string {
  const parts = parseParts(connectionString);
  if (!parts.has('accountkey')) return connectionString;
  return [
    ...(parts.has('defaultendpointsprotocol') ? [] : ['DefaultEndpointsProtocol=https']),
    ...(parts.has('endpointsuffix') || parts.has('tableendpoint')
      ? []
      : [`EndpointSuffix=${PUBLIC_CLOUD}`]),
    connectionString,
  ].join(';');
}
