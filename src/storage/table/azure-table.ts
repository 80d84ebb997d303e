import type { TableClient, TableEntity, TransactionAction } from '@azure/data-tables';
import pRetry from 'p-retry';
import { withDeadline } from '../../util/deadline.ts';
import { SECOND } from '../../util/time.ts';
import { getStatus, isTableMissing, isTransient, translateError } from './errors.ts';
import type { Query, Row, StoredRow, Table, Write } from './table.ts';

export interface RetryPolicy {
  /** For one request. */
  timeoutMs: number;
  retries: number;
}

// Seven retries span 13 s, which rides out a blip with the paid-for work still in hand.
export const RETRY_POLICY: RetryPolicy = { timeoutMs: 15 * SECOND, retries: 7 };

/** The client must have its own retries off: they miss a 503 inside a transaction, and have no deadline. */
export function azureTable(client: TableClient, { timeoutMs, retries }: RetryPolicy): Table {
  async function call<T>(
    request: (options: { abortSignal: AbortSignal }) => Promise<T>,
  ): Promise<T> {
    const attempt = (): Promise<T> =>
      withDeadline(timeoutMs, (abortSignal) => request({ abortSignal }));
    const shouldRetry = ({ error }: { error: Error }): boolean => isTransient(error);
    return pRetry(attempt, { retries, minTimeout: 100, maxRetryTime: 2 * timeoutMs, shouldRetry });
  }

  async function read<T>(request: Parameters<typeof call<T>>[0]): Promise<T | undefined> {
    try {
      return await call(request);
    } catch (error) {
      if (getStatus(error) === 404) return undefined;
      throw translateError(error, 'read');
    }
  }

  // Creating tables on need, not at start-up, keeps an idle poll cheap, and survives a table being deleted.
  async function change<T>(request: Parameters<typeof call<T>>[0]): Promise<T> {
    try {
      return await call(request).catch(async (error: unknown) => {
        if (!isTableMissing(error)) throw error;
        await call((options) => client.createTable(options));
        return call(request);
      });
    } catch (error) {
      throw translateError(error, 'write');
    }
  }

  return {
    get: ({ partitionKey, rowKey }) =>
      read((options) => client.getEntity(partitionKey, rowKey, options)) as Promise<
        StoredRow | undefined
      >,

    async *pages(query) {
      const queryOptions = {
        filter: buildFilter(query),
        select: query.select && ['PartitionKey', 'RowKey', ...query.select],
      };
      let continuationToken: string | undefined;
      do {
        const paging = { continuationToken, maxPageSize: query.pageSize };
        const page = await read(async (options) => {
          const first = await client
            .listEntities({ ...options, queryOptions })
            .byPage(paging)
            .next();
          return first.value as StoredRow[] & { continuationToken?: string };
        });
        if (page?.length) yield page;
        continuationToken = page?.continuationToken;
      } while (continuationToken);
    },

    async write(write) {
      const entity = toEntity(write.row);
      const { etag } = await change((options): Promise<{ etag?: string }> => {
        if (write.kind === 'replace')
          return client.updateEntity(entity, 'Replace', { ...options, etag: write.etag });
        if (write.kind === 'create') return client.createEntity(entity, options);
        return client.upsertEntity(entity, 'Replace', options);
      });
      return etag ?? '';
    },

    async remove({ partitionKey, rowKey }, etag) {
      try {
        await call((options) => client.deleteEntity(partitionKey, rowKey, { ...options, etag }));
      } catch (error) {
        if (getStatus(error) !== 404 && getStatus(error) !== 412)
          throw translateError(error, 'read');
      }
    },

    async transact(writes) {
      await change((options) => client.submitTransaction(writes.map(toAction), options));
    },
  };
}

function toEntity(row: Row): TableEntity {
  const entity: TableEntity = { partitionKey: row.partitionKey, rowKey: row.rowKey };
  for (const [name, cell] of Object.entries(row)) {
    // Half a surrogate pair has no UTF-8 form.
    if (cell !== undefined) entity[name] = typeof cell === 'string' ? cell.toWellFormed() : cell;
  }
  return entity;
}

function toAction(write: Write): TransactionAction {
  const entity = toEntity(write.row);
  if (write.kind === 'replace') return ['update', entity, 'Replace', { etag: write.etag }];
  return write.kind === 'upsert' ? ['upsert', entity, 'Replace'] : [write.kind, entity];
}

/** With its quotes doubled, no value can alter a filter. The SDK's `odata` tag leaves some values bare. */
const quote = (value: string): string => `'${value.replaceAll("'", "''")}'`;

function matchAnyRowKey(keys: readonly string[]): string {
  const comparisons = keys.map((key) => `RowKey eq ${quote(key)}`);
  return `(${comparisons.join(' or ')})`;
}

function buildFilter({ partition, from, to, oneOf, equal = {} }: Query): string | undefined {
  const conditions = [
    partition !== undefined && `PartitionKey eq ${quote(partition)}`,
    from !== undefined && `RowKey ge ${quote(from)}`,
    to !== undefined && `RowKey le ${quote(to)}`,
    oneOf && matchAnyRowKey(oneOf),
    ...Object.entries(equal).map(
      ([column, value]) => value !== undefined && `${column} eq ${quote(value)}`,
    ),
  ];
  return conditions.filter(Boolean).join(' and ') || undefined;
}
