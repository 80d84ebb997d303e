import { InputError } from '../domain/problem.ts';
import type { Entry } from '../importer/types.ts';
import { decideMeanings, type Label, type Meanings, normalizeLabel } from './labels.ts';

export interface Example extends Pick<Entry, 'line' | 'text' | 'language'> {
  label: Label;
}

/** A row that is in no figure. */
export interface Omission {
  line: number;
  reason: string;
}

export interface LabelledFile {
  examples: Example[];
  skipped: Omission[];
  meanings: Meanings;
}

/** Reads the whole file, so that a bad label is found before anything is paid for. */
export async function readExamples(
  entries: AsyncIterable<Entry>,
  given?: Meanings,
): Promise<LabelledFile> {
  const rows: (Omit<Example, 'label'> & { spelling: string })[] = [];
  const skipped: Omission[] = [];
  const firstLines = new Map<string, number>();
  for await (const { line, text, language, label, fault } of entries) {
    if (fault) skipped.push({ line, reason: fault });
    else if (!text.trim()) skipped.push({ line, reason: 'It has no text.' });
    else if (!label) skipped.push({ line, reason: 'It has no label.' });
    else {
      const spelling = normalizeLabel(label);
      if (!firstLines.has(spelling)) firstLines.set(spelling, line);
      rows.push({ line, text, language, spelling });
    }
  }
  if (rows.length === 0) {
    throw new InputError(
      'No row has both a text and a label. Give a table or JSON, and name its labels with --label-column.',
    );
  }

  const meanings = decideMeanings(firstLines, given);
  const examples = rows.map(({ spelling, ...row }) => ({
    ...row,
    label: meanings.get(spelling) as Label,
  }));
  return { examples, skipped, meanings };
}
