import { z } from 'zod';
import type { Progress } from '../../domain/ports/source.ts';
import { ProblemError } from '../../domain/problem.ts';
import { iso } from '../../util/time.ts';
import type { SearchCursor } from './cursor.ts';
import { getIdTime, idText } from './ids.ts';
import { BAD_CURSOR } from './problems.ts';
import { toUnread } from './range.ts';
import { PACKED_RANGES, packRanges, unpackRanges } from './sampling/packed-ranges.ts';

const id = idText.transform(BigInt);

const savedRange = z.object({
  from: id,
  to: id,
  lostFrom: id.optional(),
  sample: z.object({ posts: z.int().nonnegative(), top: id }).optional(),
});

const savedCursor = z.object({
  v: z.literal(1),
  bound: id,
  lostFrom: id.optional(),
  owed: z.array(savedRange),
  skipped: z.string().regex(PACKED_RANGES).transform(unpackRanges).optional(),
  rates: z.object({ usual: z.number(), recent: z.number(), observed: z.number() }).optional(),
  credit: z.number().optional(),
  refusal: z
    .object({ message: z.string(), retryAt: z.number(), roughFrom: z.number().optional() })
    .optional(),
});

/** A cursor as the pipeline keeps it. */
export function toProgress(cursor: SearchCursor): Progress {
  const skipped = cursor.skipped?.length ? packRanges(cursor.skipped) : undefined;
  const json = JSON.stringify({ v: 1, ...cursor, skipped }, (_, value) =>
    typeof value === 'bigint' ? String(value) : value,
  );
  return {
    cursor: JSON.parse(json),
    through: iso(getIdTime(cursor.bound)),
    owed: cursor.owed.map(toUnread),
  };
}

/** Starting afresh would buy posts again and forget what is owed, so a cursor that cannot be read stops the topic. */
export function parseCursor(saved: unknown): SearchCursor {
  const parsed = savedCursor.safeParse(saved);
  if (!parsed.success) throw new ProblemError(BAD_CURSOR);
  const { v: _version, ...cursor } = parsed.data;
  return cursor;
}
