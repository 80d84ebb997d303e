import { z } from 'zod';
import type { Context } from '../domain/context.ts';
import { cursorKey } from '../domain/ports/source.ts';
import type { Filter } from '../domain/ports/store.ts';
import { iso } from '../util/time.ts';

export const UnreadView = z.object({
  from: z.string(),
  to: z.string(),
  postsPerHour: z.number().optional(),
});
export const OwedView = UnreadView.extend({ topic: z.string(), source: z.string() });
export const GapView = OwedView.extend({ reason: z.string() });

type Unread = { gaps: z.infer<typeof GapView>[]; owed: z.infer<typeof OwedView>[] };

/** The spans within a filter whose counts are too low: for good, or until they are read. */
export async function loadUnread(
  { store, sources, clock }: Context,
  filter: Filter,
): Promise<Unread> {
  const { topic, source, from = '', to = '~' } = filter;
  const [gaps, cursors] = await Promise.all([store.gaps.list(topic), store.cursors.all(topic)]);
  const owed = sources.flatMap((one) => {
    const { owed = [], through } = cursors.get(cursorKey(one)) ?? {};
    const sinceLastPoll = through ? [{ from: through, to: iso(clock()) }] : [];
    return [...sinceLastPoll, ...owed].map((span) => ({
      ...span,
      topic: one.topic,
      source: one.name,
    }));
  });
  // What expired in the hub may have been any source's.
  const isInFilter = (span: Unread['owed'][number]): boolean =>
    span.from < to &&
    span.to > from &&
    (topic ?? span.topic) === span.topic &&
    [source ?? span.source, 'hub'].includes(span.source);
  return { gaps: gaps.filter(isInFilter), owed: owed.filter(isInFilter) };
}
