import type { Problem } from '../problem.ts';

export const SENTIMENTS = ['positive', 'neutral', 'negative', 'mixed'] as const;
export type Sentiment = (typeof SENTIMENTS)[number];

/** A name in scorers/registry.ts. */
export type ScorerName = string;

export interface Text {
  text: string;
  /** As the source gave it, so perhaps no language at all (`und`, `qme`). */
  language?: string;
  /** Absent for a text that is scored on its own. */
  topic?: string;
}

export interface Aspect {
  target: string;
  sentiment: Sentiment;
  opinions: string[];
}

export interface Scored {
  status: 'scored';
  language?: string;
  sentiment: Sentiment;
  positive: number;
  neutral: number;
  negative: number;
  aspects: Aspect[];
  /** Whether the post is about its topic. Absent unless the scorer judged that. */
  relevant?: boolean;
  scorer: ScorerName;
  modelVersion: string;
}

export interface Unscored {
  status: 'unscored';
  language?: string;
  reason: string;
  /**
   * `never`: this scorer cannot score this text. `later`: the service was at fault, whatever the text.
   * `limited`: the text may be at fault, so it gets only a few more tries.
   */
  retry: 'never' | 'later' | 'limited';
}

export type Outcome = Scored | Unscored;

export interface Scoring {
  /** One for each text, in order. */
  outcomes: Outcome[];
  /** Units of the scorer's meter that were billed, or may have been. */
  billed: number;
  /** Why the service itself failed, if it did. */
  problem?: Problem;
}

export interface Scorer {
  name: ScorerName;
  /** A digest of the address and credentials. A hold placed on one account does not bind another. */
  account: string;
  /** The most units of its meter that scoring this can cost. Absent when the scorer is free. */
  cost?(text: Text): number;
  /** Its verdict depends on the topic, so a text is scored once for each topic that has it. */
  knowsTopics?: boolean;
  /** Never throws for a fault of the service or of a text. */
  score(texts: readonly Text[]): Promise<Scoring>;
  /** Tries the service at no cost, and throws a `ProblemError` if scoring would fail. */
  check?: () => Promise<void>;
}
