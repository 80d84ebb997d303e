// Sends real tweets through the built app and the real SDKs, and counts what that costs: `npm run trial -- DATA_FOLDER`.
import '../test/support/network-guard.mjs';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { parse } from 'csv-parse/sync';
import { startAzurite } from '../test/support/azurite.ts';
import { jsonLinesOf, workspace } from '../test/support/cli.ts';
import { startServices } from '../test/support/services.ts';

const [data] = process.argv.slice(2);
if (!data) throw new Error('Name the folder that holds labelled/airline.csv.');
const rows: { tweet_id: string; text: string }[] = parse(
  readFileSync(join(data, 'labelled/airline.csv')),
  {
    columns: true,
  },
);
const texts = [...new Map(rows.map((row) => [row.tweet_id, row.text])).values()];

const azurite = await startAzurite();
const services = await startServices({
  x: { shortPages: 0.1, emptyPages: 0.1 },
  hub: { partitions: 10 },
  tables: azurite.connectionString,
});
const { x, language } = services;
const newest = Date.now() - 300_000;
const sent = new Map(
  texts.map((text, n) => [x.add({ text, at: newest - n * 5000, keywords: '#Azure' }), text]),
);

const user = workspace(services.settings);
const service = await user.start();
const handled = (): number =>
  jsonLinesOf(service.stderr).reduce((sum, line) => sum + (line.events ?? 0), 0);
for (let waits = 0; handled() < sent.size && waits < 600; waits++) await sleep(500);
await service.stop();

const results = await user.results();
const firstReads = x.counters.posts;
await user.run(['poll']);
const figures = {
  posts: sent.size,
  rows: results.length,
  'scored, with their text intact': new Set(
    results
      .filter((row) => row.status === 'scored' && sent.get(row.postId) === row.text)
      .map((row) => row.postId),
  ).size,
  'X reads a post': firstReads / sent.size,
  'text records a post': language.counters.records / sent.size,
  'Language requests a post': language.counters.requests / sent.size,
  'X reads in a second poll': x.counters.posts - firstReads,
};
for (const [name, value] of Object.entries(figures))
  console.log(`${name}: ${Number(value.toFixed(4))}`);
await Promise.all([user.close(), services.close(), azurite.close()]);
