import { normalizeText } from '../pipeline/ingest/import.ts';
import { detectDateOrder } from './date-order.ts';
import type { DateOrder, Entry } from './types.ts';

export interface Survey {
  dateOrder: DateOrder;
  /** The first and last undated texts. One of them survives saving the file again, or adding to either end. */
  endTexts: string[];
}

/** Reads a whole file, which also finds what is wrong with it before anything is stored or paid for. */
export async function survey(
  entries: AsyncIterable<Entry>,
  name: string,
  given?: DateOrder,
): Promise<Survey> {
  const undated: string[] = [];
  async function* noting(): AsyncIterable<Entry> {
    for await (const entry of entries) {
      if (!entry.date && !entry.version && entry.text.trim())
        undated[Math.min(undated.length, 1)] = entry.text;
      yield entry;
    }
  }
  const dateOrder = await detectDateOrder(noting(), name, given);
  return { dateOrder, endTexts: undated.map(normalizeText) };
}
