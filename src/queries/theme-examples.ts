import { z } from 'zod';
import type { Context } from '../domain/context.ts';
import { identifyPost } from '../domain/post.ts';
import type { Result } from '../domain/result.ts';
import type { Rollup } from '../domain/rollup.ts';
import type { Polarity } from '../text/aspects.ts';
import type { Tally } from '../themes/tally.ts';
import { rankTypicalPosts } from '../themes/typical.ts';
import { take } from '../util/iterate.ts';
import { DAY, floorTo, HOUR, iso } from '../util/time.ts';
import { createPostTest } from './matching.ts';

export const ExampleView = z.object({
  postId: z.string(),
  text: z.string(),
  url: z.string().optional(),
  createdAt: z.string(),
});
type ExampleView = z.infer<typeof ExampleView>;

export interface ThemeRef {
  key: string;
  sentiment: Polarity;
}

/** The most posts that are read for a theme that is too rare to be in the sample. */
const MAX_SEARCHED = 500;

/** A theme's stored posts in one hour of one topic and source. */
export interface ThemeHour extends Pick<Rollup, 'topic' | 'source'> {
  start: number;
  posts: number;
}

export function listThemeHours(
  rollups: readonly Rollup[],
  { key, sentiment }: ThemeRef,
): ThemeHour[] {
  return rollups.flatMap(({ topic, source, start, tally }) => {
    const midnight = floorTo(DAY, Date.parse(start));
    const hours = tally?.[sentiment].counts.get(key)?.hours ?? [];
    return Array.from(hours, ([hour, posts]) => ({
      topic,
      source,
      start: midnight + hour * HOUR,
      posts,
    }));
  });
}

/** A typical stored post for each theme, in order. Texts come from `results`, so a deleted post is never shown. */
export async function loadExamples(
  context: Context,
  themes: readonly ThemeRef[],
  { tally, rollups }: { tally: Tally; rollups: readonly Rollup[] },
): Promise<(ExampleView | undefined)[]> {
  const used = new Set<string>();
  const choices = themes.map(({ key, sentiment }) => {
    const ranked = rankTypicalPosts(tally[sentiment].sample, key);
    const choice = ranked.find((post) => !used.has(identifyPost(post))) ?? ranked[0];
    if (choice) used.add(identifyPost(choice));
    return choice;
  });
  const stored = await context.store.results.find(choices.filter((post) => post !== undefined));

  const examples = themes.map(async (theme, at) => {
    const choice = choices[at];
    const sampled = choice && stored.get(identifyPost(choice));
    const post = sampled ?? (await searchBusiestHour(context, theme, rollups));
    return (
      post && { postId: post.postId, text: post.text, url: post.url, createdAt: post.createdAt }
    );
  });
  return Promise.all(examples);
}

async function searchBusiestHour(
  context: Context,
  theme: ThemeRef,
  rollups: readonly Rollup[],
): Promise<Result | undefined> {
  const [busiest] = listThemeHours(rollups, theme).sort((a, b) => b.posts - a.posts);
  if (!busiest) return undefined;
  const { topic, source, start } = busiest;
  const filter = {
    topic,
    source,
    sentiment: theme.sentiment,
    from: iso(start),
    to: iso(start + HOUR),
  };
  const hasTheme = await createPostTest(context, { theme: theme.key });
  const posts = context.store.results.list(filter, { phrases: true, pageSize: MAX_SEARCHED });
  for await (const post of take(posts, MAX_SEARCHED)) if (hasTheme(post)) return post;
  return undefined;
}
