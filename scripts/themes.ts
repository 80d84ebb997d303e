// `npm run themes -- DATA_FOLDER`: how well the leading complaints match the reasons that people gave the same tweets.
import '../test/support/network-guard.mjs';
import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { parse } from 'csv-parse/sync';
import type { Summary } from '../src/queries/summary.ts';
import { groupBy } from '../src/util/iterate.ts';
import { jsonLinesOf, workspace } from '../test/support/cli.ts';
import { ratio } from './bench/measure.ts';

const [folder] = process.argv.slice(2);
if (!folder) throw new Error('Give the data folder, which holds labelled/airline.csv.');
const file = resolve(folder, 'labelled/airline.csv');
const rows = parse<{ tweet_id: string; negativereason: string }>(readFileSync(file), {
  columns: true,
});
const reasonsById = new Map(rows.map((row) => [row.tweet_id, row.negativereason]));

/** Commonest first. A tweet that people did not find negative has no reason. */
function rankReasons(reasons: Iterable<string | undefined>): { reason: string; posts: number }[] {
  return [...groupBy(reasons, (reason) => reason)]
    .flatMap(([reason, all]) => (reason ? { reason, posts: all.length } : []))
    .sort((a, b) => b.posts - a.posts);
}

const mean = (values: number[]): number =>
  values.reduce((sum, value) => sum + value) / values.length;

await import('./build.ts');
const user = workspace({ TEST_TEXTS: 'line.txt' }, { 'line.txt': 'Hello' });
try {
  await user.run(['import', file, '--topic', 'airline']);
  const { url } = await user.start();
  const ask = (path: string) => fetch(`${url}/api/${path}&topic=airline`);
  const { themes }: Summary = await (await ask('summary?')).json();

  const matches = [];
  for (const { name, count } of themes.filter(({ sentiment }) => sentiment === 'negative')) {
    const listed = await ask(
      `export?format=jsonl&sentiment=negative&theme=${encodeURIComponent(name)}`,
    );
    const reasons: (string | undefined)[] = jsonLinesOf(await listed.text()).map(({ postId }) =>
      reasonsById.get(postId),
    );
    const [{ reason, posts } = { reason: '', posts: 0 }] = rankReasons(reasons);
    matches.push({
      name,
      count,
      listed: reasons.length,
      reason,
      share: Number((posts / reasons.length).toFixed(3)),
    });
  }
  console.table(matches);
  console.log(
    'Praise:',
    themes.flatMap(({ name, sentiment }) => (sentiment === 'positive' ? name : [])).join(', '),
  );

  const leading = rankReasons(reasonsById.values())
    .filter(({ reason }) => reason !== "Can't Tell")
    .slice(0, 6);
  const named = new Set(matches.map(({ reason }) => reason));
  ratio(
    "Share of a theme's posts under its commonest reason",
    mean(matches.map(({ share }) => share)),
    { least: 0.55 },
  );
  ratio(
    'Of the six commonest reasons, those with a theme',
    leading.filter(({ reason }) => named.has(reason)).length,
    { least: 4 },
  );
} finally {
  await user.close();
}
