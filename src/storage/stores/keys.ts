import type { PostRef } from '../../domain/post.ts';
import { fingerprint } from '../../util/fingerprint.ts';
import { END_OF_TIME, toDay } from '../../util/time.ts';
import type { Key } from '../table/table.ts';

/** Tables sort upward only, so time counts down to put the newest row first. */
export const countdown = (time: number): string => String(END_OF_TIME - time).padStart(15, '0');

/** Keys refuse some characters and long values, so an odd id is replaced by its digest. */
export const toSafeKey = (id: string): string =>
  /^[\w.-]{1,80}$/.test(id) ? id : `=${fingerprint(id)}`;

export const buildPartitionKey = (topic: string, day: string): string => `${topic}_${day}`;

export function buildPostKey(post: PostRef): Key {
  return {
    partitionKey: buildPartitionKey(post.topic, toDay(post.createdAt)),
    rowKey: `${countdown(Date.parse(post.createdAt))}_${post.source}_${toSafeKey(post.id)}`,
  };
}

/** For a table that keeps all topics' posts in one partition, newest first. */
export const buildQueueKey = (post: PostRef): Key => ({
  partitionKey: 'posts',
  rowKey: `${buildPostKey(post).rowKey}_${post.topic}`,
});
