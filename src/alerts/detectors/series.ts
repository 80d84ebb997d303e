import type { Silence } from '../../domain/alert.ts';
import type { Context } from '../../domain/context.ts';
import { findFollowedSince } from '../../domain/followed.ts';
import { cursorKey, type Source, type Unread } from '../../domain/ports/source.ts';
import { countRead, SLOT } from '../../domain/rollup.ts';
import { loadCleared } from '../../pipeline/deletion/cleared.ts';
import { loadNewestImported } from '../../pipeline/ingest/import-dates.ts';
import { DAY, earlierTime, floorTo, HOUR, iso, laterTime } from '../../util/time.ts';
import { HISTORY_DAYS } from './baseline.ts';
import type { NegativeCount } from './negative.ts';
import { estimateRelevantVolume, type Judged } from './relevant-volume.ts';

/** An estimate comes from the posts at a span's end, and says little about hours before them. */
const ESTIMATE_REACH = HOUR;

/** A source's recent weeks, in slots from `start`, by when posts were written and not by when they arrived. */
export interface Series {
  start: number;
  /** The posts that are about the topic. NaN where nobody knows. */
  counts: Float64Array;
  /** As few as there may be, where `counts` are scaled down by a sample. */
  atLeast?: Float64Array;
  estimated: Uint8Array;
  /** Of one model's posts alone, as another has another idea of negative. */
  sentiments: NegativeCount[];
  model?: string;
  /** Set where `sentiments` are of only some of the posts. */
  sampled: Uint8Array;
  /** How far polls have come. */
  through?: string;
  /** The source can be asked for a closer look. */
  isBeingSampled?: boolean;
  /** The first slot that no import has added to. */
  firstSlotAfterImport: number;
}

export async function loadSeries(
  context: Context,
  source: Pick<Source, 'topic' | 'name'>,
): Promise<Series> {
  const { store, clock } = context;
  const { topic, name } = source;
  const start = floorTo(HOUR, clock() - (HISTORY_DAYS + 1) * DAY);
  const [hours, cursor = {}, gaps, imported, cleared] = await Promise.all([
    store.rollups.list({
      topic,
      source: name,
      period: 'hour',
      from: iso(start),
      detail: ['slots'],
    }),
    store.cursors.get(cursorKey(source)),
    store.gaps.list(topic),
    name === 'twitter' ? loadNewestImported(context, topic) : undefined,
    loadCleared(context, source),
  ]);
  const slotAt = (time: string): number => Math.max(0, (Date.parse(time) - start) / SLOT);
  const length = Math.floor(slotAt(iso(clock()))) + 1;
  const series: Series = {
    start,
    counts: new Float64Array(length),
    estimated: new Uint8Array(length),
    sentiments: Array.from({ length }, () => ({ distinctPosts: 0, negative: 0 })),
    sampled: new Uint8Array(length),
    through: cursor.through,
    isBeingSampled: cursor.size?.sampled,
    firstSlotAfterImport: imported ? Math.floor(slotAt(imported)) + 1 : 0,
  };

  const lastScored = hours.findLast((hour) => hour.mainModel);
  series.model = lastScored?.mainModel;
  const judged = Array.from({ length }, (): Judged => ({ judged: 0, relevant: 0 }));
  for (const hour of hours) {
    for (const [offset, slot] of (hour.slots ?? []).entries()) {
      const at = slotAt(hour.start) + offset;
      if (at >= length) break;
      series.counts[at] = slot.counted ?? countRead(slot);
      if (slot.judged)
        judged[at] = { judged: slot.judged, relevant: slot.judged - (slot.irrelevant ?? 0) };
      if (hour.sample) series.sampled[at] = 1;
      if (hour.sample?.rough) series.estimated[at] = 1;
      if (hour.mainModel === series.model)
        series.sentiments[at] = {
          distinctPosts: slot.distinctPosts,
          negative: slot.distinctNegative,
        };
    }
  }

  const now = iso(clock());
  const followed = earlierTime(findFollowedSince(cursor) ?? now, now);
  // That posts were purged, or not yet followed, is not to say that there were none.
  series.counts.fill(Number.NaN, 0, Math.floor(slotAt(laterTime(cleared, followed))));
  for (const span of [
    ...(cursor.owed ?? []),
    ...gaps.filter((gap) => [name, 'hub'].includes(gap.source)),
  ]) {
    estimateUnread(series, slotAt(span.from), slotAt(span.to), span.postsPerHour);
  }
  if (lastScored) keepRelevant(series, judged, slotAt(lastScored.start));
  return series;
}

function keepRelevant(series: Series, slots: readonly Judged[], lastScored: number): void {
  const volume = estimateRelevantVolume(series.counts, slots, lastScored);
  if (!volume) return;
  for (const [at, { judged }] of slots.entries())
    if ((series.counts[at] as number) > judged) series.estimated[at] = 1;
  series.counts = volume.counts;
  series.atLeast = volume.atLeast;
}

function estimateUnread(
  { counts, estimated }: Series,
  from: number,
  to: number,
  postsPerHour: Unread['postsPerHour'],
): void {
  for (let at = Math.floor(from); at < Math.min(to, counts.length); at++) {
    const share = Math.min(at + 1, to) - Math.max(at, from);
    const guess =
      postsPerHour !== undefined && to - at <= ESTIMATE_REACH / SLOT + 1
        ? (postsPerHour * share * SLOT) / HOUR
        : Number.NaN;
    counts[at] = (counts[at] as number) + guess;
    estimated[at] = 1;
  }
}

/** A silence is no guide to what is usual: against it, the return of ordinary traffic would be a spike. */
export function hideSilence({ start, counts }: Series, silence: Silence = {}): void {
  const began = silence.lull?.from ?? silence.began;
  if (!began) return;
  const first = Math.max(0, Math.ceil((Date.parse(began) - start) / SLOT));
  for (let at = first; at < counts.length && !counts[at]; at++) counts[at] = Number.NaN;
}
