// A client connects to the keeper's lobby and says two lines: the address's token, to join, and later `leave`.
// The keeper answers each with one line of JSON. A client that dies leaves by its connection closing.
import type { Socket } from 'node:net';
import { createInterface } from 'node:readline';
import { z } from 'zod';

const reply = z.discriminatedUnion('state', [
  z.object({ state: z.literal('serving'), tablePort: z.int() }),
  z.object({ state: z.literal('stopped') }),
  z.object({
    state: z.literal('failed'),
    problem: z.object({ code: z.string(), message: z.string(), cure: z.string() }),
  }),
]);

export type Reply = z.infer<typeof reply>;

export function parseReply(line = ''): Reply | undefined {
  try {
    return reply.parse(JSON.parse(line));
  } catch {
    return undefined;
  }
}

/** Returns a function that gives the next line, or nothing once the connection has closed for any reason. */
export function lineReader(socket: Socket): () => Promise<string | undefined> {
  const reader = createInterface({ input: socket });
  const lines = reader[Symbol.asyncIterator]();
  socket.on('error', () => {}).on('close', () => reader.close());
  reader.on('error', () => {});
  return () =>
    lines.next().then(
      (line) => line.value,
      () => undefined,
    );
}
