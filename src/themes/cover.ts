// Picks the phrases that between them cover the most posts, so that no two say the same.
import { isEvent } from './phrases/english-words.ts';
import type { SampledPost } from './tally.ts';

export interface Candidate {
  name: string;
  /** The distinct posts that have it, read or not. */
  weight: number;
}

/** A longer name wins when it has this share of the plain one's posts: "customer service", not "service". */
const FULL_NAME_SHARE = 0.6;

/** A phrase with less of its posts to itself repeats the themes already chosen. */
const MIN_FRESH_SHARE = 0.4;

const isPartOf = (part: string, whole: string): boolean =>
  part !== whole && whole.includes(part) && whole.split(' ').includes(part);

/** Leaves out each plain noun that longer phrases name better. `candidates` are heaviest first. */
export function dropVagueNames(candidates: readonly Candidate[], size: number): Candidate[] {
  // The events that would about make a list of this size on their own.
  const events = candidates.slice(0, 4 * size).filter(({ name }) => isEvent(name));
  return candidates.filter(({ name, weight }) => {
    const hasFullName = candidates.some(
      (other) => other.weight >= FULL_NAME_SHARE * weight && isPartOf(name, other.name),
    );
    // "Order" would hide both "late order" and "cancelled order", which need different cures.
    const hidesEvents = events.filter((event) => isPartOf(name, event.name)).length > 1;
    return !hasFullName && !hidesEvents;
  });
}

export interface Cover {
  /** Counts a theme's posts as covered. */
  take(name: string): void;
  /** Takes up to `count` candidates, each the one that adds the most posts. */
  takeBest(candidates: readonly Candidate[], count: number): string[];
}

/** The counts say how many posts a phrase has, and the sample what share of them is covered already. */
export function createCover(sample: readonly SampledPost[]): Cover {
  const postsByPhrase = new Map<string, SampledPost[]>();
  for (const post of sample) {
    for (const phrase of post.phrases) {
      if (!postsByPhrase.get(phrase)?.push(post)) postsByPhrase.set(phrase, [post]);
    }
  }
  const covered = new Set<SampledPost>();
  const taken: string[] = [];

  function take(name: string): void {
    taken.push(name);
    for (const post of postsByPhrase.get(name) ?? []) covered.add(post);
  }

  function measureGain({ name, weight }: Candidate): number {
    if (taken.some((other) => other === name || isPartOf(other, name) || isPartOf(name, other)))
      return 0;
    const posts = postsByPhrase.get(name) ?? [];
    const fresh = posts.filter((post) => !covered.has(post)).length;
    const share = posts.length > 0 ? fresh / posts.length : 1;
    return share < MIN_FRESH_SHARE ? 0 : weight * share;
  }

  function takeBest(candidates: readonly Candidate[], count: number): string[] {
    const names: string[] = [];
    while (names.length < count) {
      const gains = candidates.map(measureGain);
      const most = Math.max(0, ...gains);
      if (most === 0) break;
      const { name } = candidates[gains.indexOf(most)] as Candidate;
      take(name);
      names.push(name);
    }
    return names;
  }

  return { take, takeBest };
}
