import type { Database } from '../database.ts';
import type { RequestContext } from './azurite.ts';
import { findOption, saveOption } from './options.ts';

const OPTION = 'service';

/** Of these, Azurite acts only on the CORS rules. */
export function createServiceProperties(database: Database) {
  return {
    getServiceProperties: () => database.attempt((sql) => findOption(sql, OPTION)),

    setServiceProperties: (_context: RequestContext, properties: object) =>
      database.write((sql) => {
        const given = Object.entries(properties).filter(([, value]) => value !== undefined);
        saveOption(sql, OPTION, { ...findOption(sql, OPTION), ...Object.fromEntries(given) });
      }),
  };
}
