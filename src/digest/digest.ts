import type { Estimate } from '../domain/estimate.ts';
import type { Span } from '../util/time.ts';

/** What a digest says, before any format. A webhook gets it as it is. */
export interface Digest extends Span {
  /** The same at every attempt to send it. */
  id: string;
  title: string;
  topics: TopicDigest[];
  /** Sentences, as are the next two. */
  shareOfVoice: string[];
  spending: string[];
  /** What Moodwire could not see, of any topic. */
  unseen: string[];
  link: string;
}

export interface TopicDigest {
  topic: string;
  madeUp: boolean;
  /** The mood and its change, the volume, and how they are known. */
  summary: string;
  themes: string;
  estimate: Estimate;
  bars: Bar[];
  /** The latest few. */
  alerts: { kind: string; at: string; message: string }[];
  alertCount: number;
  posts: { text: string; source?: string; url?: string }[];
  unseen: string[];
  link: string;
}

/** One row of a chart. */
export interface Bar {
  label: string;
  posts: number;
  /** Absent if no post was scored. */
  negativeShare?: number;
  /** Shown in place of the number of posts. */
  figure?: string;
  /** Some of its time was not read. */
  incomplete?: boolean;
}
