import type { Database, Sql } from '../database.ts';
import { addTable, listEntities, removeEntity } from '../entities.ts';
import type { Azurite, QueryOptions, RequestContext } from './azurite.ts';
import { findOption, saveOption } from './options.ts';

const MAX_PAGE = 1000;
const ROWS_REMOVED_AT_ONCE = 500;

const policiesOf = (table: string): string => `policies of ${table}`;

/** The name as it was created, since a client may write it in any case. */
function findTable(sql: Sql, name: string): string | undefined {
  return sql.all<[string]>('SELECT name FROM tables WHERE name = ?', name)[0]?.[0];
}

export function requireTable(
  sql: Sql,
  name: string,
  { errors }: Azurite,
  context: RequestContext,
): string {
  const table = findTable(sql, name);
  if (table === undefined) throw errors.getTableNotExist(context);
  return table;
}

/** Removes some of its rows, and with the last of them the table. Returns whether it has gone. */
function shrinkTable(sql: Sql, table: string): boolean {
  const rows = listEntities(sql, table, { select: [], pageSize: ROWS_REMOVED_AT_ONCE });
  for (const row of rows) removeEntity(sql, table, row);
  if (rows.length === ROWS_REMOVED_AT_ONCE) return false;
  sql.run('DELETE FROM tables WHERE name = ?', table);
  saveOption(sql, policiesOf(table), undefined);
  return true;
}

export function createTables(database: Database, { errors, filters }: Azurite) {
  function compileFilter(filter: string | undefined, context: RequestContext) {
    try {
      return filters.generateQueryTableWhereFunction(filter);
    } catch {
      throw errors.getQueryConditionInvalid(context);
    }
  }

  return {
    createTable: (context: RequestContext, { table }: { table: string }) =>
      database.write((sql) => {
        if (findTable(sql, table)) throw errors.getTableAlreadyExists(context);
        addTable(sql, table);
      }),

    async deleteTable(context: RequestContext, name: string) {
      const table = await database.attempt((sql) => findTable(sql, name));
      if (!table) throw errors.ResourceNotFound(context);
      let isGone = false;
      while (!isGone) isGone = await database.write((sql) => shrinkTable(sql, table));
    },

    async queryTable(
      context: RequestContext,
      account: string,
      { filter, top }: QueryOptions,
      nextTable = '',
    ) {
      const matches = compileFilter(filter, context);
      const names = await database.attempt((sql) =>
        sql.all<[string]>('SELECT name FROM tables WHERE name >= ? ORDER BY name', nextTable),
      );
      const tables = names.map(([table]) => ({ account, table })).filter(matches);
      const pageSize = top || MAX_PAGE;
      return [tables.slice(0, pageSize), tables[pageSize]?.table];
    },

    getTable: (account: string, name: string, context: RequestContext) =>
      database.attempt((sql) => {
        const table = findTable(sql, name);
        if (!table) throw errors.getTableNotFound(context);
        return { account, table, tableAcl: findOption(sql, policiesOf(table)) };
      }),

    setTableACL: (_account: string, name: string, context: RequestContext, policies?: object) =>
      database.write((sql) => {
        const table = findTable(sql, name);
        if (!table) throw errors.getTableNotFound(context);
        saveOption(sql, policiesOf(table), policies);
      }),
  };
}
