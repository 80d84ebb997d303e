// Sends posts from every source through the built app, while every service fails and the app is killed.
// `npm run soak`, or `npm run soak -- --posts 200000 --kills 100 --store sqlite`.
import '../../test/support/network-guard.mjs';
import { InvalidArgumentError, Option, program } from 'commander';
import { SECOND } from '../../src/util/time.ts';
import { ratio } from '../bench/measure.ts';
import { type Outcome, type Size, soak } from './soak.ts';
import { STORES } from './stores.ts';
import { PARTITIONS } from './world.ts';

const PAGE = 100;

function parseCount(text: string): number {
  if (!/^[1-9]\d*$/.test(text)) throw new InvalidArgumentError('Give a whole number above 0.');
  return Number(text);
}

function checkNone(name: string, cases: readonly string[]): void {
  ratio(name, cases.length, { most: 0 });
  for (const example of cases.slice(0, 5)) console.log(`      such as ${example}`);
}

function report(outcome: Outcome, { kills }: Size): void {
  const { stored, counted, rollups, faults, x, billed } = outcome;
  console.log(`${stored} posts stored, ${counted} counted, ${rollups} rollups, ${faults} faults`);
  checkNone('Posts neither stored nor counted', outcome.lost);
  ratio('Posts stored twice', outcome.doubled, { most: 0 });
  ratio('Posts left unscored', outcome.unscored, { most: 0 });
  checkNone('Figures of rollups that differ from a recount', outcome.wrongRollups);
  ratio('Posts that sampling counted and skipped', counted, { least: 1 });
  checkNone('Sampled slots whose count is wrong', outcome.wrongVolumes);
  for (const [setting, share] of outcome.budgetShares)
    ratio(`Share of ${setting} billed on the dearest day`, share, { most: 1 });

  // In flight are a page from X; and a batch on each partition or from each source, and a page of the backlog.
  const readAgain = Math.max(0, x.repeats - x.lostPosts);
  const scoredAgain = billed.texts - billed.lostAnswers - stored;
  ratio('Posts bought again from X, for each kill', readAgain / kills, { most: PAGE });
  ratio('Texts scored again, for each kill', scoredAgain / kills, {
    most: (PARTITIONS + 2) * PAGE,
  });
}

const { store, ...size } = program
  .name('npm run soak --')
  .option('--posts <count>', 'how many posts the day has', parseCount, 20_000)
  .option('--kills <count>', 'how often the app is killed', parseCount, 20)
  .option('--seed <number>', 'chooses the posts, the faults and the kills', parseCount, 1)
  .addOption(new Option('--store <name>', 'one store alone').choices(Object.keys(STORES)))
  .parse()
  .opts<Size & { store?: string }>();

await import('../build.ts');
for (const [name, startTables] of Object.entries(STORES)) {
  if (store && store !== name) continue;
  const began = performance.now();
  const outcome = await soak(startTables, size);
  const seconds = Math.round((performance.now() - began) / SECOND);
  console.log(`\n${name}: ${size.posts} posts and ${size.kills} kills, in ${seconds} s`);
  report(outcome, size);
}
