import { hashCore } from '../text/dedupe.ts';
import { createTermCounter, type Term } from '../text/terms.ts';
import type { PhrasedResult, ThemeReader } from '../themes/reader.ts';
import { createSlotAccumulator, type SlotTally } from '../themes/slot-tally.ts';
import { identifyModel, isRelevant, isWaiting } from './result.ts';
import { type Counts, sumCounts } from './rollup.ts';
import { createVoiceCounter, type VoiceCounter, type Voices } from './voices.ts';

/** What an hour's rollup needs to know of one slot's stored posts. Its size is bounded, however many they are. */
export interface Part {
  counts: Counts;
  /** The posts that a scorer judged for relevance. */
  judged: number;
  /** The posts that will never have a score. */
  unscorable: number;
  /** The one that scored the newest post comes first. */
  models: ModelPart[];
  terms: Term[];
  themes?: SlotTally;
}

interface ModelPart {
  name: string;
  /** Irrelevant posts too. */
  scored: number;
  voices: Voices;
}

export interface PartCounter {
  /** Newest first, as storage lists them, so that the same posts always give the same part. */
  add(result: PhrasedResult): void;
  finish(): Part;
}

/** Without `readThemes`, the part has no themes. */
export function createPartCounter(readThemes?: ThemeReader): PartCounter {
  const counts = sumCounts([]);
  const models = new Map<string, { scored: number; voices: VoiceCounter }>();
  const terms = createTermCounter();
  const themes = readThemes && createSlotAccumulator(readThemes);
  let judged = 0;
  let unscorable = 0;

  function add(result: PhrasedResult): void {
    if (result.relevant !== undefined) judged++;
    if (isRelevant(result)) {
      counts.total++;
      counts[result.sentiment ?? 'unscored']++;
      counts.scoreSum += result.score ?? 0;
    } else {
      counts.irrelevant++;
    }

    if (result.sentiment) addScored(result);
    else if (!isWaiting(result)) unscorable++;
  }

  function addScored(result: PhrasedResult): void {
    const name = identifyModel(result);
    const model = models.get(name) ?? { scored: 0, voices: createVoiceCounter() };
    models.set(name, model);
    model.scored++;
    if (!isRelevant(result)) return;

    const textHash = hashCore(result.text);
    model.voices.add(result, textHash);
    terms.add(result);
    themes?.add(result, textHash);
  }

  const finish = (): Part => ({
    counts: sumCounts([counts]),
    judged,
    unscorable,
    models: [...models].map(([name, { scored, voices }]) => ({
      name,
      scored,
      voices: voices.finish(),
    })),
    terms: terms.finish(),
    themes: themes?.finish(),
  });

  return { add, finish };
}
