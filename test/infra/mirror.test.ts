import { readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { mirror } from '../../scripts/mirror.ts';
import { folderWith } from '../settings/folder.ts';

test('a second build leaves the files of a running app alone, and removes stale ones', async () => {
  const folder = folderWith({ same: 'a', stale: 'b' });
  const written = () => statSync(join(folder, 'same'), { bigint: true }).ctimeNs;
  const before = written();
  await mirror(
    folder,
    ['same', 'sub/new'].map((name) => ({ path: join(folder, name), contents: Buffer.from('a') })),
  );
  expect([readdirSync(folder), written()]).toEqual([['same', 'sub'], before]);
});
