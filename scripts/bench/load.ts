// How long the deployment package takes to load, beside importing the five SDKs unbundled. Each run is a new process.
import { execFileSync } from 'node:child_process';
import { median, ratio } from './measure.ts';

const SDKS = [
  '@azure/functions',
  '@azure/event-hubs',
  '@azure/ai-text-analytics',
  '@azure/data-tables',
  'twitter-api-v2',
];
const RUNS = 7;

// Loading opens no connection, so nothing need listen here.
const SETTINGS = {
  TWITTER_BEARER_TOKEN: 'token',
  TWITTER_API_URL: 'http://127.0.0.1:1',
  EVENTHUB_CONNECTION:
    'Endpoint=sb://127.0.0.1:1;SharedAccessKeyName=a;SharedAccessKey=b;UseDevelopmentEmulator=true',
  LANGUAGE_ENDPOINT: 'http://127.0.0.1:1',
  LANGUAGE_KEY: 'key',
  TABLES_CONNECTION: 'UseDevelopmentStorage=true',
};

function timeImports(modules: string[], cwd: string): number {
  const program = `const start = performance.now();
    for (const name of ${JSON.stringify(modules)}) await import(name);
    console.log(performance.now() - start);`;
  const env = { ...SETTINGS, NODE_OPTIONS: process.env.NODE_OPTIONS };
  const output = execFileSync(process.execPath, ['--input-type=module', '-e', program], {
    cwd,
    env,
    stdio: 'pipe',
  });
  return Number(output.toString().trim().split('\n').at(-1));
}

const pairs = Array.from(
  { length: RUNS },
  () => [timeImports(['./dist/functions.js'], 'dist/package'), timeImports(SDKS, '.')] as const,
);
const [bundled, unbundled] = [
  median(pairs.map((pair) => pair[0])),
  median(pairs.map((pair) => pair[1])),
];
ratio('Loading the package ÷ importing the five SDKs: time', bundled / unbundled, { most: 0.6 });
