import { randomBytes } from 'node:crypto';
import type { Context } from '../../domain/context.ts';
import { mergeParts } from '../../domain/hour.ts';
import { findPartsStart, type Mark } from '../../domain/mark.ts';
import type { Part } from '../../domain/part.ts';
import type { KeptPart } from '../../domain/ports/store.ts';
import { type DirtyHour, type Rollup, SLOT, SLOT_INDEXES } from '../../domain/rollup.ts';
import { findThemeRules } from '../../themes/rules.ts';
import { chunked, groupBy } from '../../util/iterate.ts';
import { DAY, iso } from '../../util/time.ts';
import { countSlots } from './count-slots.ts';

/**
 * Counts the marked hours of one day, whose rollups so far are `stored`, by their start.
 * Gives nothing if another process was counting the same slots.
 */
export async function countHours(
  context: Context,
  marks: readonly Mark[],
  stored: ReadonlyMap<string, Rollup>,
  now: number,
): Promise<Rollup[] | undefined> {
  const { topic, source, start: first } = marks[0] as Mark;
  const volumes = await context.store.volumes.get({ topic, source, start: first });
  const tallyVersion = findThemeRules(context, topic).version;
  const merge = (start: string, parts: readonly Part[]): Rollup => {
    const ofHour = volumes.slice((Date.parse(start) % DAY) / SLOT);
    return { ...mergeParts({ topic, source, start }, parts, ofHour), tallyVersion };
  };

  const counted: Rollup[] = [];
  const oldSlots: number[] = [];
  for (const [start, ofHour] of groupBy(marks, (mark) => mark.start)) {
    if (start < findPartsStart(now)) {
      oldSlots.push(...SLOT_INDEXES.map((slot) => Date.parse(start) + slot * SLOT));
      continue;
    }
    const before = stored.get(start);
    const stamps = before?.tallyVersion === tallyVersion ? before.partStamps : undefined;
    const kept = await refreshParts(context, ofHour, stamps);
    if (!kept) return undefined;
    const parts = kept.map(({ part }) => part);
    counted.push({ ...merge(start, parts), partStamps: kept.map(({ stamp }) => stamp) });
  }

  const oldParts = countSlots(context, { topic, source }, oldSlots);
  for await (const slots of chunked(oldParts, SLOT_INDEXES.length)) {
    const start = Math.min(...slots.map((slot) => slot.start));
    counted.push(merge(iso(start), slots.map(({ part }) => part).reverse()));
  }
  return counted;
}

type UsablePart = Required<KeptPart>;

/**
 * Gives an hour's twelve parts, having counted and saved those that are marked or missing. A part that the hour's rollup
 * does not name in `stamps` is from a recount that never finished, or that another has overtaken, and is as good as missing.
 */
async function refreshParts(
  context: Context,
  marks: readonly Mark[],
  stamps: readonly string[] = [],
): Promise<UsablePart[] | undefined> {
  const hour = marks[0] as DirtyHour;
  const isMarked = (slot: number): boolean => marks.some(({ only = slot }) => only === slot);
  // Read before the results, so that a part from older rows never replaces one from newer rows.
  const kept = await context.store.parts.list(hour);
  const usable = kept.flatMap(({ slot, stamp, part }) =>
    part && stamp === stamps[slot] && !isMarked(slot) ? { slot, stamp, part } : [],
  );

  const hourStart = Date.parse(hour.start);
  const due = SLOT_INDEXES.filter((slot) => !usable.some((one) => one.slot === slot));
  const starts = due.map((slot) => hourStart + slot * SLOT);
  const stamp = randomBytes(4).toString('hex');
  const fresh: (UsablePart & { etag?: string })[] = [];
  for await (const { start, part } of countSlots(context, hour, starts)) {
    const slot = (start - hourStart) / SLOT;
    fresh.push({ slot, stamp, part, etag: kept.find((one) => one.slot === slot)?.etag });
  }

  if (!(await context.store.parts.save(hour, fresh))) return undefined;
  return [...usable, ...fresh].sort((a, b) => a.slot - b.slot);
}
