import type { ReadTogether, Source } from '../../domain/ports/source.ts';
import { fingerprint } from '../../util/fingerprint.ts';
import { type Clock, MINUTE, SECOND } from '../../util/time.ts';
import { lookUpPosts } from './api.ts';
import { COLLECTION } from './events.ts';
import { Follower } from './follower.ts';
import { readTopics, type Service } from './read.ts';
import { replay } from './replay.ts';
import type { BlueskySubscription } from './settings.ts';

/** Well formed, and nobody's. */
const NO_POST = `at://did:plc:${'a'.repeat(24)}/${COLLECTION}/2222222222222`;

interface Options {
  clock: Clock;
  patience?: number;
  timeLimit?: number;
}

/** A source for each topic. They are read together, over one connection. */
export function createBlueskySources(
  subscriptions: readonly BlueskySubscription[],
  { clock, patience = 10 * SECOND, timeLimit = 3 * MINUTE }: Options,
): Source[] {
  const [first] = subscriptions;
  if (!first) return [];
  const { streamUrl, apiUrl } = first;
  const service: Service = { stream: { url: streamUrl, clock, patience }, apiUrl, timeLimit };

  const readTogether: ReadTogether = (cursors, stop) => {
    const now = clock();
    const followers = subscriptions
      .filter(({ topic }) => cursors.has(topic))
      .map((subscription) => new Follower(subscription, cursors.get(subscription.topic), now));
    return readTopics(service, followers, stop);
  };

  // `doctor` checks all the topics at once, and one connection answers for them all.
  let checking: Promise<void> | undefined;
  function check(): Promise<void> {
    checking ??= checkService(service).finally(() => {
      checking = undefined;
    });
    return checking;
  }

  return subscriptions.map(({ topic }) => ({
    name: 'bluesky',
    topic,
    account: fingerprint(streamUrl, apiUrl),
    limitsFloods: true,
    readTogether,
    async *read(cursor, stop) {
      for await (const { page } of readTogether(new Map([[topic, cursor]]), stop)) yield page;
    },
    check,
  }));
}

async function checkService({ stream, apiUrl }: Service): Promise<void> {
  const stop = new AbortController().signal;
  const request = { from: stream.clock(), stop, timeLimit: 2 * stream.patience };
  for await (const _firstEvents of replay(stream, request)) break;
  await lookUpPosts(apiUrl, [NO_POST], stream.clock);
}
