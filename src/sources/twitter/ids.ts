import { z } from 'zod';

// An id on X is the milliseconds since this moment, followed by 22 bits that tell one millisecond's posts apart.
const EPOCH = 1_288_834_974_657;
const LOW_BITS = 22n;

/** An id as JSON carries it. It stays a string, because a double would round it. */
export const idText = z.string().regex(/^\d{1,19}$/);

/** The lowest id that a post made at `time` can have. */
export const idAt = (time: number): bigint =>
  BigInt(Math.max(0, Math.floor(time) - EPOCH)) << LOW_BITS;

export const getIdTime = (id: bigint): number => Number(id >> LOW_BITS) + EPOCH;

export const minId = (a: bigint, b: bigint): bigint => (a < b ? a : b);

export const maxId = (a: bigint, b: bigint): bigint => (a > b ? a : b);
