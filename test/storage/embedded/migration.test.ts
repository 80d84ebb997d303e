import { once } from 'node:events';
import {
  copyFileSync,
  existsSync,
  mkdirSync,
  readFileSync,
  renameSync,
  rmSync,
  utimesSync,
  writeFileSync,
} from 'node:fs';
import { type AddressInfo, createServer } from 'node:net';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { openDatabase } from '../../../src/storage/embedded/database.ts';
import { listEntities } from '../../../src/storage/embedded/entities.ts';
import { migrate } from '../../../src/storage/embedded/migration/migrate.ts';
import { KEPT_FILE, OLD_FILE } from '../../../src/storage/embedded/migration/old-files.ts';
import { waitForKeeperToExit } from '../../../src/storage/embedded/migration/old-keeper.ts';
import { openEmbeddedStore } from '../../../src/storage/embedded/open.ts';
import { countRows } from '../../../src/storage/table/table.ts';
import { DAY } from '../../../src/util/time.ts';
import { openTemporaryStore, temporaryFolder } from '../../support/embedded.ts';

const TIMESTAMP = '2026-12-21T12:00:01.8657926Z';
const KEY = { partitionKey: 'p', rowKey: '0' };
const POST = { text: 'Lovely tea' };

/** Azurite's file, given each table's rows. */
function buildOldFile(tables: Record<string, object[]>): string {
  const account = 'devstoreaccount1';
  const toEntity = (cells: object, index: number) => {
    const key = { PartitionKey: 'p', RowKey: String(index) };
    const timestamp = { Timestamp: TIMESTAMP, 'Timestamp@odata.type': 'Edm.DateTime' };
    return { ...key, properties: { ...key, ...cells, ...timestamp }, lastModifiedTime: TIMESTAMP };
  };
  return JSON.stringify({
    filename: OLD_FILE,
    collections: [
      {
        name: '$TABLES_COLLECTION$',
        data: Object.keys(tables).map((table) => ({ account, table })),
      },
      ...Object.entries(tables).map(([table, rows]) => ({
        name: `${account}$${table}`,
        data: rows.map(toEntity),
      })),
    ],
  });
}

const SMALL = buildOldFile({ results: [POST, POST], outbox: [POST], deadletters: [POST] });
const LARGE = buildOldFile({ results: Array(2000).fill(POST) });

function makeOldFolder(content = SMALL) {
  const folder = temporaryFolder();
  const [old, kept] = [join(folder, OLD_FILE), join(folder, KEPT_FILE)];
  writeFileSync(old, content);
  return { folder, old, kept };
}

const read = (file: string) => readFileSync(file, 'utf8');
const countResults = async (folder: string) =>
  countRows((await openTemporaryStore(folder)).open('results'), {});
const openAndClose = async (folder: string) => (await openEmbeddedStore(folder)).close();
const onProgress = (update: () => void) => ({ start() {}, update, stop() {} });

describe('the copy', () => {
  test('has every table and every type', async () => {
    const guid = '0f8fad5b-d9cb-469f-a165-70867728950e';
    const typed = {
      whole: ['Double', 1],
      notANumber: ['Double', 'NaN'],
      large: ['Int64', '9223372036854775807'],
      when: ['DateTime', TIMESTAMP],
      bytes: ['Binary', '/wA='],
      id: ['Guid', guid],
    };
    const mapTyped = (pick: (type: unknown, value: unknown) => unknown, suffix = '') =>
      Object.fromEntries(
        Object.entries(typed).map(([name, [type, value]]) => [name + suffix, pick(type, value)]),
      );
    const cells = { name: 'tea', count: 3, done: false, ...mapTyped((_, value) => value) };
    const saved = { ...cells, id: btoa(guid), ...mapTyped((type) => `Edm.${type}`, '@odata.type') };
    const { folder } = makeOldFolder(buildOldFile({ MyNotes: [saved], empty: [] }));

    const { database } = await openTemporaryStore(folder);

    expect(
      await database.attempt((sql) => sql.all('SELECT name FROM tables ORDER BY name')),
    ).toEqual([['empty'], ['MyNotes']]);
    expect(await database.attempt((sql) => listEntities(sql, 'MyNotes', { pageSize: 9 }))).toEqual([
      {
        ...KEY,
        timestamp: TIMESTAMP,
        cells: JSON.stringify(cells),
        types: JSON.stringify(mapTyped((type) => type)),
      },
    ]);
  });

  test('keeps any text, wherever a chunk of the file ends', async () => {
    const texts = [
      ...fc.sample(fc.string({ unit: 'binary', maxLength: 400, size: 'max' }), {
        seed: 1,
        numRuns: 900,
      }),
      ...[
        '\ufeffmark',
        'a\n\ufeffb',
        'nul\0',
        '\u2028',
        'half \ud83d',
        '\ud83d half',
        '\ude00',
        '\ud83d\n',
      ],
    ];
    const { folder } = makeOldFolder(buildOldFile({ results: texts.map((text) => ({ text })) }));
    const { database } = await openTemporaryStore(folder);
    const rows = await database.attempt((sql) =>
      sql.all<[string]>('SELECT cells FROM entities ORDER BY rowid'),
    );
    expect(rows.map(([cells]) => JSON.parse(cells).text)).toEqual(texts);
  });

  test('is made once when two commands start together', async () => {
    const { folder, kept } = makeOldFolder(LARGE);
    expect(await Promise.all([countResults(folder), countResults(folder)])).toEqual([2000, 2000]);
    expect(read(kept)).toBe(LARGE);
  });

  test.each([
    ['', 'cut off'],
    [LARGE.slice(0, -1), 'cut off'],
    [LARGE.slice(0, 200_000), 'cut off'],
    [`${LARGE.slice(0, 200_000)}\0\0${LARGE.slice(200_000)}`, 'not JSON'],
    ['{}', 'tables are missing'],
    [SMALL.replace('1$outbox', '1$outbax'), 'tables are missing'],
    [SMALL.replace('"RowKey"', '"RowKex"'), 'parts missing'],
    [SMALL.replace('devstoreaccount1$', 'other$'), 'account'],
  ])('is not made of damaged file %#', async (content, cause) => {
    const { folder, old } = makeOldFolder(content);
    await expect(openEmbeddedStore(folder)).rejects.toThrow(cause);
    expect(read(old)).toBe(content);

    writeFileSync(old, SMALL);
    expect(await countResults(folder)).toBe(2);
  });

  test('fails on a full disk, and is made later', async () => {
    const { folder, old } = makeOldFolder(LARGE);
    const database = await openDatabase(folder);
    onTestFinished(database.close);
    await database.attempt((sql) => sql.all('PRAGMA max_page_count = 20'));

    await expect(migrate(database)).rejects.toThrow('is full');
    expect(read(old)).toBe(LARGE);
    expect(await countResults(folder)).toBe(2000);
  });

  test.each([
    ['before the old file is renamed', ({ old, kept }) => renameSync(kept, old)],
    ['before the note is left', ({ old }) => rmSync(old)],
  ])('is finished after a kill %s', async (_, undo) => {
    const files = makeOldFolder();
    await openAndClose(files.folder);
    undo(files);

    expect(await countResults(files.folder)).toBe(2);
    expect(read(files.kept)).toBe(SMALL);
    expect(read(files.old)).toContain('has moved to moodwire.db');
  });
});

describe('the kept file', () => {
  test('goes after a week, with an unfinished save', async () => {
    const { folder, old, kept } = makeOldFolder();
    writeFileSync(`${old}~`, SMALL.slice(0, -9));
    const start = Date.now();
    onTestFinished(() => void vi.useRealTimers());
    async function findFilesAfter(days: number) {
      vi.setSystemTime(start + days * DAY);
      await openAndClose(folder);
      return [kept, `${kept}~`, `${old}~`].filter(existsSync);
    }

    await findFilesAfter(0);
    expect(await findFilesAfter(6.9)).toEqual([kept, `${kept}~`]);
    expect(await findFilesAfter(7)).toEqual([]);
  });

  test.each([
    ['a result is removed', false, (open) => open('results').remove(KEY)],
    ['a dead letter is removed', false, (open) => open('deadletters').remove(KEY)],
    [
      'a post gets a tombstone',
      false,
      (open) => open('tombstones').write({ kind: 'upsert', row: KEY }),
    ],
    ['the outbox is emptied', true, (open) => open('outbox').remove(KEY)],
    ['a result is rewritten', true, (open) => open('results').write({ kind: 'upsert', row: KEY })],
  ])('when %s, stays: %s', async (_, stays, change) => {
    const { folder, kept } = makeOldFolder();
    const store = await openEmbeddedStore(folder);
    await change(store.open);
    await store.close();
    expect(existsSync(kept)).toBe(stays);
  });

  test('goes at the next opening if a kill follows the removal', async () => {
    const { folder, kept } = makeOldFolder();
    await openAndClose(folder);
    const database = await openDatabase(folder);
    await database.write((sql) => sql.run("DELETE FROM entities WHERE tableName = 'results'"));
    database.close();
    expect(existsSync(kept)).toBe(true);

    await openTemporaryStore(folder);
    expect(existsSync(kept)).toBe(false);
  });
});

describe('an older Moodwire', () => {
  async function imitateKeeper(folder: string) {
    const lobby = createServer().listen(0, '127.0.0.1');
    await once(lobby, 'listening');
    onTestFinished(() => void lobby.close());
    const lobbyPort = (lobby.address() as AddressInfo).port;
    writeFileSync(join(folder, 'keeper.json'), JSON.stringify({ pid: process.pid, lobbyPort }));
    return lobby;
  }

  test('is named while it runs, and not once its id belongs to another process', async () => {
    const { folder } = makeOldFolder();
    const lobby = await imitateKeeper(folder);
    await expect(waitForKeeperToExit(folder, 0)).rejects.toThrow(`process ${process.pid}`);

    lobby.close();
    expect(await countResults(folder)).toBe(2);
  });

  test('is known by a fresh lock, and not by a stale one', async () => {
    const { folder } = makeOldFolder();
    const lock = join(folder, 'keeper.lock');
    mkdirSync(lock);
    await expect(waitForKeeperToExit(folder, 0)).rejects.toThrow('An older Moodwire is using');

    utimesSync(lock, 1, 1);
    expect(await countResults(folder)).toBe(2);
  });

  test('is waited for, so that its last save is copied', async () => {
    const { folder, old } = makeOldFolder();
    const lobby = await imitateKeeper(folder);
    lobby.once('connection', () => {
      writeFileSync(old, LARGE);
      lobby.close();
    });
    expect(await countResults(folder)).toBe(2000);
  });

  test('undoes the copy by saving during it', async () => {
    const { folder, old } = makeOldFolder();
    const save = () => {
      writeFileSync(`${old}~`, LARGE);
      utimesSync(`${old}~`, 1, 1);
      renameSync(`${old}~`, old);
    };
    await expect(openEmbeddedStore(folder, onProgress(save))).rejects.toThrow(
      'An older Moodwire is using',
    );
    expect(await countResults(folder)).toBe(2000);
  });

  test('loses nothing that it writes after the upgrade', async () => {
    const { folder, old, kept } = makeOldFolder();
    utimesSync(old, 1, 1);
    await openAndClose(folder);
    copyFileSync(makeOldFolder(LARGE).old, old);

    await expect(openEmbeddedStore(folder)).rejects.toThrow('has data of its own');
    expect([read(old), read(kept)]).toEqual([LARGE, SMALL]);

    rmSync(old);
    expect(await countResults(folder)).toBe(2);
  });

  test('is not copied over a store that began in SQLite', async () => {
    const folder = temporaryFolder();
    await (await openTemporaryStore(folder)).open('results').write({ kind: 'create', row: KEY });
    writeFileSync(join(folder, OLD_FILE), SMALL);
    await expect(openEmbeddedStore(folder)).rejects.toThrow('has data of its own');
  });
});
