// Azurite's table service, in memory. Only its command line turns telemetry on, and that is not used here.
import Configuration from 'azurite/dist/src/table/TableConfiguration.js';
import TableServer from 'azurite/dist/src/table/TableServer.js';

const [port, key] = process.argv.slice(2);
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

process.on('disconnect', () => process.exit());
await server.start();
process.send(server.getHttpServerAddress());
