import { csv, jsonLines } from '../output/formats.ts';
import type { Context } from '../pipeline/context.ts';
import { chunked } from '../pipeline/iterate.ts';
import { COLUMNS } from '../pipeline/result.ts';
import type { Filter } from '../pipeline/store.ts';

const FORMATS = {
  csv: { write: csv, type: 'text/csv; charset=utf-8' },
  jsonl: { write: jsonLines, type: 'application/x-ndjson; charset=utf-8' },
};

/** Reads no faster than the client does. A failure midway cuts the connection, so a part never passes for the whole. */
export async function download({ store }: Context, filter: Filter, format: keyof typeof FORMATS): Promise<Response> {
  const { write, type } = FORMATS[format];
  const chunks = chunked(write(store.results.list(filter), COLUMNS), 200)[Symbol.asyncIterator]();
  // Before the headers, while a failure can still be a status.
  let next = await chunks.next();
  const body = new ReadableStream<Uint8Array>({
    async pull(controller) {
      if (next.done) return controller.close();
      controller.enqueue(Buffer.from(next.value.join('')));
      next = await chunks.next();
    },
    cancel: async () => void (await chunks.return?.()),
  });
  const disposition = `attachment; filename="moodwire-${filter.topic ?? 'all'}.${format}"`;
  return new Response(body, { headers: { 'content-type': type, 'content-disposition': disposition } });
}
