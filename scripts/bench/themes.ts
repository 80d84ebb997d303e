// `moodwire import` into the embedded store, beside a copy of the build that finds no phrases.
import { execFile } from 'node:child_process';
import { cp, mkdir, mkdtemp, readdir, rm, writeFile } from 'node:fs/promises';
import { join, resolve } from 'node:path';
import { promisify } from 'node:util';
import { stringify } from 'csv-stringify/sync';
import { iso, SECOND } from '../../src/util/time.ts';
import { MEASURED, median, ratio, usageIn } from './measure.ts';
import { texts } from './texts.ts';

const POSTS = 20_000;
const FROM = Date.parse('2026-01-01');

// Under node_modules, so that the copy finds the packages that are not bundled.
await mkdir('node_modules/.cache', { recursive: true });
const folder = await mkdtemp(resolve('node_modules/.cache/themes-'));
const plain = join(folder, 'dist');

async function measureImport(build: string): Promise<number> {
  const env = { ...MEASURED, MOODWIRE_DATA: await mkdtemp(join(folder, 'data-')) };
  const command = [join(build, 'cli.js'), 'import', 'posts.csv', '--topic', 'bench'];
  const { stderr } = await promisify(execFile)(process.execPath, command, { cwd: folder, env });
  return usageIn(stderr).cpu;
}

try {
  await cp('dist', plain, { recursive: true });
  await cp('package.json', join(folder, 'package.json'));
  const extractor = (await readdir(plain)).find((name) => name.startsWith('extractor-'));
  if (!extractor) throw new Error('The build has no chunk for the extractor.');
  await writeFile(join(plain, extractor), 'export const createExtractor = async () => () => [];');
  const rows = texts(POSTS).map((text, id) => ({ id, text, date: iso(FROM + id * 30 * SECOND) }));
  await writeFile(join(folder, 'posts.csv'), stringify(rows, { header: true }));

  const ratios: number[] = [];
  for (let run = 0; run < 3; run++)
    ratios.push((await measureImport(resolve('dist'))) / (await measureImport(plain)));
  ratio('Import with ÷ without themes: processor time', median(ratios), { most: 1.5 });
} finally {
  await rm(folder, { recursive: true });
}
