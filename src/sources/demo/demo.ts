import { z } from 'zod';
import type { Source } from '../../domain/ports/source.ts';
import type { Post } from '../../domain/post.ts';
import { createRandom, type Random } from '../../util/random.ts';
import { type Clock, DAY, floorTo, HOUR, iso, MINUTE } from '../../util/time.ts';
import { demoText, type Mood } from './demo-texts.ts';

const HISTORY = 7 * DAY;
const POSTS_PER_HOUR = 24;
const INCIDENT = { before: 6 * HOUR, lasts: 2 * HOUR, peakPerMinute: 6 };
const PAGE = 5000;

// With a paid scorer: 360 posts a day, and no catching up on time away.
const PAID_DEMO = { every: 4 * MINUTE, reach: 20 * MINUTE };

const DemoCursor = z.object({ through: z.number(), incident: z.number() });

/** Made-up posts. Each minute's posts follow from that minute alone, so a repeated page is the same page. */
export function demoSource(
  topic: string,
  { paid, clock }: { paid: boolean; clock: Clock },
): Source {
  return {
    name: 'test',
    topic,
    account: '',
    async *read(cursor, stop) {
      const now = clock();
      const saved = DemoCursor.safeParse(cursor).data;
      const incident = saved?.incident ?? floorTo(HOUR, now - INCIDENT.before);
      const from = Math.max(saved?.through ?? 0, now - (paid ? PAID_DEMO.reach : HISTORY));

      let posts: Post[] = [];
      for (let minute = floorTo(MINUTE, from); minute <= now && !stop.aborted; minute += MINUTE) {
        const through = Math.max(from, Math.min(minute + MINUTE, now));
        for (const { time, ...post } of makePosts(minute, paid, incident)) {
          if (time >= from && time < through)
            posts.push({ ...post, topic, source: 'test', createdAt: iso(time) });
        }
        if (posts.length >= PAGE || minute + MINUTE > now) {
          yield { posts, cursor: { through, incident }, through: iso(through) };
          posts = [];
        }
      }
    },
  };
}

function makePosts(
  minute: number,
  paid: boolean,
  incident: number,
): (Pick<Post, 'id' | 'text'> & { time: number })[] {
  const random = createRandom(minute);
  const usual = paid
    ? Number(minute % PAID_DEMO.every === 0)
    : random.count((rhythm(minute) * POSTS_PER_HOUR) / 60);
  const upset = paid
    ? 0
    : random.count(INCIDENT.peakPerMinute * surge((minute - incident) / INCIDENT.lasts));
  return Array.from({ length: usual + upset }, (_, index) => ({
    id: `${minute / MINUTE}-${index}`,
    time: minute + Math.floor(random.next() * MINUTE),
    text: demoText(index < usual ? usualMood(random) : 'incident', random),
    language: 'en',
    authorId: `demo-${Math.floor(random.next() * 5000)}`,
  }));
}

/** Busiest at 15:00 UTC. */
const rhythm = (time: number): number =>
  1 + 0.6 * Math.cos((2 * Math.PI * (time - 15 * HOUR)) / DAY);

/** Rises fast and fades slowly, as `progress` goes from 0 to 1. */
const surge = (progress: number): number =>
  progress < 0 || progress > 1 ? 0 : Math.min(progress / 0.1, ((1 - progress) / 0.9) ** 2);

function usualMood(random: Random): Mood {
  const draw = random.next();
  if (draw < 0.44) return 'praise';
  return draw < 0.84 ? 'news' : 'gripe';
}
