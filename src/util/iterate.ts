import pLimit from 'p-limit';

/** Stops without asking for one item too many, which may cost a request. */
export async function* take<T>(items: AsyncIterable<T>, count: number): AsyncIterable<T> {
  let left = count;
  if (left <= 0) return;
  for await (const item of items) {
    yield item;
    left--;
    if (left === 0) return;
  }
}

export async function* chunked<T>(
  items: AsyncIterable<T> | Iterable<T>,
  size: number,
): AsyncIterable<T[]> {
  let chunk: T[] = [];
  for await (const item of items) {
    chunk.push(item);
    if (chunk.length < size) continue;
    yield chunk;
    chunk = [];
  }
  if (chunk.length > 0) yield chunk;
}

export async function collect<T>(items: AsyncIterable<T>): Promise<T[]> {
  const all: T[] = [];
  for await (const item of items) all.push(item);
  return all;
}

/** `Map.groupBy`, which Node 20 lacks. */
export function groupBy<T, K>(items: Iterable<T>, getKey: (item: T) => K): Map<K, T[]> {
  const groups = new Map<K, T[]>();
  for (const item of items) {
    const key = getKey(item);
    const group = groups.get(key);
    if (group) group.push(item);
    else groups.set(key, [item]);
  }
  return groups;
}

/** Runs `work` on each item, a few at a time. On a failure it still waits for the rest, so nothing runs on unseen. */
export async function inParallel<T>(
  items: Iterable<T>,
  atOnce: number,
  work: (item: T) => Promise<unknown>,
): Promise<void> {
  const limit = pLimit(atOnce);
  const errors: unknown[] = [];
  await limit.map(items, async (item) => {
    if (errors.length === 0) await work(item).catch((error: unknown) => errors.push(error));
  });
  if (errors.length > 0) throw errors[0];
}
