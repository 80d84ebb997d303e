import type { Documents, VolumeStore } from '../../domain/ports/store.ts';
import type { SourceName } from '../../domain/post.ts';
import { SLOT, type Volume } from '../../domain/rollup.ts';
import { groupBy } from '../../util/iterate.ts';
import { DAY, iso, toDay } from '../../util/time.ts';

/** A day's count for each slot: 0 for none, and below 0 for one that is rough. */
type StoredDay = number[];

const pack = (volume?: Volume): number => (volume ? volume.posts * (volume.rough ? -1 : 1) : 0);

const unpack = (count: number): Volume | undefined =>
  count ? { posts: Math.abs(count), rough: count < 0 } : undefined;

export function volumes(days: Documents<StoredDay>): VolumeStore {
  return {
    async get({ topic, source, start }) {
      const counts = (await days.get(`${topic}_${source}_${toDay(start)}`)) ?? [];
      return counts.map(unpack);
    },

    async set({ topic, source }, changes) {
      for (const [day, ofDay] of groupBy(changes, ({ start }) => toDay(start))) {
        await days.update(`${topic}_${source}_${day}`, (before = Array(DAY / SLOT).fill(0)) => {
          const after = [...before];
          for (const { start, volume } of ofDay)
            after[(Date.parse(start) % DAY) / SLOT] = pack(volume);
          return after.some((count, slot) => count !== before[slot]) ? after : undefined;
        });
      }
    },

    async list(topic) {
      return [...(await days.all(`${topic}_`))].flatMap(([key, counts]) => {
        const [, source, day = ''] = key.split('_');
        return counts.flatMap((count, slot) =>
          count ? { source: source as SourceName, start: iso(Date.parse(day) + slot * SLOT) } : [],
        );
      });
    },
  };
}
