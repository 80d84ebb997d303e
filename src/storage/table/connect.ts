import { TableClient } from '@azure/data-tables';
import type { TokenCredential } from '@azure/identity';
import { signIn } from '../../azure/sign-in.ts';
import { azureTable, RETRY_POLICY, type RetryPolicy } from './azure-table.ts';
import { unauthorized } from './errors.ts';
import type { OpenTable } from './table.ts';

export function connectTables(
  address: { connectionString: string } | { url: string; credential: TokenCredential },
  patience: RetryPolicy = RETRY_POLICY,
): OpenTable {
  // The settings allow plain HTTP on loopback alone.
  const options = () => ({ allowInsecureConnection: true, retryOptions: { maxRetries: 0 } });
  if ('connectionString' in address) {
    return (name) =>
      azureTable(
        TableClient.fromConnectionString(address.connectionString, name, options()),
        patience,
      );
  }
  const credential = signIn(address.credential, 0.75 * patience.timeoutMs, unauthorized);
  return (name) => azureTable(new TableClient(address.url, name, credential, options()), patience);
}
