import { type Clock, iso, MINUTE, type Span } from '../../util/time.ts';
import type { MastodonClient, Status } from './client.ts';
import { advance, isSettled, noteSighting, type Position } from './cursor.ts';
import { BEGINNING, isAfter, parseIdTime } from './ids.ts';

const FIRST_READ_PAGES = 25;

/** When requests are scarce, a tag is reread only this often: once in each period of the limit on paging. */
const THROTTLED_REREAD_EVERY = 15 * MINUTE;

/** Some statuses, and where their tag stands once they are safe. */
export interface Step {
  statuses: Status[];
  position: Position;
  /** Part of the timeline above the floor was left for a later poll to reread. */
  skipped?: boolean;
  gap?: Span;
}

export interface ReadContext {
  client: MastodonClient;
  clock: Clock;
  /** When the poll began. */
  now: number;
}

const listIds = (statuses: Status[]): string[] => statuses.map(({ id }) => id);

/** Reads a tag from its floor to its end. When requests are scarce, it skips what a later poll can still reread. */
export async function* readForward(
  start: Position,
  { client, clock, now }: ReadContext,
): AsyncIterable<Step> {
  // The limit on paging does not count a request without bounds, and for most tags this one is enough.
  const latest = await client.page(start.tag, {});
  const needsPaging = (after: string): boolean =>
    latest[0] !== undefined && isAfter(latest[0].id, after);

  let position = start;
  let after = start.floor;
  const isDue = now - start.rereadAt >= THROTTLED_REREAD_EVERY;
  let mustReread = isDue;
  let skipped = false;
  while (needsPaging(after)) {
    if (!mustReread && client.isLowOnRequests() && isAfter(position.newest, after)) {
      after = position.newest;
      skipped = true;
      continue;
    }
    // A short page is not the end: the server filters a page after cutting it.
    const statuses = await client.page(start.tag, { min_id: after });
    const last = statuses.at(-1);
    if (!last) break;
    after = last.id;
    mustReread &&= isSettled(last.id, position, now);
    position = advance(position, listIds(statuses), { now, skipped });
    yield { statuses, position, skipped };
  }

  const lowerBound = skipped ? position.floor : after;
  const statuses = latest.filter(({ id }) => isAfter(id, lowerBound));
  position = advance(position, listIds(statuses), { now, skipped });
  const reread = isDue || !skipped;
  if (reread) position = { ...position, rereadAt: now };
  yield { statuses, position: noteSighting(position, clock(), reread), skipped };
}

/** Finds a new tag's starting point by paging back to `since`. `keepOlder` keeps what the last page has from before then. */
export async function readBack(
  tag: string,
  { since, keepOlder }: { since: number; keepOlder: boolean },
  { client, clock, now }: ReadContext,
): Promise<Step> {
  const statuses: Status[] = [];
  let floor = BEGINNING;
  let gap: Span | undefined;
  for (let pages = 1; ; pages++) {
    const bounds = statuses[0] ? { max_id: statuses[0].id } : {};
    const page = await client.page(tag, bounds);
    const [oldest] = page;
    if (!oldest) break;
    statuses.unshift(...page);
    // Where ids tell no time, one old date may be a late delivery, so the page's newest date counts.
    const newestDate = Math.max(...page.map((status) => parseDate(status, now)));
    const reached = parseIdTime(oldest.id, now) ?? newestDate;
    if (reached >= since && pages < FIRST_READ_PAGES) continue;
    if (reached > since) gap = { from: iso(since), to: iso(reached) };
    floor = oldest.id;
    break;
  }

  const firstRecent = statuses.findIndex(
    (status) => (parseIdTime(status.id, now) ?? parseDate(status, now)) >= since,
  );
  const older = firstRecent < 0 ? statuses : statuses.slice(0, firstRecent);
  floor = older.at(-1)?.id ?? floor;
  const start = { tag, floor, newest: floor, rereadAt: now };
  const position = advance(start, listIds(statuses), { now, skipped: false });
  return {
    statuses: keepOlder ? statuses : statuses.slice(older.length),
    position: noteSighting(position, clock(), true),
    gap,
  };
}

/** A date that is unreadable, or in the future, counts as now. */
function parseDate({ created_at }: Status, now: number): number {
  const time = Date.parse(String(created_at));
  return Number.isNaN(time) ? now : Math.min(time, now);
}
