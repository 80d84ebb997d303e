import type { Key } from '../../table/table.ts';
import type { Database, Sql } from '../database.ts';
import { findEntity, putEntity, removeEntity, toEtag } from '../entities.ts';
import type { Azurite, AzuriteEntity, RequestContext } from './azurite.ts';
import { fromAzurite } from './convert.ts';
import { requireTable } from './tables.ts';

type Change = {
  context: RequestContext;
  table: string;
  key: Key;
  /** An ETag, or `*` for any row that exists. */
  ifMatch?: string | undefined;
} & ({ kind: 'delete' } | { kind: 'insert' | 'replace' | 'merge'; entity: AzuriteEntity });

const getKey = (entity: AzuriteEntity): Key => ({
  partitionKey: entity.PartitionKey,
  rowKey: entity.RowKey,
});

export function createWrites(database: Database, azurite: Azurite) {
  const { errors } = azurite;
  const batches = new Map<string, Change[]>();

  /** Throws if the change cannot be made. */
  function check(sql: Sql, { context, kind, table: name, key, ifMatch }: Change) {
    const table = requireTable(sql, name, azurite, context);
    const existing = findEntity(sql, table, key);
    if (kind === 'insert' && existing) throw errors.getEntityAlreadyExist(context);
    if (ifMatch !== undefined) {
      if (!existing) throw errors.getEntityNotFound(context);
      // Some clients send the ETag's colons unescaped.
      if (ifMatch !== '*' && ifMatch.replaceAll(':', '%3A') !== toEtag(existing.timestamp))
        throw errors.getPreconditionFailed(context);
    }
    return { table, existing };
  }

  const commit = (changes: readonly Change[]): Promise<void> =>
    database.write((sql) => {
      for (const change of changes) {
        const { table, existing } = check(sql, change);
        const base = change.kind === 'merge' ? existing : undefined;
        if (change.kind === 'delete') removeEntity(sql, table, change.key);
        else putEntity(sql, table, fromAzurite(change.entity, base), 'replace');
      }
    });

  /**
   * Azurite hands over a batch one change at a time. Each is checked as it comes, so that a refusal names it,
   * and again when all are committed together, since the pipeline may have written in between.
   */
  async function submit(change: Change, batchId: string | undefined): Promise<void> {
    if (!batchId) return commit([change]);
    await database.attempt((sql) => check(sql, change));
    batches.set(batchId, [...(batches.get(batchId) ?? []), change]);
  }

  const upsertBy =
    (kind: 'replace' | 'merge') =>
    (
      context: RequestContext,
      table: string,
      _account: string,
      entity: AzuriteEntity,
      ifMatch?: string,
      batchId?: string,
    ) =>
      submit({ kind, context, table, key: getKey(entity), entity, ifMatch }, batchId);

  return {
    insertTableEntity: (
      context: RequestContext,
      table: string,
      _account: string,
      entity: AzuriteEntity,
      batchId?: string,
    ) => submit({ kind: 'insert', context, table, key: getKey(entity), entity }, batchId),

    insertOrUpdateTableEntity: upsertBy('replace'),
    insertOrMergeTableEntity: upsertBy('merge'),

    deleteTableEntity: (
      context: RequestContext,
      table: string,
      _account: string,
      partitionKey: string,
      rowKey: string,
      ifMatch: string,
      batchId?: string,
    ) =>
      submit({ kind: 'delete', context, table, key: { partitionKey, rowKey }, ifMatch }, batchId),

    // A batch begins with its first change.
    async beginBatchTransaction() {},

    async endBatchTransaction(
      _account: string,
      _table: string,
      batchId: string,
      _context: RequestContext,
      succeeded: boolean,
    ) {
      const changes = batches.get(batchId);
      batches.delete(batchId);
      if (succeeded && changes) await commit(changes);
    },
  };
}
