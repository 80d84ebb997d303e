import { fingerprint } from '../util/fingerprint.ts';
import { identifyPost, type PostRef } from './post.ts';

/** A hash of the post's key, as hex that sorts as its rank does. It is in the backlog's keys: never change it. */
export const hashPost = (post: PostRef): string => fingerprint(identifyPost(post)).slice(0, 8);

/**
 * A post's place in the queue for a score, from 0 up to 1. It owes nothing to the text or the hour,
 * so the posts that rank below 0.2 are a random fifth of any period, and the same fifth on a replay.
 */
export const rankPost = (post: PostRef): number => Number.parseInt(hashPost(post), 16) / 2 ** 32;
