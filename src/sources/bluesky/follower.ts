import { z } from 'zod';
import type { FoundGaps, Page } from '../../domain/ports/source.ts';
import type { Post } from '../../domain/post.ts';
import { fingerprint } from '../../util/fingerprint.ts';
import { DAY, HOUR, iso, MINUTE, type Span } from '../../util/time.ts';
import { isHidden, type PostView } from './api.ts';
import { type Sighting, toPost } from './post.ts';
import { OVERLAP } from './replay.ts';
import { type BlueskySubscription, REPLAY_HOURS } from './settings.ts';

/** A replay that begins later than asked by more than this has skipped something. */
const MAX_LATE_START = MINUTE;

/** A post that is missing from the index is gone once the index has one this much later, or else after a day. */
const MAX_INDEX_DISORDER = HOUR;

const MAX_WAITING = 300;

const TOO_OLD = `Bluesky's stream no longer held these posts. It replays ${REPLAY_HOURS} hours at most.`;
const NOT_INDEXED = `Over ${MAX_WAITING} posts were missing from Bluesky's index, and could not be checked.`;

/** All its times are the stream's, which mean much the same on every host. */
const Cursor = z.object({
  reached: z.number(),
  /** The hashes and times of the posts that the next replay's overlap will bring again. */
  recent: z.array(z.tuple([z.string(), z.number()])),
  /** Posts that the index did not have yet. */
  waiting: z.array(z.object({ uri: z.string(), time: z.number(), version: z.string().optional() })),
  /** The time of the latest post that it did have. */
  indexed: z.number(),
});

/** One topic's place in the stream during a poll. */
export class Follower {
  readonly topic: string;
  readonly keywords: string[];
  readonly language?: string;
  reached: number;

  /** What came before this time was dealt with by earlier polls, or is not wanted. */
  readonly #floor: number;
  readonly #recent: Map<string, number>;
  #isNew: boolean;
  #indexed: number;
  #toLookUp: Sighting[];
  #waiting: Sighting[] = [];
  #gaps: FoundGaps = [];

  constructor(subscription: BlueskySubscription, saved: unknown, now: number) {
    const { data: cursor } = Cursor.safeParse(saved);
    this.topic = subscription.topic;
    this.keywords = subscription.keywords;
    this.language = subscription.language;
    this.reached = cursor?.reached ?? Math.floor(now - subscription.lookbackHours * HOUR);
    this.#floor = cursor ? this.reached - OVERLAP : this.reached;
    this.#recent = new Map(cursor?.recent);
    this.#isNew = !cursor;
    this.#indexed = cursor?.indexed ?? 0;
    this.#toLookUp = cursor?.waiting ?? [];
  }

  /** `began` is given for a new connection, whose host moves a cursor that is too old up without a word. */
  advance(reached: number, began = 0): void {
    if (!this.#isNew && began > this.reached + MAX_LATE_START)
      this.#gaps.push({ from: iso(this.reached), to: iso(began), reason: TOO_OLD });
    this.reached = Math.max(this.reached, reached);
    this.#isNew = false;
  }

  /** Takes a post of the topic, unless it has come before. */
  add(sighting: Sighting): void {
    const hash = fingerprint(sighting.uri, sighting.version).slice(0, 12);
    if (sighting.time < this.#floor || this.#recent.has(hash)) return;
    this.#recent.set(hash, sighting.time);
    this.#toLookUp.push(sighting);
  }

  listUrisToLookUp(): string[] {
    return this.#toLookUp.map(({ uri }) => uri);
  }

  /** Stops waiting for a post that its author has deleted. */
  forget(uri: string): void {
    const isOther = (sighting: Sighting): boolean => sighting.uri !== uri;
    this.#toLookUp = this.#toLookUp.filter(isOther);
    this.#waiting = this.#waiting.filter(isOther);
  }

  /** Everything since the last page, given what the lookup found. */
  makePage(views: ReadonlyMap<string, PostView>, now: number): Page {
    const posts: Post[] = [];
    const missing: Sighting[] = [];
    for (const sighting of this.#toLookUp.splice(0)) {
      const view = views.get(sighting.uri);
      if (!view) {
        missing.push(sighting);
        continue;
      }
      this.#indexed = Math.max(this.#indexed, sighting.time);
      const post = isHidden(view) ? undefined : toPost(this.topic, sighting, view);
      if (post) posts.push(post);
    }
    this.#waitFor(missing, now);
    for (const [hash, time] of this.#recent)
      if (time < this.reached - OVERLAP) this.#recent.delete(hash);

    const cursor: z.infer<typeof Cursor> = {
      reached: this.reached,
      recent: [...this.#recent],
      waiting: this.#waiting.map(({ uri, time, version }) => ({ uri, time, version })),
      indexed: this.#indexed,
    };
    return {
      posts,
      cursor,
      through: iso(Math.min(this.reached, now)),
      owed: this.#spanUnindexed(this.#waiting),
      gaps: this.#gaps.splice(0),
    };
  }

  #waitFor(missing: Sighting[], now: number): void {
    const oldest = Math.max(now - DAY, this.#indexed - MAX_INDEX_DISORDER);
    const all = [...this.#waiting, ...missing.filter(({ time }) => time > oldest)];
    this.#waiting = all.slice(-MAX_WAITING);
    for (const span of this.#spanUnindexed(all.slice(0, -MAX_WAITING)))
      this.#gaps.push({ ...span, reason: NOT_INDEXED });
  }

  /** The span, if any, of the posts that the index has not been seen to pass. The others were most likely deleted. */
  #spanUnindexed(sightings: Sighting[]): Span[] {
    const times = sightings.map(({ time }) => time).filter((time) => time > this.#indexed);
    if (times.length === 0) return [];
    return [{ from: iso(Math.min(...times)), to: iso(Math.max(...times) + 1) }];
  }
}
