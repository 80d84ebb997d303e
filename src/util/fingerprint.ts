import { createHash } from 'node:crypto';

/** 128 bits, in hex, that stand for these parts in this order. */
export function fingerprint(...parts: (string | number | Uint8Array | undefined)[]): string {
  const hash = createHash('sha256');
  for (const part of parts) {
    const bytes = part instanceof Uint8Array ? part : Buffer.from(String(part ?? ''));
    hash.update(`${bytes.length}:`).update(bytes);
  }
  return hash.digest('hex').slice(0, 32);
}
