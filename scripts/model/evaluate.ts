import type { Outcome, Text } from '../../src/domain/ports/scorer.ts';
import { LABELS, type Label, type Triple } from '../../src/scorers/embedded/model.ts';
import { embeddedScorer } from '../../src/scorers/embedded/scorer.ts';
import { BASELINES } from './baselines.ts';
import { BEHAVIOUR, SPELLINGS } from './behaviour.ts';
import { dataFolder, EVALUATION_SETS, type Post, readSet } from './data.ts';
import { calibrationError, macroF1, macroRecall, mean, percent, type Verdict } from './metrics.ts';
import { flipRate, NAME_SETS, templatesFrom } from './neutrality.ts';

const folder = dataFolder('evaluate');
const sets = EVALUATION_SETS.map((set) => readSet(folder, set));
const scorer = embeddedScorer();

type Labeller = (posts: readonly Post[]) => Promise<(number | undefined)[]>;
const score = async (texts: readonly Text[]): Promise<Outcome[]> =>
  (await scorer.score(texts)).outcomes;
const bare = (posts: readonly Post[]): Text[] => posts.map(({ text }) => ({ text }));
const labelOf = (outcome: Outcome): number | undefined =>
  outcome.status === 'scored' ? LABELS.indexOf(outcome.sentiment as Label) : undefined;

const labellers: Record<string, Labeller> = {
  Moodwire: async (posts) => (await score(posts)).map(labelOf),
  'Moodwire, no language given': async (posts) => (await score(bare(posts))).map(labelOf),
};
for (const [name, label] of Object.entries(BASELINES))
  labellers[name] = async (posts) => posts.map(({ text }) => label(text));

function table(title: string, columns: readonly string[], rows: readonly string[][]): void {
  console.log(`\n${title}\n`);
  for (const row of [['', ...columns], Array(columns.length + 1).fill('---'), ...rows])
    console.log(`| ${row.join(' | ')} |`);
}

async function accuracy(): Promise<void> {
  const languages = [...new Set(sets.at(-1)?.map(({ language }) => language))].sort();
  const negative = (labels: readonly (number | undefined)[]): string =>
    percent(mean(labels.map((one) => Number(one === 0))));
  const overall: string[][] = [];
  const byLanguage: string[][] = [];
  const shares = [
    ['True share', ...sets.map((posts) => negative(posts.map(({ label }) => label)))],
  ];
  for (const [name, labeller] of Object.entries(labellers)) {
    const verdicts: Verdict[][] = [];
    for (const posts of sets) {
      verdicts.push(
        (await labeller(posts)).map((given, at): Verdict => [(posts[at] as Post).label, given]),
      );
    }
    const f1s = languages.map((language) =>
      macroF1(verdicts.at(-1)?.filter((_, at) => sets.at(-1)?.[at]?.language === language) ?? []),
    );
    overall.push([name, ...[...verdicts.slice(0, -1).map(macroRecall), mean(f1s)].map(percent)]);
    byLanguage.push([name, ...f1s.map(percent)]);
    shares.push([name, ...verdicts.map((set) => negative(set.map(([, given]) => given)))]);
  }
  table(
    'Macro recall; for the last set, macro F1 averaged over languages',
    EVALUATION_SETS,
    overall,
  );
  table('Macro F1 by language', languages, byLanguage);
  table('Share of posts labelled negative, %', EVALUATION_SETS, shares);
}

async function confidenceAndDetection(): Promise<void> {
  const rows = [
    ['Calibration error'],
    ['Unscored with no language given'],
    ['Scored as another language'],
  ];
  for (const posts of sets) {
    const results = (await score(posts)).flatMap((outcome, at): [number, Triple][] =>
      outcome.status === 'scored'
        ? [[(posts[at] as Post).label, [outcome.negative, outcome.neutral, outcome.positive]]]
        : [],
    );
    const detected = await score(bare(posts));
    const mistaken = detected.map(
      ({ status, language }, at) =>
        status === 'scored' && language !== undefined && language !== posts[at]?.language,
    );
    rows[0]?.push(percent(calibrationError(results)));
    rows[1]?.push(percent(mean(detected.map(({ status }) => Number(status === 'unscored')))));
    rows[2]?.push(percent(mean(mistaken.map(Number))));
  }
  table('Confidence and detection, %', EVALUATION_SETS, rows);
}

async function behaviour(): Promise<void> {
  const rows: string[][] = [];
  for (const [name, labeller] of Object.entries(labellers)) {
    const row = [name];
    for (const [set, cases] of Object.entries(BEHAVIOUR)) {
      const posts = cases.map(
        ([text, label]): Post => ({
          text: text.replace('%', 'Quuxly'),
          label: LABELS.indexOf(label),
          language: 'en',
          set,
        }),
      );
      const right = (await labeller(posts)).filter((given, at) => given === posts[at]?.label);
      row.push(`${right.length}/${posts.length}`);
    }
    rows.push(row);
  }
  table('Behavioural sentences labelled right', Object.keys(BEHAVIOUR), rows);

  const templates = templatesFrom(
    sets.slice(0, -1).flatMap((posts) => posts.map(({ text }) => text)),
  );
  const flips: string[][] = [];
  for (const [title, names] of Object.entries(NAME_SETS)) {
    const row = [title];
    for (const spell of Object.values(SPELLINGS))
      row.push(percent(await flipRate(scorer, templates, names.map(spell))));
    flips.push(row);
  }
  table(
    `Of ${templates.length} real posts, % whose label depends on the name`,
    Object.keys(SPELLINGS),
    flips,
  );
}

async function speed(): Promise<void> {
  const posts = sets.slice(0, 2).flat();
  const best = new Map<string, number>();
  // In turns, so that a busy spell on the machine slows them all alike.
  for (let round = 0; round < 3; round++) {
    for (const [name, labeller] of Object.entries(labellers)) {
      const start = performance.now();
      await labeller(posts);
      best.set(name, Math.min(best.get(name) ?? Infinity, performance.now() - start));
    }
  }
  const wink = best.get('wink-sentiment') as number;
  const rows = [...best].map(([name, ms]) => [
    name,
    (wink / ms).toFixed(2),
    ((1000 * posts.length) / ms).toFixed(0),
  ]);
  table(
    'Speed on English tweets, best of three',
    ['Times as fast as wink-sentiment', 'Posts a second'],
    rows,
  );
}

await accuracy();
await confidenceAndDetection();
await behaviour();
await speed();
