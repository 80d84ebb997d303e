import { freshTables } from './azurite.ts';
import { type HubOptions, startHub } from './hub-server.ts';
import { type LanguageOptions, startLanguage } from './language-server.ts';
import { startX, X_BEARER, type XOptions } from './x-server.ts';

interface ServiceOptions {
  x?: XOptions;
  hub?: HubOptions;
  language?: LanguageOptions;
  /** A connection string. By default, that of an empty store. */
  tables?: string;
}

/** Every service on loopback, and the settings that point Moodwire at them. */
export async function startServices(options: ServiceOptions = {}) {
  const [x, hub, language] = await Promise.all([
    startX(options.x),
    startHub({ consumerGroups: ['tail'], ...options.hub }),
    startLanguage(options.language),
  ]);
  const settings = {
    TWITTER_BEARER_TOKEN: X_BEARER.bearerToken,
    TWITTER_API_URL: x.url,
    TWITTER_DAILY_POSTS: '1000000',
    EVENTHUB_CONNECTION: hub.connectionString,
    LANGUAGE_ENDPOINT: language.url,
    LANGUAGE_KEY: language.key,
    LANGUAGE_DAILY_RECORDS: '1000000',
    TABLES_CONNECTION: options.tables ?? (await freshTables()),
  };
  return {
    x,
    hub,
    language,
    settings,
    close: () => Promise.all([x.close(), hub.close(), language.close()]),
  };
}
