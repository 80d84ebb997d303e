// The one file that reaches into Azurite, which is why its version is pinned.
import type { RequestListener } from 'node:http';
import { createRequire, Module } from 'node:module';

/** A request, as Azurite's errors need it. */
export interface RequestContext {
  contextID?: string;
}

export interface AzuriteEntity {
  PartitionKey: string;
  RowKey: string;
  /** The cells, with `name@odata.type` beside those that need it. */
  properties: Record<string, unknown>;
  lastModifiedTime: string;
  eTag: string;
}

export interface QueryOptions {
  filter?: string;
  top?: number;
}

/** A node of a parsed filter. Its name is an operator such as `and` or `eq`, or `id`, `constant`, `guid` and so on. */
export interface FilterNode {
  name: string;
  left?: FilterNode;
  right?: FilterNode;
  identifier?: string;
  value?: unknown;
}

type Refusal =
  | 'getEntityAlreadyExist'
  | 'getEntityNotFound'
  | 'getPreconditionFailed'
  | 'getQueryConditionInvalid'
  | 'getTableAlreadyExists'
  | 'getTableNotExist'
  | 'getTableNotFound'
  | 'ResourceNotFound';

export interface Azurite {
  errors: Record<Refusal, (context: RequestContext) => Error>;
  createServerError(message: string, context: RequestContext): Error;
  parseFilter(filter: string): FilterNode;
  filters: {
    generateQueryEntityWhereFunction(filter?: string): (entity: AzuriteEntity) => boolean;
    generateQueryTableWhereFunction(filter?: string): (table: { table: string }) => boolean;
  };
  /** `store` has the methods of Azurite's `ITableMetadataStore`. */
  createListener(store: object): RequestListener;
}

const require = createRequire(import.meta.url);
const locate = (name: string): string => require.resolve(`azurite/dist/src/${name}.js`);
const load = (name: string) => require(locate(name)).default;

/** Throws if Azurite is not installed. It loads nothing. */
export function checkAzurite(): void {
  locate('table/TableRequestListenerFactory');
}

export function loadAzurite(): Azurite {
  leaveOutTelemetry();
  const ListenerFactory = load('table/TableRequestListenerFactory');
  const Accounts = load('common/AccountDataStore');
  const StorageError = load('table/errors/StorageError');
  return {
    errors: load('table/errors/StorageErrorFactory'),
    createServerError: (message, context) =>
      new StorageError(500, 'InternalError', message, context.contextID ?? '', {}, context),
    parseFilter: load('table/persistence/QueryInterpreter/QueryParser'),
    filters: load('table/persistence/LokiTableStoreQueryGenerator'),
    createListener(store) {
      // Never initialised, so it has only the published account, whatever AZURITE_ACCOUNTS says.
      const accounts = new Accounts(load('common/Logger'));
      const logsAccess = false;
      const accessLog = undefined;
      const skipsVersionCheck = true;
      const factory = new ListenerFactory(
        store,
        accounts,
        logsAccess,
        accessLog,
        skipsVersionCheck,
      );
      return factory.createRequestListener();
    },
  };
}

/** Even when it sends nothing, that module loads Application Insights, which patches the whole process. */
function leaveOutTelemetry(): void {
  const file = locate('common/Telemetry');
  require.cache[file] = Object.assign(new Module(file), {
    loaded: true,
    exports: { AzuriteTelemetryClient: { TraceRequest() {} } },
  });
}
