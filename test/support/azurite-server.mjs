// Azurite's table service, in memory. Only its command line turns telemetry on, and that is not used here.
import Configuration from 'azurite/dist/src/table/TableConfiguration.js';
import TableServer from 'azurite/dist/src/table/TableServer.js';

const [port, key, largeTables] = process.argv.slice(2);
const server = new TableServer.default(
  Object.assign(new Configuration.default('127.0.0.1', Number(port)), {
    keepAliveTimeout: 600,
    enableAccessLog: false,
    enableDebugLog: false,
    skipApiVersionCheck: true,
    isMemoryPersistence: true,
  }),
);
// Every account exists, so a test gets an empty store by making up a name.
server.accountDataStore.getAccount = (name) => ({ name, key1: Buffer.from(key, 'base64') });

/** Azurite looks for a row by going through its whole partition. Naming the row key first has it use that index. */
function findByRowKeyFirst(database) {
  const addCollection = database.addCollection.bind(database);
  database.addCollection = (...definition) => {
    const rows = addCollection(...definition);
    const findOne = rows.findOne.bind(rows);
    rows.findOne = (keys) => findOne('RowKey' in keys ? { RowKey: keys.RowKey, ...keys } : keys);
    return rows;
  };
}

// The benchmark compares with Azurite as users have it, so this is for the soak alone.
if (largeTables === 'true') findByRowKeyFirst(server.metadataStore.db);

process.on('disconnect', () => process.exit());
await server.start();
process.send(server.getHttpServerAddress());
