import { z } from 'zod';
import { type Outcome, type Scored, type ScorerName, SENTIMENTS } from './ports/scorer.ts';
import { compareIds, type Post, type PostRef, type SourceName } from './post.ts';

const optionalText = z.string().optional();
const optionalNumber = z.number().optional();

const AspectSchema = z.object({
  target: z.string(),
  sentiment: z.enum(SENTIMENTS),
  opinions: z.array(z.string()),
});

/** A row of the table `results`. Its type, an export's columns and the API's schema all follow from this. */
export const ResultSchema = z.object({
  topic: z.string(),
  source: z.custom<SourceName>(),
  postId: z.string(),
  createdAt: z.string(),
  text: z.string(),
  status: z.enum(['scored', 'unscored']),
  sentiment: z.enum(SENTIMENTS).optional(),
  score: optionalNumber,
  positive: optionalNumber,
  neutral: optionalNumber,
  negative: optionalNumber,
  aspects: z.array(AspectSchema).optional(),
  reason: optionalText,
  language: optionalText,
  url: optionalText,
  authorId: optionalText,
  version: optionalText,
  scorer: z.custom<ScorerName>().optional(),
  modelVersion: optionalText,
  scoredAt: optionalText,
  enqueuedAt: optionalText,
  offset: optionalText,
  sequenceNumber: optionalNumber,
  schemaVersion: z.int(),
  relevant: z.boolean().optional(),
});
export type Result = z.infer<typeof ResultSchema>;

/** In the order of an export. */
export const COLUMNS = ResultSchema.keyof().options;

// Stored in users' tables, and the only sign there that a post will be tried again: never reword it.
const WAITING = 'waiting: ';

export const isWaiting = (result: Pick<Result, 'reason'>): boolean =>
  result.reason?.startsWith(WAITING) ?? false;

export function computeScore({ positive, neutral, negative }: Scored): number {
  // A mixed post, from a scorer that gives no confidences.
  if (positive + neutral + negative === 0) return 0.5;
  return Math.min(1, Math.max(0, Number((positive + neutral / 2).toFixed(4))));
}

/** A post is taken to be about its topic unless a scorer judged otherwise. */
export const isRelevant = ({ relevant }: Pick<Result, 'relevant'>): boolean => relevant !== false;

/** Stored in rollups, so it never changes. */
export const identifyModel = ({ scorer, modelVersion }: Result): string =>
  `${scorer}/${modelVersion}`;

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
