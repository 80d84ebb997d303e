import type { TopicPage } from '../../domain/ports/source.ts';
import { SECOND } from '../../util/time.ts';
import { lookUpPosts } from './api.ts';
import type { Stream } from './connection.ts';
import { parseUri, type StreamEvent } from './events.ts';
import type { Follower } from './follower.ts';
import { createPostMatcher } from './match.ts';
import { replay } from './replay.ts';

/** Pages are made after so many matches or so much time, whichever comes first. */
const MATCHES_A_ROUND = 500;
const TIME_A_ROUND = 30 * SECOND;

export interface Service {
  stream: Stream;
  apiUrl: string;
  /** The longest that a poll replays for, in milliseconds. */
  timeLimit: number;
}

/** Replays the stream once for all the topics, from the one that is furthest behind. */
export async function* readTopics(
  { stream, apiUrl, timeLimit }: Service,
  followers: readonly Follower[],
  stop: AbortSignal,
): AsyncIterable<TopicPage> {
  const { clock } = stream;
  const findFollowers = createPostMatcher(followers);
  /** The posts that some topic has yet to find in the index. */
  const unchecked = new Set(followers.flatMap((follower) => follower.listUrisToLookUp()));
  let round: { began: number; matches: number } | undefined;

  /** Gives whether it is a post of some topic. */
  function route(event: StreamEvent): boolean {
    if (event.kind === 'delete' && unchecked.delete(event.uri))
      for (const follower of followers) follower.forget(event.uri);
    if (event.kind !== 'post') return false;

    const interested = findFollowers(event.record);
    if (interested.length === 0 || !parseUri(event.uri)) return false;
    unchecked.add(event.uri);
    for (const follower of interested) follower.add(event);
    return true;
  }

  async function* finishRound(): AsyncIterable<TopicPage> {
    if (!round) return;
    round = undefined;
    const uris = followers.flatMap((follower) => follower.listUrisToLookUp());
    const views = await lookUpPosts(apiUrl, uris, clock);
    for (const uri of views.keys()) unchecked.delete(uri);
    for (const follower of followers)
      yield { topic: follower.topic, page: follower.makePage(views, clock()) };
  }

  const from = Math.min(...followers.map(({ reached }) => reached));
  try {
    for await (const { events, reached, began } of replay(stream, { from, stop, timeLimit })) {
      round ??= { began: clock(), matches: 0 };
      for (const event of events) if (route(event)) round.matches++;
      for (const follower of followers) follower.advance(reached, began);
      if (round.matches >= MATCHES_A_ROUND || clock() - round.began >= TIME_A_ROUND)
        yield* finishRound();
    }
  } catch (error) {
    // What came before the stream failed is good.
    yield* finishRound();
    throw error;
  }
  yield* finishRound();
}
