import type { Alert } from '../domain/alert.ts';
import type { SourceName } from '../domain/post.ts';
import { type Result, toPostRef } from '../domain/result.ts';
import { SLOT } from '../domain/rollup.ts';
import { rankAspects } from '../text/aspects.ts';
import { keepDistinctPosts } from '../text/dedupe.ts';
import { countTerms } from '../text/terms.ts';
import { extractWords } from '../text/words.ts';
import { fingerprint } from '../util/fingerprint.ts';
import { iso } from '../util/time.ts';
import { describeDetection } from './describe.ts';
import type { Detection } from './detectors/find.ts';

const MAX_COMPLAINTS = 4;
const TYPICAL_POSTS = 3;

interface Circumstances {
  topic: string;
  source: SourceName;
  /** The topic has other sources too, each with alerts of its own. */
  oneOfSeveral: boolean;
  end: number;
  now: number;
  /** The posts just before the detection's. */
  earlier: Result[];
}

/** Puts a detection into words, with what people complain about and posts that are typical of it. */
export function explain(detection: Detection, circumstances: Circumstances): Alert {
  const { kind, worse, slots, distinctPosts, negative, usualShare, volume, estimate } = detection;
  const { topic, source, end, now, earlier } = circumstances;
  const span = { from: iso(end - slots * SLOT), to: iso(Math.min(end, now)) };

  const posts = keepDistinctPosts(detection.posts);
  const mostlyNegative = kind === 'negative' || 2 * negative > distinctPosts;
  const examples = mostlyNegative ? posts.filter(isNegative) : posts;
  return {
    id: fingerprint(topic, source, kind, end, worse ? detection.posts.length : ''),
    kind,
    topic,
    source,
    at: iso(now),
    ...span,
    message: describeDetection(detection, nameSubject(circumstances), span),
    figures: {
      posts: Math.round(volume?.posts ?? estimate?.total ?? distinctPosts),
      usualPosts: volume && Math.round(volume.usual),
      negativeShare: distinctPosts > 0 ? negative / distinctPosts : undefined,
      usualNegativeShare: usualShare,
      ...(estimate && {
        negativeShare: estimate.negativeShare ?? undefined,
        negativeLow: estimate.negativeLow,
        negativeHigh: estimate.negativeHigh,
        sampleSize: estimate.sampleSize,
      }),
    },
    complaints: findComplaints(topic, posts, earlier),
    posts: pickTypicalPosts(examples).map(toPostRef),
  };
}

const isNegative = ({ sentiment }: Result): boolean => sentiment === 'negative';

function nameSubject({ topic, source, oneOfSeveral }: Circumstances): string {
  if (source === 'test') return `${topic} (made up)`;
  return oneOfSeveral ? `${topic} on ${source}` : topic;
}

/** What sets the negative posts apart from the rest, and from the topic's earlier posts. */
function findComplaints(topic: string, posts: Result[], earlier: Result[]): string[] {
  // Earlier complaints are no guide to what is usual, as they may be of the same incident.
  const background = earlier
    .filter((post) => !isNegative(post))
    .map((post) => ({ ...post, aspects: [] }));
  const scored = [...posts, ...background].filter(({ sentiment }) => sentiment);
  const aspects = rankAspects(countTerms(scored, Infinity), {
    sentiment: 'negative',
    scoredPosts: scored.length,
    matchingPosts: scored.filter(isNegative).length,
    topic,
  });
  return aspects
    .filter(({ count }) => count > 1)
    .slice(0, MAX_COMPLAINTS)
    .map(({ target }) => target);
}

/** Those that share the most words with the rest. */
function pickTypicalPosts(posts: Result[]): Result[] {
  const entries = posts.map((post) => ({
    post,
    words: [...extractWords(post.text, post.language)],
  }));
  const uses = new Map<string, number>();
  for (const { words } of entries) {
    for (const word of words) uses.set(word, (uses.get(word) ?? 0) + 1);
  }

  const ranked = entries.map(({ post, words }) => {
    const sharedUses = words.reduce((sum, word) => sum + (uses.get(word) ?? 0), 0);
    return { post, likeness: sharedUses / Math.sqrt(words.length + 1) };
  });
  ranked.sort((a, b) => b.likeness - a.likeness);
  return ranked.slice(0, TYPICAL_POSTS).map(({ post }) => post);
}
