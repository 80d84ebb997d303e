import { z } from 'zod';
import { ALERT_KINDS, type Alert } from '../domain/alert.ts';
import type { Context } from '../domain/context.ts';
import { identifyPost } from '../domain/post.ts';
import { ceilTo, floorTo, HOUR, iso } from '../util/time.ts';

const share = z.number().optional();

export const AlertView = z.object({
  id: z.string(),
  kind: z.enum(ALERT_KINDS),
  topic: z.string().optional(),
  source: z.string().optional(),
  at: z.string().describe('When it was raised. `from` and `to` are the period that it is about'),
  from: z.string(),
  to: z.string(),
  message: z.string(),
  figures: z
    .object({
      posts: z.int(),
      usualPosts: z.int().optional(),
      negativeShare: share,
      usualNegativeShare: share,
      sampleSize: z
        .int()
        .optional()
        .describe('Present when the share is estimated from so many posts'),
      negativeLow: share.describe('With `negativeHigh`, the 95% interval of an estimated share'),
      negativeHigh: share,
    })
    .optional(),
  complaints: z.array(z.string()),
  posts: z.array(
    z.object({
      postId: z.string(),
      text: z.string(),
      sentiment: z.string().optional(),
      url: z.string().optional(),
    }),
  ),
  link: z.string().describe('That period on the dashboard'),
});
export type AlertView = z.infer<typeof AlertView>;

/** Alerts with the text of those of their posts that are still stored. */
export async function loadAlertViews(
  { store }: Context,
  alerts: readonly Alert[],
  dashboard: string,
): Promise<AlertView[]> {
  const found = await store.results.find(alerts.flatMap(({ posts }) => posts));
  return alerts.map((alert) => ({
    ...alert,
    posts: alert.posts
      .flatMap((post) => found.get(identifyPost(post)) ?? [])
      .map(({ postId, text, sentiment, url }) => ({ postId, text, sentiment, url })),
    link: `${dashboard}/${buildLinkQuery(alert)}`,
  }));
}

function buildLinkQuery({ topic, from, to, figures }: Alert): string {
  if (!topic) return '';
  if (!figures) return `?topic=${topic}`;
  const first = floorTo(HOUR, Date.parse(from));
  const end = ceilTo(HOUR, Date.parse(to));
  const format = (time: number): string => `${iso(time).slice(0, 16)}Z`;
  const chart = `from=${format(first - 18 * HOUR)}&to=${format(end + 5 * HOUR)}`;
  const selection = `at=${format(first)}&until=${format(end)}`;
  return `?topic=${topic}&${chart}&${selection}`;
}
