import type { Context } from '../domain/context.ts';
import type { Filter } from '../domain/ports/store.ts';
import { COLUMNS, type Result } from '../domain/result.ts';
import { formatCsv, formatJsonLines } from '../output/formats.ts';
import { listMatching, type PostFilter } from '../queries/matching.ts';
import { chunked } from '../util/iterate.ts';

const FORMATS = {
  csv: { write: formatCsv, type: 'text/csv; charset=utf-8' },
  jsonl: { write: formatJsonLines, type: 'application/x-ndjson; charset=utf-8' },
};

export type ExportFormat = keyof typeof FORMATS;

export async function* formatExport(
  results: AsyncIterable<Result>,
  format: ExportFormat,
): AsyncGenerator<Uint8Array, void> {
  for await (const lines of chunked(FORMATS[format].write(results, COLUMNS), 200))
    yield Buffer.from(lines.join(''));
}

export const exportHeaders = (
  { topic = 'all' }: Filter,
  format: ExportFormat,
): Record<string, string> => ({
  'content-type': FORMATS[format].type,
  'content-disposition': `attachment; filename="moodwire-${topic}.${format}"`,
});

/** Reads no faster than the client does. A failure midway cuts the connection, so a part never passes for the whole. */
export async function download(
  context: Context,
  filter: PostFilter,
  format: ExportFormat,
): Promise<Response> {
  const chunks = formatExport(listMatching(context, filter), format);
  // Before the headers, while a failure can still be a status.
  let next = await chunks.next();
  const body = new ReadableStream<Uint8Array>({
    async pull(controller) {
      if (next.done) return controller.close();
      controller.enqueue(next.value);
      next = await chunks.next();
    },
    cancel: async () => void (await chunks.return()),
  });
  return new Response(body, { headers: exportHeaders(filter, format) });
}
