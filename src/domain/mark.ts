import { floorTo, HOUR, iso } from '../util/time.ts';
import type { PostRef } from './post.ts';
import { type DirtyHour, findSlotIndex, toDirtyHour } from './rollup.ts';

/** Says that an hour's rollup may be out of date. */
export interface Mark extends DirtyHour {
  /** All that changed: the posts of the slot with this index, or the volumes. If absent, anything may have. */
  only?: number | 'volumes';
}

/** The marks that a writer owes, stored before it writes in case it is killed. */
export interface Intent {
  id: string;
  marks: Mark[];
  /** By this time its writer has written, or never will. */
  deadline: number;
}

/** Long enough for late posts and a lagging hub. An older hour seldom changes, and is then read whole. */
const PARTS_KEPT_FOR = 6 * HOUR;

/** The start of the oldest hour that keeps its parts. */
export const findPartsStart = (now: number): string => iso(floorTo(HOUR, now - PARTS_KEPT_FOR));

/** The marks for a change to these posts, each once. */
export function toMarks(posts: readonly Omit<PostRef, 'id'>[], now: number): Mark[] {
  const partsStart = findPartsStart(now);
  const marks = new Map<string, Mark>();
  for (const post of posts) {
    const mark: Mark = toDirtyHour(post);
    if (mark.start >= partsStart) mark.only = findSlotIndex(post);
    marks.set(`${mark.topic} ${mark.source} ${mark.start} ${mark.only}`, mark);
  }
  return [...marks.values()];
}
