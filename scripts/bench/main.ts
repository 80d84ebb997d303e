// `npm run bench`, or `npm run bench -- import growth` for some of it.
import '../../test/support/network-guard.mjs';

const PARTS = [
  'throughput',
  'limited',
  'llm',
  'import',
  'growth',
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
for (const part of chosen) await import(`./${part}.ts`);
