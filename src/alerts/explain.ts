import type { Alert } from '../domain/alert.ts';
import type { SourceName } from '../domain/post.ts';
import { type Result, toPostRef } from '../domain/result.ts';
import { SLOT } from '../domain/rollup.ts';
import { keepDistinctPosts } from '../text/dedupe.ts';
import { extractWords } from '../text/words.ts';
import { tallyPosts } from '../themes/accumulator.ts';
import { chooseThemes } from '../themes/choose.ts';
import type { ThemeReader } from '../themes/reader.ts';
import type { ThemeRules } from '../themes/rules.ts';
import { fingerprint } from '../util/fingerprint.ts';
import { iso } from '../util/time.ts';
import { describeDetection } from './describe.ts';
import type { Detection } from './detectors/find.ts';

const MAX_COMPLAINTS = 4;
const TYPICAL_POSTS = 3;

/** From this share of negative posts on, the time before a detection is taken to be of the same incident. */
const INCIDENT_SHARE = 0.9;

interface Circumstances {
  topic: string;
  source: SourceName;
  /** The topic has other sources too, each with alerts of its own. */
  oneOfSeveral: boolean;
  end: number;
  now: number;
  timeZone?: string;
  /** The posts just before the detection's. */
  earlier: Result[];
  rules: ThemeRules;
  readThemes: ThemeReader;
}

/** Puts a detection into words, with what people complain about and posts that are typical of it. */
export function explain(detection: Detection, circumstances: Circumstances): Alert {
  const { kind, worse, slots, distinctPosts, negative, usualShare, volume, estimate } = detection;
  const { topic, source, end, now } = circumstances;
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
    message: describeDetection(detection, nameSubject(circumstances), span, circumstances.timeZone),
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
    complaints: findComplaints(posts, Boolean(worse), circumstances),
    posts: pickTypicalPosts(examples).map(toPostRef),
  };
}

const isNegative = ({ sentiment }: Result): boolean => sentiment === 'negative';

function nameSubject({ topic, source, oneOfSeveral }: Circumstances): string {
  if (source === 'test') return `${topic} (made up)`;
  return oneOfSeveral ? `${topic} on ${source}` : topic;
}

/** The themes that are new in the incident: those that surely rose, or else those that seem to have. */
function findComplaints(
  posts: Result[],
  worse: boolean,
  { earlier, rules, readThemes }: Circumstances,
): string[] {
  const scored = earlier.filter(({ sentiment }) => sentiment);
  const isUnderWay = worse || scored.filter(isNegative).length >= INCIDENT_SHARE * scored.length;
  // Complaints of the same incident are no guide to what is usual.
  const usual = isUnderWay ? scored.filter((post) => !isNegative(post)) : scored;

  const tally = tallyPosts(posts, readThemes);
  const change = { now: tally, before: tallyPosts(usual, readThemes), equallyLong: false };
  const countPosts = (key: string): number => tally.negative.counts.get(key)?.distinct ?? 0;
  const themes = chooseThemes({
    tally,
    sentiment: 'negative',
    rules: [rules],
    size: MAX_COMPLAINTS,
    change,
    onlyGrown: true,
  })
    .filter(({ key }) => countPosts(key) > 1)
    .sort((a, b) => countPosts(b.key) - countPosts(a.key));
  const rising = themes.filter((theme) => theme.rising);
  return (rising.length > 0 ? rising : themes).slice(0, MAX_COMPLAINTS).map(({ name }) => name);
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
