// A week of skipped ranges is written at each poll, so it is kept short: the newest id, and then each step down, in hexadecimal.
import type { IdRange } from '../range.ts';

export const PACKED_RANGES = /^[\da-f]+-[\da-f]+( [\da-f]+-[\da-f]+)*$/;

/** `ranges` are newest first, and do not overlap. */
export function packRanges(ranges: readonly IdRange[]): string {
  const packed = ranges.map(({ from, to }, index) => {
    const above = ranges[index - 1];
    const top = above ? above.from - to : to;
    return `${top.toString(16)}-${(to - from).toString(16)}`;
  });
  return packed.join(' ');
}

export function unpackRanges(packed: string): IdRange[] {
  const ranges: IdRange[] = [];
  for (const pair of packed.split(' ')) {
    const [top = 0n, length = 0n] = pair.split('-').map((digits) => BigInt(`0x${digits}`));
    const above = ranges.at(-1);
    const to = above ? above.from - top : top;
    ranges.push({ from: to - length, to });
  }
  return ranges;
}
