import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { chmod, mkdir, mkdtemp, readdir, readFile, rm, writeFile } from 'node:fs/promises';
import http from 'node:http';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { TableClient } from '@azure/data-tables';
import { test as base, expect, vi } from 'vitest';
import { openEmbeddedStore } from '../../src/storage/embedded/connect.ts';

const DATA = '__azurite_db_table__.json';

const test = base.extend({
  folder: async ({ task }, use) => {
    const root = await mkdtemp(join(tmpdir(), `moodwire-${task.id}-`));
    await use(join(root, 'my données'));
    await rm(root, { recursive: true, force: true });
  },
}).concurrent;

const eventually = (check) => vi.waitFor(check, 60_000);

const notes = ({ connectionString }) =>
  TableClient.fromConnectionString(connectionString, 'notes', {
    allowInsecureConnection: true,
    retryOptions: { maxRetries: 0 },
  });

async function write(store, rowKey) {
  await notes(store).createTable();
  await notes(store).upsertEntity({ partitionKey: 'p', rowKey });
}

async function read(store) {
  const keys = [];
  for await (const row of notes(store).listEntities()) keys.push(row.rowKey);
  return keys;
}

const addressIn = async (folder) => JSON.parse(await readFile(join(folder, 'keeper.json'), 'utf8'));

function isRunning(pid) {
  try {
    return process.kill(pid, 0);
  } catch {
    return false;
  }
}

/** Another process, in a group of its own, that opens the store and closes it when its input ends. */
async function startApp(folder) {
  const script = `
    import { openEmbeddedStore } from '${new URL('../../src/storage/embedded/connect.ts', import.meta.url)}';
    const store = await openEmbeddedStore(process.argv[1]);
    process.on('SIGINT', () => console.log('interrupted'));
    process.stdin.on('end', store.close).resume();
    console.log(store.connectionString);`;
  const child = spawn(
    process.execPath,
    ['--import=tsx', '--input-type=module', '-e', script, folder],
    {
      detached: true,
    },
  );
  const [line] = await once(child.stdout, 'data');
  return { child, connectionString: String(line).trim() };
}

test('the last to close leaves the data on disk, and nothing else behind', async ({ folder }) => {
  const store = await openEmbeddedStore(folder);
  const { pid } = await addressIn(folder);
  await write(store, 'kept');
  await Promise.all([store.close(), store.close()]);

  expect(isRunning(pid)).toBe(false);
  expect(await readdir(folder)).toEqual([DATA]);
  expect(await readFile(join(folder, DATA), 'utf8')).toContain('"RowKey":"kept"');
});

test('those who open at one instant share a keeper, and one who comes as it stops gets the next', async ({
  folder,
}) => {
  const stores = await Promise.all([1, 2, 3].map(() => openEmbeddedStore(folder)));
  expect(new Set(stores.map((store) => store.connectionString)).size).toBe(1);
  await write(stores[0], 'first');

  const closed = Promise.all(stores.map((store) => store.close()));
  const late = await openEmbeddedStore(folder);
  await closed;
  expect(await read(late)).toEqual(['first']);
  await late.close();
});

test('the app that started the store can exit under one that joined it', async ({ folder }) => {
  const app = await startApp(folder);
  const store = await openEmbeddedStore(folder);
  const keeper = await addressIn(folder);
  await write(app, 'theirs');

  app.child.stdin.end();
  // `close` also waits for the app's pipes, which the keeper must not hold.
  expect(await once(app.child, 'close')).toEqual([0, null]);
  expect(await read(store)).toEqual(['theirs']);
  expect(await addressIn(folder)).toEqual(keeper);
  await store.close();
});

test('Ctrl-C spares the keeper, and killing the app loses nothing and leaves no orphan', async ({
  folder,
  skip,
}) => {
  skip(process.platform === 'win32');
  const app = await startApp(folder);
  const keeper = await addressIn(folder);
  process.kill(-app.child.pid, 'SIGINT');
  await once(app.child.stdout, 'data');
  await write(app, 'last-words');
  expect(await addressIn(folder)).toEqual(keeper);

  app.child.kill('SIGKILL');
  await eventually(async () => expect(await readdir(folder)).toEqual([DATA]));
  expect(await readFile(join(folder, DATA), 'utf8')).toContain('"RowKey":"last-words"');
});

test('clients bring a dead keeper back on the same port, and SIGTERM saves first', async ({
  folder,
  skip,
}) => {
  skip(process.platform === 'win32');
  const stores = [await openEmbeddedStore(folder), await openEmbeddedStore(folder)];
  await write(stores[0], 'saved');

  for (const signal of ['SIGTERM', 'SIGKILL']) {
    const { pid } = await addressIn(folder);
    process.kill(pid, signal);
    await eventually(async () => expect((await addressIn(folder)).pid).not.toBe(pid));
    await eventually(async () => expect(await read(stores[1])).toEqual(['saved']));
  }
  await Promise.all(stores.map((store) => store.close()));
  await eventually(async () => expect(await readdir(folder)).toEqual([DATA]));
});

test('a stalled keeper keeps its folder, though its lock looks stale', async ({ folder, skip }) => {
  skip(process.platform === 'win32');
  const first = await openEmbeddedStore(folder);
  const keeper = await addressIn(folder);
  process.kill(keeper.pid, 'SIGSTOP');
  const opening = openEmbeddedStore(folder);
  await sleep(5000);
  process.kill(keeper.pid, 'SIGCONT');

  const second = await opening;
  expect(await addressIn(folder)).toEqual(keeper);
  await Promise.all([first.close(), second.close()]);
});

test("a killed keeper's lock is broken, and the new owner of its ports is not trusted", async ({
  folder,
}) => {
  const stranger = http.createServer((_, response) => response.end()).listen(0, '127.0.0.1');
  await once(stranger, 'listening');
  const { port } = stranger.address();
  await mkdir(join(folder, 'keeper.lock'), { recursive: true });
  const stale = { pid: process.pid, token: 'old', lobbyPort: port, tablePort: port };
  await writeFile(join(folder, 'keeper.json'), JSON.stringify(stale));

  const store = await openEmbeddedStore(folder);
  expect(store.connectionString).not.toContain(`:${port}/`);
  await write(store, 'mine');
  expect(await read(store)).toEqual(['mine']);
  await store.close();
  stranger.close();
});

test.for([
  ['cut short', '{"filename":"x","collections":[{"na'],
  ['empty', ''],
  ['some other JSON', '{"hello":1}'],
])('a data file that is %s is reported and left alone', async ([, content], { folder }) => {
  await mkdir(folder);
  await writeFile(join(folder, DATA), content);

  await expect(openEmbeddedStore(folder)).rejects.toThrow(/is damaged.*MOODWIRE_DATA/);
  await eventually(() => expect(existsSync(join(folder, 'keeper.lock'))).toBe(false));
  expect(await readFile(join(folder, DATA), 'utf8')).toBe(content);
});

test('a path that is a file is reported and left alone', async ({ folder }) => {
  await writeFile(folder, 'precious');

  await expect(openEmbeddedStore(folder)).rejects.toThrow(/is a file.*MOODWIRE_DATA/);
  expect(await readFile(folder, 'utf8')).toBe('precious');
});

test('a folder that cannot be written is reported', async ({ folder, skip }) => {
  skip(!process.getuid?.(), 'modes bind neither root nor Windows');
  await mkdir(folder);
  await chmod(folder, 0o555);

  await expect(openEmbeddedStore(folder)).rejects.toThrow(/EACCES.*MOODWIRE_DATA/);
});

test('a last save that fails is reported', async ({ folder }) => {
  const store = await openEmbeddedStore(folder);
  // In the way of the draft that each save writes first.
  await mkdir(join(folder, `${DATA}~`));

  await expect(store.close()).rejects.toThrow(/cannot use.*MOODWIRE_DATA/);
});
