import { HTTPException } from 'hono/http-exception';
import { InputError } from '../../domain/problem.ts';

const MAX_BYTES = 64_000;
const MAX_DEPTH = 32;

/** The one JSON-RPC message in a request's body. */
export async function readMessage(request: Request): Promise<unknown> {
  const message = parseJson(await readBody(request));
  // A batch would get round the bound on a reply, and MCP has had none since its revision of June 2025.
  if (Array.isArray(message)) throw new InputError('Send one message in a request, not a batch.');
  if (isDeeperThan(MAX_DEPTH, message)) {
    throw new InputError(`The body must be nested at most ${MAX_DEPTH} deep.`);
  }
  return message;
}

async function readBody({ headers, body }: Request): Promise<string> {
  checkSize(Number(headers.get('content-length')));
  if (!body) return '';

  // Not `for await`, which would close the connection before the refusal is sent.
  const reader = body.getReader();
  const chunks: Uint8Array[] = [];
  let bytes = 0;
  for (let next = await reader.read(); !next.done; next = await reader.read()) {
    bytes += next.value.length;
    checkSize(bytes);
    chunks.push(next.value);
  }
  return Buffer.concat(chunks).toString();
}

function checkSize(bytes: number): void {
  if (bytes > MAX_BYTES) {
    throw new HTTPException(413, { message: `The body must be at most ${MAX_BYTES} bytes.` });
  }
}

function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    throw new InputError('The body must be JSON.');
  }
}

function isDeeperThan(depth: number, value: unknown): boolean {
  if (typeof value !== 'object' || value === null) return false;
  return depth === 0 || Object.values(value).some((part) => isDeeperThan(depth - 1, part));
}
