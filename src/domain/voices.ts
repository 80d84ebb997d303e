// Counts an hour's posts so that an author or a text that repeats counts once, in bounded memory.
import { hashText } from '../text/dedupe.ts';
import type { Result } from './result.ts';
import type { Slot } from './rollup.ts';

/** A post, by its hashes. A tuple, as thousands are stored together. */
type Voice = [text: number, author: number | null, negative: 0 | 1];

type DistinctCounts = Pick<Slot, 'distinctPosts' | 'distinctNegative'>;

/** The posts of one slot, counted as if the hour had no other. */
export interface Voices extends DistinctCounts {
  /** The first of the distinct posts. One past these is not checked against the other slots. */
  distinct: Voice[];
  /** The first of the other posts that still brought a new author or a new text. */
  repeats: Voice[];
}

/** Ten posts a second. */
export const MAX_VOICES = 3000;
/** In a slot with more posts, an account counts once among each so many. */
const MAX_OPEN_VOICES = 50_000;

export interface VoiceCounter {
  /** Newest first. */
  add(post: Pick<Result, 'authorId' | 'sentiment'>, textHash: number): void;
  finish(): Voices;
}

export function createVoiceCounter(): VoiceCounter {
  const voices: Voices = { distinctPosts: 0, distinctNegative: 0, distinct: [], repeats: [] };
  let open: Voice[] = [];

  function countOpen(): void {
    const heard = createMemory();
    const distinct: Voice[] = [];
    const repeats: Voice[] = [];
    for (const voice of open.reverse()) {
      const { isDistinct, isNews } = heard.add(voice);
      if (isDistinct) {
        voices.distinctPosts++;
        voices.distinctNegative += voice[2];
      }
      const kept = isDistinct ? distinct : repeats;
      if (isNews && kept.length < MAX_VOICES) kept.push(voice);
    }
    Object.assign(voices, { distinct, repeats });
    open = [];
  }

  return {
    add({ authorId, sentiment }, textHash) {
      if (open.length === MAX_OPEN_VOICES) countOpen();
      // Signed, as the engine then keeps a hash in place and not in an object of its own.
      const author = authorId === undefined ? null : hashText(authorId) | 0;
      open.push([textHash | 0, author, sentiment === 'negative' ? 1 : 0]);
    },
    finish() {
      countOpen();
      return voices;
    },
  };
}

/** Each slot's counts, less the posts whose author or text an earlier slot has. Oldest first. */
export function countAcrossSlots(slots: readonly (Voices | undefined)[]): DistinctCounts[] {
  const heard = createMemory();
  return slots.map((voices) => {
    let { distinctPosts = 0, distinctNegative = 0 } = voices ?? {};
    for (const voice of voices?.distinct ?? []) {
      if (heard.add(voice).isDistinct) continue;
      distinctPosts--;
      distinctNegative -= voice[2];
    }
    for (const voice of voices?.repeats ?? []) heard.add(voice);
    return { distinctPosts, distinctNegative };
  });
}

interface Memory {
  /** A voice is distinct if both its author and its text are new, and news if either is. */
  add(voice: Voice): { isDistinct: boolean; isNews: boolean };
}

function createMemory(): Memory {
  const texts = new Set<number>();
  const authors = new Set<number>();
  return {
    add([text, author]) {
      const isNewText = !texts.has(text);
      const isNewAuthor = author !== null && !authors.has(author);
      texts.add(text);
      if (author !== null) authors.add(author);
      return {
        isDistinct: isNewText && (isNewAuthor || author === null),
        isNews: isNewText || isNewAuthor,
      };
    },
  };
}
