import { normalizeText } from '../pipeline/ingest/import.ts';
import { fingerprint } from '../util/fingerprint.ts';
import type { Entry } from './types.ts';

/** Without a spreadsheet's marks for text. One that it rounded, such as 5.70306E+17, stands for many posts. */
export function readId(cell = ''): string | undefined {
  const id = cell.replace(/^'|^="(.*)"$/, '$1').replace(/^(\d+)\.0+$/, '$1');
  if (!id || /^\d([.,]\d+)?e\+\d+$|^\d[.,]\d+e\d+$/i.test(id)) return undefined;
  return id.length > 200 ? fingerprint(id) : id;
}

export const makeUpId = (
  { text, authorId }: Pick<Entry, 'text' | 'authorId'>,
  createdAt: string,
): string => fingerprint(createdAt, authorId, normalizeText(text)).slice(0, 20);
