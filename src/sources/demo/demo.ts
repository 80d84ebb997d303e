import { z } from 'zod';
import type { Source } from '../../domain/ports/source.ts';
import type { Post } from '../../domain/post.ts';
import { createRandom, type Random } from '../../util/random.ts';
import { type Clock, DAY, floorTo, HOUR, iso, MINUTE } from '../../util/time.ts';
import { demoText, type Mood } from './demo-texts.ts';
import { FERNWAY, type Product } from './products.ts';

const HISTORY = 7 * DAY;
const INCIDENT = { before: 6 * HOUR, lasts: 2 * HOUR, peakPerMinute: 6 };
const PAGE_SIZE = 5000;

// With a paid scorer: 360 posts a day, and no catching up on time away.
const PAID_DEMO = { every: 4 * MINUTE, lookback: 20 * MINUTE };

const demoCursor = z.object({ through: z.number(), incident: z.number() });

/** Made-up posts. Each minute's posts follow from that minute alone, so a repeated page is the same page. */
export function demoSource(
  topic: string,
  { paid, clock }: { paid: boolean; clock: Clock },
  product = FERNWAY,
): Source {
  return {
    name: 'test',
    topic,
    account: '',
    async *read(cursor, stop) {
      const now = clock();
      const saved = demoCursor.safeParse(cursor).data;
      const incident = saved?.incident ?? floorTo(HOUR, now - INCIDENT.before);
      const lookback = paid ? PAID_DEMO.lookback : HISTORY;
      const from = Math.max(saved?.through ?? 0, now - lookback);

      let posts: Post[] = [];
      for (let minute = floorTo(MINUTE, from); minute <= now && !stop.aborted; minute += MINUTE) {
        const through = Math.max(from, Math.min(minute + MINUTE, now));
        for (const { time, ...post } of makePosts(product, minute, paid, incident)) {
          if (time >= from && time < through)
            posts.push({ ...post, topic, source: 'test', createdAt: iso(time) });
        }
        if (posts.length >= PAGE_SIZE || minute + MINUTE > now) {
          yield { posts, cursor: { through, incident }, through: iso(through) };
          posts = [];
        }
      }
    },
  };
}

function makePosts(
  product: Product,
  minute: number,
  paid: boolean,
  incident: number,
): (Pick<Post, 'id' | 'text'> & { time: number })[] {
  const random = createRandom(minute + product.seed);
  const usualCount = countUsualPosts(product, minute, paid, random);
  const incidentRate = INCIDENT.peakPerMinute * surge((minute - incident) / INCIDENT.lasts);
  const incidentCount = paid || !product.hasIncident ? 0 : random.count(incidentRate);
  return Array.from({ length: usualCount + incidentCount }, (_, index) => ({
    id: `${minute / MINUTE}-${index}`,
    time: minute + Math.floor(random.next() * MINUTE),
    text: demoText(
      index < usualCount ? pickUsualMood(product, random) : 'incident',
      random,
      product,
    ),
    language: 'en',
    authorId: `demo-${Math.floor(random.next() * 5000)}`,
  }));
}

function countUsualPosts(product: Product, minute: number, paid: boolean, random: Random): number {
  if (paid) return minute % PAID_DEMO.every === 0 ? 1 : 0;
  return random.count((dailyRhythm(minute) * product.postsPerHour) / 60);
}

/** Busiest at 15:00 UTC. */
const dailyRhythm = (time: number): number =>
  1 + 0.6 * Math.cos((2 * Math.PI * (time - 15 * HOUR)) / DAY);

/** Rises fast and fades slowly, as `progress` goes from 0 to 1. */
function surge(progress: number): number {
  if (progress < 0 || progress > 1) return 0;
  const rising = progress / 0.1;
  const fading = ((1 - progress) / 0.9) ** 2;
  return Math.min(rising, fading);
}

function pickUsualMood({ praise, gripe }: Product, random: Random): Mood {
  const draw = random.next();
  if (draw < praise) return 'praise';
  return draw < 1 - gripe ? 'news' : 'gripe';
}
