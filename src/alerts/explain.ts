import type { Alert } from '../domain/alert.ts';
import type { SourceName } from '../domain/post.ts';
import { type Result, toPostRef } from '../domain/result.ts';
import { SLOT } from '../domain/rollup.ts';
import { keepDistinctPosts } from '../text/dedupe.ts';
import { countTerms } from '../text/terms.ts';
import { extractWords } from '../text/words.ts';
import { fingerprint } from '../util/fingerprint.ts';
import { iso } from '../util/time.ts';
import { formatDuration, formatNumber, pluralize } from '../util/wording.ts';
import type { NegativeCount } from './detectors/negative.ts';

const MAX_COMPLAINTS = 4;
const TYPICAL_POSTS = 3;

export interface Finding extends NegativeCount {
  kind: 'spike' | 'negative';
  worse: boolean;
  slots: number;
  posts: Result[];
  usualShare?: number;
  volume?: { posts: number; usual: number; estimated: boolean };
}

interface Setting {
  topic: string;
  source: SourceName;
  /** The topic has other sources too, each with alerts of its own. */
  oneOfSeveral: boolean;
  end: number;
  now: number;
  /** The posts just before the finding's. */
  earlier: Result[];
}

const percent = (share: number): string => `${Math.round(100 * share)}%`;

/** Puts a finding into words, with what people complain about and posts that are typical of it. */
export function explain(
  finding: Finding,
  { topic, source, oneOfSeveral, end, now, earlier }: Setting,
): Alert {
  const { kind, worse, slots, voices, negative, usualShare, volume } = finding;
  const [from, to] = [iso(end - slots * SLOT), iso(Math.min(end, now))];
  const when = `in the ${formatDuration(Date.parse(to) - Date.parse(from))} to ${to.slice(11, 16)} UTC`;
  const negativeShare = voices > 0 ? negative / voices : undefined;
  const usually = usualShare === undefined ? '' : `, against a usual ${percent(usualShare)}`;
  const place = oneOfSeveral ? `${topic} on ${source}` : topic;
  const subject = source === 'test' ? `${topic} (made up)` : place;

  const message = volume
    ? `${subject} is ${worse ? 'spiking far higher' : 'spiking'}: ${volume.estimated ? 'an estimated ' : ''}${pluralize(Math.round(volume.posts), 'post')} ${when}, against a usual ${volume.usual < 1 ? 'one or none' : formatNumber(volume.usual)}` +
      (negativeShare === undefined
        ? '.'
        : `. Of these, ${percent(negativeShare)} are negative${usually}.`)
    : `${subject} is turning ${worse ? 'far more ' : ''}negative: ${percent(negative / voices)} of ${pluralize(voices, 'post')} ${when}${usually}.`;

  const posts = keepDistinctPosts(finding.posts);
  const complaining = posts.filter(({ sentiment }) => sentiment === 'negative');
  const sour = kind === 'negative' || 2 * negative > voices;
  return {
    id: fingerprint(topic, source, kind, end, worse ? finding.posts.length : ''),
    kind,
    topic,
    source,
    at: iso(now),
    from,
    to,
    message,
    figures: {
      posts: Math.round(volume?.posts ?? voices),
      usualPosts: volume && Math.round(volume.usual),
      negativeShare,
      usualNegativeShare: usualShare,
    },
    complaints: complaintsIn(
      posts,
      complaining.length / posts.length,
      findEverydayWords(topic, earlier),
    ),
    posts: typicalOf(sour ? complaining : posts).map(toPostRef),
  };
}

/** What the topic's posts have whatever their mood. Negative ones are no guide, as they may be of the same incident. */
function findEverydayWords(topic: string, earlier: Result[]): Set<string> {
  const others = earlier.filter(({ sentiment }) => sentiment && sentiment !== 'negative');
  const common = countTerms(others).filter(({ posts }) => posts > 1 && 2 * posts > others.length);
  return new Set([topic, `#${topic}`, ...common.map(({ name }) => name)]);
}

/** What the negative posts have in common, less the everyday words. */
function complaintsIn(posts: Result[], share: number, everyday: Set<string>): string[] {
  const telling = countTerms(posts).filter(
    ({ name, posts: all, negative, opinions }) =>
      negative > 1 && (opinions || (negative >= all * share && !everyday.has(name))),
  );
  const names = telling.sort((a, b) => b.negative - a.negative).map(({ name }) => name);
  return names
    .filter((name) => !names.some((other) => name === `#${other}`))
    .slice(0, MAX_COMPLAINTS);
}

/** Those that share the most words with the rest. */
function typicalOf(posts: Result[]): Result[] {
  const words = posts.map(({ text, language }) => [...extractWords(text, language)]);
  const uses = new Map<string, number>();
  for (const word of words.flat()) uses.set(word, (uses.get(word) ?? 0) + 1);
  const likeness = (own: string[] = []): number =>
    own.reduce((sum, word) => sum + (uses.get(word) ?? 0), 0) / Math.sqrt(own.length + 1);
  const ranked = posts
    .map((post, at) => ({ post, likeness: likeness(words[at]) }))
    .sort((a, b) => b.likeness - a.likeness);
  return ranked.slice(0, TYPICAL_POSTS).map(({ post }) => post);
}
