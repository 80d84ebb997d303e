import type { Triple } from '../../src/scorers/embedded/model.ts';
import { type Term, toTerms } from '../../src/scorers/embedded/terms.ts';
import { tokenize } from '../../src/scorers/embedded/tokenizer.ts';
import type { Vocabulary } from '../../src/scorers/embedded/vocabulary.ts';
import type { Post } from './data.ts';

export interface Example extends Post {
  terms: Term[];
  /** Posts of one set and language. Each has its own biases in training, as its labellers had. */
  group: string;
  /** Makes the three labels count alike within a group. */
  weight: number;
}

/** Reddit comments labelled by emotion are further from the task than tweets labelled by sentiment. */
const SET_WEIGHTS: Record<string, number> = { 'goemotions-train.jsonl': 0.5 };

export function toExamples(posts: readonly Post[], vocabulary: Vocabulary): Example[] {
  const groupOf = (post: Post): string => `${post.set} ${post.language}`;
  const counts = new Map<string, Triple>();
  for (const post of posts) {
    const count = counts.get(groupOf(post)) ?? [0, 0, 0];
    count[post.label] = (count[post.label] as number) + 1;
    counts.set(groupOf(post), count);
  }
  return posts.map((post) => {
    const count = counts.get(groupOf(post)) as Triple;
    return {
      ...post,
      terms: toTerms(tokenize(post.text), post.language, vocabulary),
      group: groupOf(post),
      weight:
        ((SET_WEIGHTS[post.set] ?? 1) * (count[0] + count[1] + count[2])) /
        3 /
        (count[post.label] as number),
    };
  });
}

/** The gradient of the cross-entropy with respect to the logits. */
export const errorOf = (probabilities: Triple, label: number, weight: number): Float32Array =>
  Float32Array.from(
    probabilities,
    (probability, at) => (probability - Number(at === label)) * weight,
  );

export const groupBiases = (examples: readonly Example[]): Map<string, Float32Array> =>
  new Map(examples.map(({ group }) => [group, new Float32Array(3)]));
