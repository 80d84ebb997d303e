// Bluesky's stream: what matching costs, and whether a long replay needs more memory. It also runs alone, with no build.
import '../../test/support/network-guard.mjs';
import { execFile } from 'node:child_process';
import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { promisify } from 'node:util';
import { WebSocketServer } from 'ws';
import { parseEvent } from '../../src/sources/bluesky/events.ts';
import { createPostMatcher } from '../../src/sources/bluesky/match.ts';
import { iso } from '../../src/util/time.ts';
import { median, ratio } from './measure.ts';
import { makeFrame, TOPICS } from './stream-frames.ts';

const MS_BETWEEN_FRAMES = 36;

const frames = Array.from({ length: 10_000 }, (_, n) => Buffer.from(makeFrame(n, Date.now())));
const findTopics = createPostMatcher(TOPICS);

function parseAndMatch(frame: string): void {
  const event = parseEvent(frame);
  if (event?.kind !== 'post') throw new Error('A frame was not read as a post.');
  findTopics(event.record);
}

function measureProcessorTime(work: (frame: string) => unknown): number {
  const before = process.cpuUsage();
  for (const frame of frames) work(frame.toString());
  const { user, system } = process.cpuUsage(before);
  return user + system;
}

const compare = (): number =>
  measureProcessorTime(parseAndMatch) / measureProcessorTime(JSON.parse);
ratio(
  'Bluesky, parsing and matching 100 topics ÷ only parsing: processor time',
  median(Array.from({ length: 15 }, compare)),
  { most: 2 },
);

const server = createServer(({ url = '' }, response) => {
  const uris = new URL(url, 'http://localhost').searchParams.getAll('uris');
  const posts = uris.map((uri) => ({ uri, indexedAt: iso(Date.now()), author: {}, record: {} }));
  response.end(JSON.stringify({ posts }));
});
new WebSocketServer({ server }).on('connection', async (socket, { url = '' }) => {
  const from = Number(new URL(url, 'http://localhost').searchParams.get('cursor')) / 1000;
  for (let n = 0; socket.readyState === socket.OPEN; n++) {
    const frame = makeFrame(n, from + n * MS_BETWEEN_FRAMES);
    if (n % 500 > 0) socket.send(frame);
    else await new Promise((resolve) => socket.send(frame, () => setImmediate(resolve)));
  }
});
await once(server.listen(0, '127.0.0.1'), 'listening');

async function replayHours(hours: number): Promise<{ posts: number; memory: number }> {
  const url = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
  const reader = ['--import=tsx', 'scripts/bench/stream-reader.ts', url, String(hours)];
  return JSON.parse((await promisify(execFile)(process.execPath, reader)).stdout);
}

const [short, long] = [await replayHours(0.5), await replayHours(5)];
server.close();
ratio('Bluesky, 500,000 ÷ 50,000 frames: posts found', long.posts / short.posts, { least: 9 });
ratio('Bluesky, 500,000 ÷ 50,000 frames: peak memory', long.memory / short.memory, { most: 1.5 });
