import { getMessage, InputError } from '../../domain/problem.ts';

const MAX_UNPACKED_GIGABYTES = 20;

/** Exports shrink up to about 30 times, and a bomb about 1,000 times. */
const MAX_RATIO = 200;

/** Up to this size, no ratio can do harm. */
const HARMLESS_BYTES = 10_000_000;

export function checkRatio(unpacked: number, packed: number): void {
  if (unpacked <= HARMLESS_BYTES || unpacked <= packed * MAX_RATIO) return;
  throw new InputError(
    `it unpacks to more than ${MAX_RATIO} times its size. If you trust it, unpack it yourself.`,
  );
}

export function checkUnpackedSize(unpacked: number, packed: number): void {
  checkRatio(unpacked, packed);
  if (unpacked <= MAX_UNPACKED_GIGABYTES * 1e9) return;
  throw new InputError(
    `it unpacks to more than ${MAX_UNPACKED_GIGABYTES} GB. If you trust it, unpack it yourself.`,
  );
}

/** Takes what a library threw, or a few words. An `InputError` already names its cause. */
export function damagedError(kind: string, cause: unknown): InputError {
  if (cause instanceof InputError) return cause;
  const reason = getMessage(cause)
    .replace(/\.( .*)?$/s, '')
    .replace(/\p{Cc}/gu, ' ');
  return new InputError(
    `this ${kind} is damaged or cut short (${reason.slice(0, 100)}). Download or save it again.`,
  );
}
