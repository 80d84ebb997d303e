// What a file's labels mean. A number means nothing alone, so the whole column decides.
import { SENTIMENTS } from '../domain/ports/scorer.ts';
import { excerpt, InputError, quoteNames } from '../domain/problem.ts';
import { groupBy } from '../util/iterate.ts';
import { formatList } from '../util/wording.ts';

export const LABELS = [...SENTIMENTS, 'irrelevant'] as const;
export type Label = (typeof LABELS)[number];

/** By spelling, as `normalizeLabel` gives it. */
export type Meanings = ReadonlyMap<string, Label>;

const WORDS: Record<Label, RegExp> = {
  positive: /^((very|extremely) )?pos(itive)?$/,
  neutral: /^(neu|neut|neutral)$/,
  negative: /^((very|extremely) )?neg(ative)?$/,
  mixed: /^mix(ed)?$/,
  irrelevant: /^(irrelevant|not relevant|unrelated|off ?topic)$/,
};

type Scale = Record<string, Label>;

const STARS: Scale = { 1: 'negative', 2: 'negative', 3: 'neutral', 4: 'positive', 5: 'positive' };

const SCALES: Scale[] = [
  { '-1': 'negative', 0: 'neutral', 1: 'positive' },
  { 0: 'negative', 1: 'neutral', 2: 'positive' },
  { 0: 'negative', 2: 'neutral', 4: 'positive' },
  { 0: 'negative', 1: 'positive' },
  STARS,
];

const CURE = 'Say what they mean, as in --labels "1=negative,2=neutral,3=positive".';

/** One spelling for `Very_Positive` and `very positive`, and for `1`, `+1`, `1.0` and `LABEL_1`. */
export function normalizeLabel(cell: string): string {
  const plain = cell.normalize('NFKC').trim().toLowerCase().replace('−', '-');
  const number = /^(?:label_)?([+-]?\d+)(?:[.,]0{1,2}|(?:\.0+)?e\+0+)?$/.exec(plain)?.[1];
  return number ? String(Number(number)) : plain.replace(/(?<=\p{L})[\s_-]+/gu, ' ');
}

const isNumber = (spelling: string): boolean => /^-?\d+$/.test(spelling);

function readWord(spelling: string): Label | undefined {
  const stars = /^([1-5]) ?stars?$/.exec(spelling)?.[1];
  return stars ? STARS[stars] : LABELS.find((label) => WORDS[label].test(spelling));
}

/** Reads the value of `--labels`. */
export function parseMeanings(list: string): Meanings {
  const meanings = new Map<string, Label>();
  for (const pair of list.split(',')) {
    const [, value = '', word = ''] = /^(.+)=(.+)$/.exec(pair) ?? [];
    const label = readWord(normalizeLabel(word));
    if (!label) {
      throw new InputError(
        `--labels: write ${JSON.stringify(excerpt(pair))} as value=label. The labels are ${formatList(LABELS)}.`,
      );
    }
    const spelling = normalizeLabel(value);
    if (meanings.has(spelling))
      throw new InputError(`--labels: ${quoteNames([spelling])} is given twice.`);
    meanings.set(spelling, label);
  }
  return meanings;
}

/** `firstLines` has each spelling of the column, with the line where it first stands. */
export function decideMeanings(
  firstLines: ReadonlyMap<string, number>,
  given?: Meanings,
): Meanings {
  const spellings = [...firstLines.keys()].sort(new Intl.Collator('en').compare);
  const numbers = spellings.filter(isNumber);
  // Guessing at the numbers that the user left out would mix two scales.
  const scale = given || numbers.length === 0 ? {} : findScale(numbers);

  const meanings = new Map<string, Label>();
  for (const spelling of spellings) {
    const usual = isNumber(spelling) ? scale[spelling] : readWord(spelling);
    const label = given?.get(spelling) ?? usual;
    if (label) meanings.set(spelling, label);
  }
  const unknown = spellings.filter((spelling) => !meanings.has(spelling));
  if (unknown.length === 0) return meanings;

  const [, line] = [...firstLines].find(([spelling]) => !meanings.has(spelling)) ?? [];
  throw new InputError(
    `Some labels are not known, first in line ${line}: ${quoteNames(unknown, 10)}. ${CURE} If that is the wrong column, give --label-column.`,
  );
}

function findScale(numbers: readonly string[]): Scale {
  const fitting = SCALES.filter((scale) => numbers.every((number) => number in scale));
  const whole = fitting.find((scale) => Object.keys(scale).length === numbers.length);
  if (whole) return whole;

  const [first = {}] = fitting;
  const agree = fitting.every((scale) => numbers.every((one) => scale[one] === first[one]));
  // 1, 2 and 3 are as often negative, neutral and positive.
  const mayBeShorter = first === STARS && !numbers.includes('5');
  if (agree && !mayBeShorter) return first;
  throw new InputError(
    `The labels ${quoteNames(numbers)} can be read in more than one way. ${CURE}`,
  );
}

/** `1 and 2 as negative, 3 as neutral`. Empty if every label is spelled out. */
export function describeMeanings(meanings: Meanings): string {
  const respelled = [...meanings].filter(([spelling, label]) => spelling !== label);
  const groups = groupBy(respelled, ([, label]) => label);
  return [...groups]
    .map(([label, pairs]) => `${formatList(pairs.map(([spelling]) => spelling))} as ${label}`)
    .join(', ');
}
