import { MAX_RECORD, recordTooLongError } from './limits.ts';

const HEAD = 65_536;

/** The first chunks of a stream, to judge it by, and the whole stream still to be read. */
export async function peek<T extends Buffer | string>(
  chunks: AsyncIterable<T>,
): Promise<{ head: T[]; all: AsyncIterable<T>; close(): void }> {
  const iterator = chunks[Symbol.asyncIterator]();
  const head: T[] = [];
  for (let size = 0; size < HEAD; ) {
    const next = await iterator.next();
    if (next.done) break;
    head.push(next.value);
    size += next.value.length;
  }
  // Not awaited: it would queue behind a read of a pipe that may never answer.
  const close = (): void => void iterator.return?.().catch(() => {});
  async function* all(): AsyncIterable<T> {
    try {
      yield* head;
      yield* { [Symbol.asyncIterator]: () => iterator };
    } finally {
      close();
    }
  }
  return { head, all: all(), close };
}

export function countNewlines(text: string): number {
  let count = 0;
  for (let at = text.indexOf('\n'); at >= 0; at = text.indexOf('\n', at + 1)) count++;
  return count;
}

/** The lines that are not blank, trimmed. */
export async function* splitLines(
  chunks: AsyncIterable<string>,
): AsyncIterable<{ line: number; text: string }> {
  let rest = '';
  let line = 0;
  for await (const chunk of chunks) {
    const pieces = chunk.split('\n');
    pieces[0] = rest + pieces[0];
    rest = pieces.pop() ?? '';
    for (const piece of pieces) {
      line++;
      if (piece.trim()) yield { line, text: piece.trim() };
    }
    if (rest.length > MAX_RECORD) throw recordTooLongError(line + 1);
  }
  if (rest.trim()) yield { line: line + 1, text: rest.trim() };
}
