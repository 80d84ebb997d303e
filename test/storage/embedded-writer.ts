// A process that adds one to a counter, as often as it is told, and prints each number once it is stored.
import { writeSync } from 'node:fs';
import { openEmbeddedStore } from '../../src/storage/embedded/open.ts';
import { Conflict } from '../../src/storage/table/table.ts';

const [folder, times] = process.argv.slice(2);
const store = await openEmbeddedStore(folder);
const table = store.open('things');
const key = { partitionKey: 'p', rowKey: 'counter' };

for (let added = 0; added < Number(times); ) {
  const old = await table.get(key);
  const row = { ...key, count: Number(old?.count ?? 0) + 1 };
  try {
    await table.write(old ? { kind: 'replace', row, etag: old.etag } : { kind: 'create', row });
    writeSync(1, `${row.count}\n`);
    added++;
  } catch (error) {
    if (!(error instanceof Conflict)) throw error;
  }
}
await store.close();
