// `npm run bench`, or `npm run bench -- import growth` for some of it.
import '../../test/support/network-guard.mjs';
import { fork } from 'node:child_process';
import { once } from 'node:events';
import { SECOND } from '../../src/util/time.ts';
import { timed } from './measure.ts';

const PARTS = [
  'throughput',
  'limited',
  'strays',
  'llm',
  'import',
  'growth',
  'idle',
  'read-back',
  'upkeep-memory',
  'summary',
  'themes',
  'store',
  'score',
  'load',
  'stream',
];

const chosen = process.argv.length > 2 ? process.argv.slice(2) : PARTS;
if (chosen.some((part) => !PARTS.includes(part)))
  throw new Error(`The parts are ${PARTS.join(', ')}.`);

await import('../build.ts');

// Each in a process of its own, so that one which fails or fills its heap spoils no other.
for (const part of chosen) {
  const child = fork(new URL(`./${part}.ts`, import.meta.url));
  const ms = await timed(() => once(child, 'exit'));
  const verdict = child.exitCode === 0 ? 'passed' : 'FAILED';
  console.log(`${part} ${verdict} in ${Math.round(ms / SECOND)} s\n`);
  if (child.exitCode !== 0) process.exitCode = 1;
}
