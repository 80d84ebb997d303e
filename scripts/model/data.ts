import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'csv-parse/sync';
import type { Language } from '../../src/scorers/embedded/languages.ts';
import { LABELS, type Label } from '../../src/scorers/embedded/model.ts';
import { tokenize } from '../../src/scorers/embedded/tokenizer.ts';

export interface Post {
  text: string;
  /** Its place in `LABELS`. */
  label: number;
  language: Language;
  set: string;
}

export const TRAINING_SETS = ['semeval-train.jsonl', 'goemotions-train.jsonl', 'umsab-train.jsonl'];
export const EVALUATION_SETS = [
  'tweeteval-val.jsonl',
  'airline.csv',
  'goemotions-val.jsonl',
  'umsab-val.jsonl',
];

export function dataFolder(script: string): string {
  const folder = process.argv[2];
  if (folder) return folder;
  console.error(
    `Usage: npm run ${script} -- DATA_FOLDER (see docs/scorers.md for the files that it must hold)`,
  );
  process.exit(2);
}

export function readSet(folder: string, set: string): Post[] {
  const content = readFileSync(join(folder, set), 'utf8');
  if (set.endsWith('.csv')) {
    const rows = parse<{ text: string; airline_sentiment: Label }>(content, {
      columns: true,
      bom: true,
    });
    return rows.map((row) => ({
      text: row.text,
      label: LABELS.indexOf(row.airline_sentiment),
      language: 'en',
      set,
    }));
  }
  return content
    .split('\n')
    .filter(Boolean)
    .map((line) => {
      const { text, label, lang }: { text: string; label: Label; lang: Language } =
        JSON.parse(line);
      return { text, label: LABELS.indexOf(label), language: lang, set };
    });
}

/** The same for texts that differ only in case, punctuation, mentions, numbers and links. */
export function wording(text: string): string {
  const words = tokenize(text).filter(({ kind }) => kind === 'word' || kind === 'hashtag');
  return words.map((word) => word.text).join(' ') || text;
}

/** The training posts, less those that an evaluation set also has. */
export function readTraining(folder: string): Post[] {
  const reserved = new Set(
    EVALUATION_SETS.flatMap((set) => readSet(folder, set).map(({ text }) => wording(text))),
  );
  return TRAINING_SETS.flatMap((set) => {
    const all = readSet(folder, set);
    const kept = all.filter(({ text }) => !reserved.has(wording(text)));
    console.log(
      `${set}: ${kept.length} posts, after dropping ${all.length - kept.length} found in evaluation sets`,
    );
    // GoEmotions' own placeholder for a name.
    return kept.map((post) => ({
      ...post,
      text: post.text.replace(/\[(NAME|RELIGION)\]/g, '@user'),
    }));
  });
}
