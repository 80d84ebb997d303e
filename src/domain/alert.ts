import type { Span } from '../util/time.ts';
import type { PostRef, SourceName } from './post.ts';

export const ALERT_KINDS = ['spike', 'negative', 'silent', 'blind', 'recovered', 'test'] as const;

export interface Alert extends Span {
  /** The same whenever the same thing is found. */
  id: string;
  kind: (typeof ALERT_KINDS)[number];
  /** Absent when it concerns every topic. */
  topic?: string;
  source?: SourceName;
  /** When it was raised. `from` and `to` are the period that it is about. */
  at: string;
  message: string;
  figures?: {
    posts: number;
    usualPosts?: number;
    negativeShare?: number;
    usualNegativeShare?: number;
    /** These three are present when the share comes from a sample. */
    sampleSize?: number;
    negativeLow?: number;
    negativeHigh?: number;
  };
  complaints: string[];
  /** Their text stays in `results` alone, so that removing a post removes it everywhere. */
  posts: PostRef[];
}

/** An alert that a channel has yet to take. */
export interface Dispatch {
  alert: Alert;
  channel: string;
  tries: number;
  notBefore?: string;
}

export interface Incident {
  /** When it was last seen. */
  seen: number;
  /** How bad it was at its last alert. */
  level: number;
}

/** What the detectors remember of one topic's posts from one source. It is stored under the key of their cursor. */
export interface DetectorState {
  spike?: Incident;
  negative?: Incident;
  /** The end of the last alert's period. */
  alerted?: number;
  suspicion?: Suspicion;
}

/** A sample hints at something, and is too small to tell. The source answers with a closer look. */
export interface Suspicion {
  /** How far the source had come. Once it has gone further, this is out of date. */
  through: string;
  /** How many more posts would help. */
  posts: number;
}

/** What is stored under a topic's own name. Only an earlier version wrote incidents there. */
export interface TopicWatch extends DetectorState {
  /** Its posts from before this time were purged. */
  cleared?: string;
}

/** The state of the job that watches one topic and source for silence. */
export interface Silence {
  /** The lull that is going on, as far as it had come at its alert. */
  lull?: Span;
  /** When the last one began, and when posts returned. */
  began?: string;
  ended?: string;
}

/** What an alert, `status` and the dashboard all say to do about a silent topic. */
export const SILENCE_ADVICE = 'Check that the topic still matches what people write.';

export const silenceKey = ({ topic, name }: { topic: string; name: SourceName }): string =>
  `silence_${topic}_${name}`;
