import { STORED_TOPIC_NAME } from '../domain/post.ts';
import { normalizeText } from '../pipeline/ingest/import.ts';
import { detectDateOrder } from './date-order.ts';
import { readId } from './ids.ts';
import { Repeats } from './repeats.ts';
import { readEntryTime } from './times.ts';
import type { DateOrder, Entry, FileOptions } from './types.ts';

export interface Survey {
  dateOrder: DateOrder;
  /** The first and last undated texts. One of them survives saving the file again, or adding to either end. */
  endTexts: string[];
  /** The same, as the first release read the file. */
  formerEndTexts: string[];
  /** Among the rows without an id. */
  repeats: Repeats;
  /** The topics that the file names, if it is an export. */
  exportedTopics: Set<string>;
  /** Whether times are taken for UTC because nothing names their zone. */
  assumesUtc: boolean;
}

/** A file's dates are spelt alike, so its first rows show whether they have a zone. */
const ROWS_TRIED_FOR_ZONE = 1000;

/** Reads a whole file, which also finds what is wrong with it before anything is stored or paid for. */
export async function survey(
  entries: AsyncIterable<Entry>,
  name: string,
  { dateOrder: given, timezone }: FileOptions,
): Promise<Survey> {
  const undated: string[] = [];
  const formerlyUndated: string[] = [];
  const repeats = new Repeats();
  const exportedTopics = new Set<string>();
  const first: Entry[] = [];
  const noteEnd = (ends: string[], text = ''): void => {
    if (text.trim()) ends[Math.min(ends.length, 1)] = text;
  };

  async function* noting(): AsyncIterable<Entry> {
    for await (const entry of entries) {
      const topic = entry.exported?.topic;
      if (topic && STORED_TOPIC_NAME.test(topic)) exportedTopics.add(topic);
      if (first.length < ROWS_TRIED_FOR_ZONE)
        first.push({ ...entry, text: '', listReleased: undefined });
      if (!readId(entry.id)) repeats.add(entry);
      if (!entry.date && !entry.version && readEntryTime(entry, 'dmy').time === undefined)
        noteEnd(undated, entry.text);
      noteEnd(formerlyUndated, entry.listReleased?.().find(({ date }) => !date)?.text);
      yield entry;
    }
  }
  const dateOrder = await detectDateOrder(noting(), name, given);
  return {
    dateOrder,
    endTexts: undated.map(normalizeText),
    formerEndTexts: formerlyUndated.map(normalizeText),
    repeats,
    exportedTopics,
    assumesUtc: first.some((entry) => readEntryTime(entry, dateOrder, timezone).isAssumedUtc),
  };
}
