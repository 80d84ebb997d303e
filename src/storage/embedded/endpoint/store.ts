// The store that Azurite's protocol layer calls. Azurite fixes its methods' names and parameters.
import { ProblemError } from '../../../domain/problem.ts';
import type { Database } from '../database.ts';
import type { Azurite, RequestContext } from './azurite.ts';
import { createReads } from './reads.ts';
import { createServiceProperties } from './service-properties.ts';
import { createTables } from './tables.ts';
import { createWrites } from './writes.ts';

export function createAzuriteStore(database: Database, azurite: Azurite): object {
  const methods = {
    ...createTables(database, azurite),
    ...createReads(database, azurite),
    ...createWrites(database, azurite),
    ...createServiceProperties(database),
  };

  /** Azurite answers an error that is not its own with an empty 500, which would hide a full disk. */
  const explaining =
    (method: (...parameters: never[]) => Promise<unknown>) =>
    (...parameters: never[]): Promise<unknown> =>
      method(...parameters).catch((error: unknown) => {
        const context = parameters.find(isContext);
        throw error instanceof ProblemError && context
          ? azurite.createServerError(error.message, context)
          : error;
      });

  return Object.fromEntries(
    Object.entries(methods).map(([name, method]) => [name, explaining(method)]),
  );
}

const isContext = (value: unknown): value is RequestContext =>
  value instanceof Object && 'contextID' in value;
