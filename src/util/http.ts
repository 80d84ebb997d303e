import { unlessAborted } from './deadline.ts';
import { SECOND } from './time.ts';

export const MEGABYTE = 1024 * 1024;

const DEFAULT_TIMEOUT_MS = 15 * SECOND;
const DEFAULT_MAX_BYTES = 10 * MEGABYTE;
const MAX_REDIRECTS = 5;
const REDIRECT_STATUSES = [301, 302, 303, 307, 308];

/** Any other header may hold a secret, so a redirect to another origin drops it. */
const PUBLIC_HEADERS = ['accept', 'if-modified-since', 'if-none-match', 'user-agent'];

export interface HttpRequest {
  method?: 'GET' | 'POST' | 'PUT' | 'DELETE';
  headers?: Record<string, string>;
  body?: string;
  /** For the whole exchange, with its redirects and the reply's body. 15 seconds by default. */
  timeoutMs?: number;
  signal?: AbortSignal;
  /** The largest body to accept, after decompression. 10 MB by default. */
  maxBytes?: number;
  /** Leaves the body unread, for a caller that needs only the status and headers. */
  discardBody?: boolean;
  /**
   * Asked before each redirect of a GET is followed, up to five in a row. What it throws reaches
   * the caller as it is. Without it, a redirect is returned like any other reply.
   */
  allowRedirect?: (to: URL, from: URL) => boolean | Promise<boolean>;
}

export interface ReplyHead {
  status: number;
  headers: Headers;
}

export interface HttpReply extends ReplyHead {
  /** The status is 2xx. */
  ok: boolean;
  /** The address that answered, after any redirects. */
  url: URL;
  bytes: Buffer;
  /** The body, read as UTF-8. */
  text(): string;
}

export type NoReplyReason = 'timeout' | 'aborted' | 'connection' | 'too-large' | 'redirect';

/**
 * No whole reply came. The message is a phrase that is safe to show. There is no `cause`, because
 * the errors of `fetch` quote addresses and headers, which may be secrets.
 */
export class NoReplyError extends Error {
  override readonly name = 'NoReplyError';
  // Private, so that printing the error does not print a `Location` or a cookie.
  readonly #head: ReplyHead | undefined;

  constructor(
    readonly reason: NoReplyReason,
    message: string,
    head?: ReplyHead,
  ) {
    super(message);
    this.#head = head;
  }

  /** The status and headers, if they came and only the body did not. */
  get head(): ReplyHead | undefined {
    return this.#head;
  }
}

/** Returns the reply whatever its status, or throws a `NoReplyError`. It never retries. */
export async function sendRequest(
  address: string | URL,
  request: HttpRequest = {},
): Promise<HttpReply> {
  const { timeoutMs = DEFAULT_TIMEOUT_MS, signal } = request;
  const controller = new AbortController();
  const timeOut = (): void =>
    controller.abort(new NoReplyError('timeout', `gave up after ${timeoutMs / SECOND} s`));
  const cancel = (): void =>
    controller.abort(new NoReplyError('aborted', 'the request was cancelled'));

  const timer = setTimeout(timeOut, timeoutMs);
  signal?.addEventListener('abort', cancel);
  if (signal?.aborted) cancel();
  try {
    const response = await fetchWithRedirects(address, request, controller.signal);
    const bytes = await readBody(response, request, controller.signal);
    const { status, ok, headers } = response;
    const url = new URL(response.url);
    return { status, ok, headers, url, bytes, text: () => new TextDecoder().decode(bytes) };
  } finally {
    clearTimeout(timer);
    signal?.removeEventListener('abort', cancel);
  }
}

async function fetchWithRedirects(
  address: string | URL,
  request: HttpRequest,
  signal: AbortSignal,
): Promise<Response> {
  const { method = 'GET', body, allowRedirect } = request;
  let headers = request.headers ?? {};
  let url = address;
  for (let redirects = 0; ; redirects++) {
    const response = await fetch(url, { method, headers, body, signal, redirect: 'manual' }).catch(
      (error: unknown) => Promise.reject(toNoReplyError(error, signal)),
    );
    const isRedirect = REDIRECT_STATUSES.includes(response.status);
    if (!isRedirect || !allowRedirect || method !== 'GET') return response;

    await discard(response);
    if (redirects === MAX_REDIRECTS) {
      throw new NoReplyError('redirect', `more than ${MAX_REDIRECTS} redirects`);
    }
    const from = new URL(url);
    const to = parseLocation(response.headers.get('location'), from);
    if (!to) throw new NoReplyError('redirect', 'a redirect that names no web address');
    // The caller's check may look up a host name, which the deadline must cover too.
    const isAllowed = await unlessAborted(signal, async () => allowRedirect(to, from));
    if (!isAllowed) throw new NoReplyError('redirect', 'a redirect that is not allowed');
    if (to.origin !== from.origin) headers = keepPublicHeaders(headers);
    url = to;
  }
}

function parseLocation(location: string | null, base: URL): URL | undefined {
  if (!location || !URL.canParse(location, base)) return undefined;
  const url = new URL(location, base);
  return ['http:', 'https:'].includes(url.protocol) ? url : undefined;
}

function keepPublicHeaders(headers: Record<string, string>): Record<string, string> {
  const entries = Object.entries(headers);
  const kept = entries.filter(([name]) => PUBLIC_HEADERS.includes(name.toLowerCase()));
  return Object.fromEntries(kept);
}

async function readBody(
  response: Response,
  { maxBytes = DEFAULT_MAX_BYTES, discardBody }: HttpRequest,
  signal: AbortSignal,
): Promise<Buffer> {
  if (discardBody) {
    await discard(response);
    return Buffer.alloc(0);
  }
  const chunks: Uint8Array[] = [];
  let size = 0;
  try {
    for await (const chunk of response.body ?? []) {
      size += chunk.length;
      if (size > maxBytes) {
        throw new NoReplyError('too-large', `the reply is larger than ${formatSize(maxBytes)}`);
      }
      chunks.push(chunk);
    }
  } catch (error) {
    const { reason, message } = toNoReplyError(error, signal);
    throw new NoReplyError(reason, message, { status: response.status, headers: response.headers });
  }
  return Buffer.concat(chunks);
}

/** Frees the connection. A failure here concerns only the part that is not wanted. */
async function discard(response: Response): Promise<void> {
  await response.body?.cancel().catch(() => {});
}

const formatSize = (bytes: number): string =>
  bytes % MEGABYTE === 0 ? `${bytes / MEGABYTE} MB` : `${bytes} bytes`;

function toNoReplyError(error: unknown, signal: AbortSignal): NoReplyError {
  if (error instanceof NoReplyError) return error;
  if (signal.aborted) return signal.reason;
  // Only a code such as ECONNREFUSED is safe to repeat.
  const code = (error as { cause?: { code?: unknown } }).cause?.code;
  const hasCode = typeof code === 'string' && /^[A-Z][A-Z0-9_]*$/.test(code);
  return new NoReplyError('connection', hasCode ? code : 'the connection failed');
}

/**
 * The milliseconds that a `Retry-After` header asks to wait, whether it holds seconds or a date.
 * Gives nothing for one that is missing, unreadable or in the past. The caller sets an upper limit.
 */
export function parseRetryAfter(
  header: string | null | undefined,
  now: number,
): number | undefined {
  const text = header?.trim() ?? '';
  const isSeconds = /^\d+(\.\d+)?$/.test(text);
  const wait = isSeconds ? Number(text) * SECOND : parseHttpDate(text) - now;
  return wait >= 0 ? Math.min(wait, Number.MAX_SAFE_INTEGER) : undefined;
}

function parseHttpDate(text: string): number {
  // `Date.parse` finds a date in almost anything, such as "soon 2099".
  if (!/\d\d:\d\d:\d\d/.test(text)) return Number.NaN;
  // The oldest form of HTTP date names no zone, and means GMT.
  const lacksZone = /:\d\d \d{4}$/.test(text);
  return Date.parse(lacksZone ? `${text} GMT` : text);
}
