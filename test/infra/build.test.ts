import { execFile } from 'node:child_process';
import {
  cpSync,
  existsSync,
  readFileSync,
  rmSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { join, resolve } from 'node:path';
import { promisify } from 'node:util';
import { expect, test } from 'vitest';
import { workspace } from '../support/cli.ts';
import { closing } from '../support/parts.ts';

/** A copy of these parts of the built project, in which npm runs offline. */
async function copyProject(names) {
  const { folder } = await closing(workspace());
  for (const name of names) cpSync(name, join(folder, name), { recursive: true });
  symlinkSync(resolve('node_modules'), join(folder, 'node_modules'), 'junction');
  const { PATH, NODE_OPTIONS } = process.env;
  const env = {
    PATH,
    NODE_OPTIONS,
    HOME: folder,
    npm_config_offline: 'true',
    npm_config_update_notifier: 'false',
  };
  const path = (name) => join(folder, name);
  return {
    path,
    npm: async (...args) => (await promisify(execFile)('npm', args, { cwd: folder, env })).stdout,
    getChangeTime: (name) => statSync(path(name), { bigint: true }).ctimeNs,
  };
}

const CHECKOUT = [
  'src',
  'scripts',
  'dist',
  'package.json',
  'package-lock.json',
  'tsconfig.json',
  'host.json',
];

test('a command builds only a stale checkout, an install always builds, and host.json is left alone', async () => {
  const { path, npm, getChangeTime } = await copyProject(CHECKOUT);
  const hostJsonTime = getChangeTime('dist/package/host.json');
  async function causesBuild(...args) {
    const before = getChangeTime('dist/stamp.json');
    await npm(...args);
    return getChangeTime('dist/stamp.json') !== before;
  }

  expect(await causesBuild('exec', '--', 'moodwire', '--version')).toBe(false);
  expect(await causesBuild('run', 'prestart')).toBe(false);
  expect(await causesBuild('run', 'prepare')).toBe(true);

  writeFileSync(path('src/dashboard/icon.svg'), '<svg/>');
  expect(await npm('start', '--', '--help')).toContain('--port');
  expect(readFileSync(path('dist/dashboard/icon.svg'), 'utf8')).toBe('<svg/>');

  rmSync(path('dist/functions.js'));
  await npm('run', 'prestart');
  expect(existsSync(path('dist/functions.js'))).toBe(true);

  expect(getChangeTime('dist/package/host.json')).toBe(hostJsonTime);
}, 120_000);

test('a packed copy, which has no sources, starts as it is', async () => {
  const { files } = JSON.parse(readFileSync('package.json', 'utf8'));
  const { npm } = await copyProject([
    'package.json',
    ...files.filter((name) => !name.startsWith('!')),
  ]);
  expect(await npm('start', '--', '--help')).toContain('--port');
});
