import type { IncomingMessage } from 'node:http';
import WebSocket from 'ws';
import type { ProblemError } from '../../domain/problem.ts';
import { MEGABYTE } from '../../util/http.ts';
import { type Clock, SECOND } from '../../util/time.ts';
import { COLLECTION } from './events.ts';
import { rateLimited, streamFailed } from './problems.ts';

/** With this much unread, the socket is paused. */
const MAX_QUEUED = MEGABYTE / 4;
const MAX_FRAME = 10 * MEGABYTE;

export interface Stream {
  url: string;
  clock: Clock;
  /** The network is never quiet for this many milliseconds, so the stream has stalled. */
  patience: number;
}

/** One connection's frames from a time on, as many at once as have come. It ends only by `stop`, or by throwing. */
export async function* readFrames(
  { url, clock, patience }: Stream,
  from: number,
  stop: AbortSignal,
): AsyncIterable<Buffer[]> {
  const query = `wantedCollections=${COLLECTION}&cursor=${Math.floor(from) * 1000}`;
  const socket = new WebSocket(`${url}/subscribe?${query}`, {
    headers: { 'user-agent': 'Moodwire' },
    maxPayload: MAX_FRAME,
    // Otherwise one bad frame would end every replay at the same place.
    skipUTF8Validation: true,
  });
  const queue: Buffer[] = [];
  let queuedBytes = 0;
  let failure: ProblemError | undefined;
  let resolveWait: (() => void) | undefined;

  const wake = (): void => resolveWait?.();
  function fail(error: ProblemError): void {
    failure ??= error;
    wake();
  }

  async function waitForNews(): Promise<void> {
    const stalled = (): void => fail(streamFailed(url, `nothing came for ${patience / SECOND} s`));
    const timer = setTimeout(stalled, patience);
    socket.resume();
    await new Promise<void>((resolve) => {
      resolveWait = resolve;
    });
    clearTimeout(timer);
  }

  socket.on('message', (frame: Buffer) => {
    queue.push(frame);
    queuedBytes += frame.length;
    if (queuedBytes > MAX_QUEUED) socket.pause();
    wake();
  });
  socket.on('unexpected-response', (_, reply) => fail(describeRefusal(url, reply, clock())));
  socket.on('error', ({ code }: NodeJS.ErrnoException) =>
    fail(streamFailed(url, code ?? 'the connection failed')),
  );
  socket.on('close', () => fail(streamFailed(url, 'the connection was dropped')));
  stop.addEventListener('abort', wake);

  try {
    while (!stop.aborted) {
      if (queue.length > 0) {
        queuedBytes = 0;
        yield queue.splice(0);
      } else if (failure) {
        throw failure;
      } else {
        await waitForNews();
      }
    }
  } finally {
    stop.removeEventListener('abort', wake);
    socket.terminate();
  }
}

function describeRefusal(url: string, reply: IncomingMessage, now: number): ProblemError {
  if (reply.statusCode !== 429) return streamFailed(url, `HTTP ${reply.statusCode}`);
  const headers = Object.entries(reply.headers).map(([name, value]): [string, string] => [
    name,
    String(value),
  ]);
  return rateLimited(new Headers(headers), now);
}
