import type { Database } from '../database.ts';
import { findEntity } from '../entities.ts';
import type { Azurite, AzuriteEntity, QueryOptions, RequestContext } from './azurite.ts';
import { toAzurite } from './convert.ts';
import { ALL_KEYS, findKeyRanges } from './key-ranges.ts';
import { scanEntities } from './scan.ts';
import { requireTable } from './tables.ts';

const MAX_PAGE = 1000;

type Page = [entities: AzuriteEntity[], nextPartitionKey?: string, nextRowKey?: string];

// A continuation travels in a header, which cannot hold every key.
const encodeKey = (key: string): string => Buffer.from(key).toString('base64');
const decodeKey = (token = ''): string => Buffer.from(token, 'base64').toString();

export function createReads(database: Database, azurite: Azurite) {
  function compileFilter(filter: string | undefined, context: RequestContext) {
    try {
      return {
        matches: azurite.filters.generateQueryEntityWhereFunction(filter),
        ranges: filter ? findKeyRanges(azurite.parseFilter(filter)) : ALL_KEYS,
      };
    } catch {
      throw azurite.errors.getQueryConditionInvalid(context);
    }
  }

  return {
    async queryTableEntities(
      context: RequestContext,
      _account: string,
      name: string,
      { filter, top = MAX_PAGE }: QueryOptions,
      nextPartitionKey?: string,
      nextRowKey?: string,
    ): Promise<Page> {
      const table = await database.attempt((sql) => requireTable(sql, name, azurite, context));
      const { matches, ranges } = compileFilter(filter, context);
      const start = { partitionKey: decodeKey(nextPartitionKey), rowKey: decodeKey(nextRowKey) };
      const page: AzuriteEntity[] = [];
      for await (const stored of scanEntities(database, table, ranges, start)) {
        const entity = toAzurite(stored);
        if (!matches(entity)) continue;
        if (page.length >= Math.min(top, MAX_PAGE))
          return [page, encodeKey(stored.partitionKey), encodeKey(stored.rowKey)];
        page.push(entity);
      }
      return [page];
    },

    queryTableEntitiesWithPartitionAndRowKey: (
      context: RequestContext,
      name: string,
      _account: string,
      partitionKey: string,
      rowKey: string,
    ) =>
      database.attempt((sql) => {
        const table = requireTable(sql, name, azurite, context);
        const stored = findEntity(sql, table, { partitionKey, rowKey });
        return stored && toAzurite(stored);
      }),
  };
}
