import { readFileSync } from 'node:fs';
import { TableClient, TableServiceClient } from '@azure/data-tables';

export const INSECURE = { allowInsecureConnection: true, retryOptions: { maxRetries: 0 } };

/** Clients that sign in with the connection string that the docs give. */
export function connectToEndpoint(url: string) {
  const [documented = ''] =
    /^DefaultEndpointsProtocol=.+/m.exec(readFileSync('docs/tables.md', 'utf8')) ?? [];
  const connectionString = documented.replace('<endpoint>', url);
  return {
    key: /AccountKey=([^;]+)/.exec(documented)?.[1] ?? '',
    service: TableServiceClient.fromConnectionString(connectionString, INSECURE),
    open: (table: string) => TableClient.fromConnectionString(connectionString, table, INSECURE),
  };
}
