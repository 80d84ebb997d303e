import { type Matcher, type Searchable, wordsOf } from './x-query.ts';

// Worked out here again, so that a mistake in the app's own arithmetic cannot cancel itself out.
const EPOCH = 1_288_834_974_657n;
const IDS_PER_MS = 4_194_304n;
export const firstIdAt = (time: number): bigint => (BigInt(Math.floor(time)) - EPOCH) * IDS_PER_MS;
export const timeOf = (id: bigint): number => Number(id / IDS_PER_MS + EPOCH);

export type Vocabulary = 'tweet' | 'post';

export interface NewPost {
  /** As the author typed it. */
  text: string;
  /** The clock's time by default. A post dated later stays hidden until then. */
  at?: number;
  lang?: string;
  authorId?: string;
  retweet?: boolean;
  /** As it stands when the post is searched. */
  likes?: number;
  /** More words for queries to find, so that any text can stand in for a topic's posts. */
  keywords?: string;
  indexDelayMs?: number;
}

export interface StoredPost extends Searchable {
  id: bigint;
  at: number;
  draft: NewPost;
  /** The ids of every version up to this one. */
  history: string[];
  visibleFrom: number;
  visibleUntil: number;
}

/** The posts that X can see now. Both bounds are ids, and exclusive. */
export interface PostIndex {
  /** The newest matches, newest first. */
  find(matches: Matcher, since: bigint, until: bigint, limit: number): StoredPost[];
  count(matches: Matcher, since: bigint, until: bigint): number;
}

export function postIndex(clock: () => number, indexDelayMs: number) {
  const posts: StoredPost[] = [];
  const latest = new Map<string, StoredPost>();
  let sorted = true;

  function insert(draft: NewPost, earlier: string[]): StoredPost {
    const {
      text,
      at = clock(),
      lang = 'en',
      authorId = '1001',
      retweet = false,
      keywords = '',
    } = draft;
    const id = firstIdAt(at) + (BigInt(posts.length) % IDS_PER_MS);
    const history = [...earlier, String(id)];
    const words = wordsOf(`${text} ${keywords}`);
    const visibleFrom = at + (draft.indexDelayMs ?? indexDelayMs);
    const post = {
      id,
      at,
      draft,
      history,
      words,
      lang,
      authorId,
      retweet,
      likes: draft.likes,
      visibleFrom,
      visibleUntil: Infinity,
    };
    sorted &&= (posts.at(-1)?.id ?? -1n) < id;
    posts.push(post);
    latest.set(history[0] ?? String(id), post);
    return post;
  }

  function countBelow(id: bigint): number {
    if (!sorted) posts.sort((a, b) => (a.id < b.id ? -1 : 1));
    sorted = true;
    let [low, high] = [0, posts.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if ((posts[middle] as StoredPost).id < id) low = middle + 1;
      else high = middle;
    }
    return low;
  }

  function find(matches: Matcher, since: bigint, until: bigint, limit: number): StoredPost[] {
    const now = clock();
    const found: StoredPost[] = [];
    for (let i = countBelow(until) - 1; found.length < limit; i--) {
      const post = posts[i];
      if (!post || post.id <= since) break;
      if (post.visibleFrom <= now && now < post.visibleUntil && matches(post)) found.push(post);
    }
    return found;
  }

  return {
    /** Returns the post's id. */
    add: (post: NewPost | string): string =>
      String(insert(typeof post === 'string' ? { text: post } : post, []).id),

    /** Edits the post that `add` gave this id, and returns the new version's id. */
    edit(id: string, text: string, at = clock()): string {
      const old = latest.get(id);
      if (!old) throw new Error(`No post was added with the id ${id}`);
      const post = insert({ ...old.draft, text, at }, old.history);
      old.visibleUntil = post.visibleFrom;
      return String(post.id);
    },

    find,
    count: (matches: Matcher, since: bigint, until: bigint): number =>
      find(matches, since, until, Infinity).length,
  };
}

const escapeEntities = (text: string): string =>
  text.replaceAll('&', '&amp;').replaceAll('<', '&lt;').replaceAll('>', '&gt;');

/** A post as X sends it: the default fields, and those of the rest that were asked for. */
export function render(post: StoredPost, fields: string[], vocabulary: Vocabulary): object {
  const whole = post.retweet ? `RT @someone: ${post.draft.text}` : post.draft.text;
  const cut = whole.length > 280 ? [...whole].slice(0, 280).join('') : whole;
  const note = cut === whole || post.retweet ? undefined : { text: escapeEntities(whole) };
  const asked = (pattern: RegExp, value: unknown) =>
    fields.some((field) => pattern.test(field)) ? value : undefined;
  return {
    id: String(post.id),
    text: escapeEntities(cut),
    [`edit_history_${vocabulary}_ids`]: post.history,
    lang: asked(/^lang$/, post.lang),
    author_id: asked(/^author_id$/, post.authorId),
    created_at: asked(/^created_at$/, new Date(post.at - (post.at % 1000)).toISOString()),
    [`note_${vocabulary}`]: asked(/^note_/, note),
    [`referenced_${vocabulary}s`]: asked(
      /^referenced_/,
      post.retweet ? [{ type: 'retweeted', id: '20' }] : undefined,
    ),
  };
}
