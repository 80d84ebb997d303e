// Replays so many hours from a server in a process of its own, and prints its posts and peak memory.
import { createBlueskySources } from '../../src/sources/bluesky/source.ts';
import { TOPICS } from './stream-frames.ts';

const [apiUrl = '', hours] = process.argv.slice(2);
const shared = { apiUrl, streamUrl: apiUrl.replace('http', 'ws'), lookbackHours: Number(hours) };
const subscriptions = TOPICS.map((topic) => ({ ...topic, ...shared }));
const [source] = createBlueskySources(subscriptions, { clock: Date.now });
const cursors = new Map(TOPICS.map(({ topic }) => [topic, undefined]));

let posts = 0;
for await (const { page } of source?.readTogether?.(cursors, new AbortController().signal) ?? [])
  posts += page.posts.length;
console.log(JSON.stringify({ posts, memory: process.resourceUsage().maxRSS }));
