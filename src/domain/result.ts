import type { Aspect, Outcome, Scored, ScorerName, Sentiment } from './ports/scorer.ts';
import { compareIds, type Post, type PostRef, type SourceName } from './post.ts';

/** A row of the table `results`, under its column names. */
export interface Result {
  topic: string;
  source: SourceName;
  postId: string;
  version?: string;
  url?: string;
  authorId?: string;
  text: string;
  createdAt: string;
  scoredAt?: string;
  enqueuedAt?: string;
  language?: string;
  status: 'scored' | 'unscored';
  reason?: string;
  sentiment?: Sentiment;
  score?: number;
  positive?: number;
  neutral?: number;
  negative?: number;
  aspects?: Aspect[];
  scorer?: ScorerName;
  modelVersion?: string;
  offset?: string;
  sequenceNumber?: number;
  schemaVersion: 1;
}

export const COLUMNS = [
  'topic',
  'source',
  'postId',
  'createdAt',
  'text',
  'status',
  'sentiment',
  'score',
  'positive',
  'neutral',
  'negative',
  'aspects',
  'reason',
  'language',
  'url',
  'authorId',
  'version',
  'scorer',
  'modelVersion',
  'scoredAt',
  'enqueuedAt',
  'offset',
  'sequenceNumber',
  'schemaVersion',
] as const satisfies (keyof Result)[];

// Stored in users' tables, and the only sign there that a post will be tried again: never reword it.
const WAITING = 'waiting: ';

export const isWaiting = (result: Pick<Result, 'reason'>): boolean =>
  result.reason?.startsWith(WAITING) ?? false;

export const computeScore = ({ positive, neutral }: Scored): number =>
  Math.min(1, Math.max(0, Number((positive + neutral / 2).toFixed(4))));

export function toResult(post: Post, outcome: Outcome, scorer: ScorerName, now: string): Result {
  const { id, delivery, language, ...rest } = post;
  const common = { ...rest, ...delivery, postId: id, schemaVersion: 1 } as const;
  if (outcome.status === 'scored')
    return { ...common, ...outcome, score: computeScore(outcome), scoredAt: now };
  const unscored = { ...common, status: outcome.status, language: outcome.language };
  return outcome.retry === 'never'
    ? { ...unscored, reason: outcome.reason, scorer }
    : { ...unscored, reason: WAITING + outcome.reason };
}

export const toPostRef = ({ topic, source, postId, createdAt }: Result): PostRef => ({
  topic,
  source,
  id: postId,
  createdAt,
});

export function toPost(result: Result): Post {
  const { text, language, url, authorId, version, offset, sequenceNumber, enqueuedAt } = result;
  return {
    ...toPostRef(result),
    text,
    language,
    url,
    authorId,
    version,
    delivery: { offset, sequenceNumber, enqueuedAt },
  };
}

/** A higher version replaces a lower one. Within a version, only an unscored result gives way. */
export function supersedes(next: Result, stored: Result): boolean {
  const order = compareIds(next.version, stored.version);
  return order > 0 || (order === 0 && stored.status === 'unscored' && !isWaiting(next));
}

const fold = (text: string): string => text.toLowerCase().replaceAll('’', "'");

export const mentions = (text: string, search?: string): boolean =>
  !search || fold(text).includes(fold(search));
