// Run by exit.test.ts. Leaves the hub in every awkward state, then prints what still keeps this process alive.
import { setTimeout as sleep } from 'node:timers/promises';
import { eventHubPublisher } from '../../src/hub/publisher.ts';
import { readHub } from '../../src/hub/reader.ts';
import { startHub } from '../support/hub-server.ts';

const credential = { getToken: async () => null };
const posts = [
  { topic: 'azure', source: 'test', id: '1', text: 'Hello', createdAt: '2026-12-21T10:00:00.000Z' },
];
const ignore = () => {};

async function scenario(
  trouble: 'freeze' | 'down' | 'detach' | 'lock' | 'expire',
  when: 'before' | 'after',
) {
  const hub = await startHub({ partitions: 2 });
  if (when === 'before') await hub[trouble]();

  const stopping = new AbortController();
  const publisher = eventHubPublisher(hub.settings, { credential, timeoutMs: 300 });
  const reading = readHub(hub.settings, {
    credential,
    log: { info: ignore, warn: ignore },
    position: async () => undefined,
    handle: async () => {},
    report: ignore,
    stop: stopping.signal,
  });
  await publisher.publish(posts).catch(ignore);
  if (when === 'after') {
    while (hub.readers() < 2) await sleep(10);
    await publisher.publish(posts).catch(ignore);
    await hub[trouble]();
    await sleep(50);
    await publisher.publish(posts).catch(ignore);
  }

  stopping.abort();
  await Promise.all([reading, publisher.close()]);
  return hub;
}

const troubles = ['freeze', 'down', 'detach', 'lock', 'expire'] as const;
const hubs = await Promise.all(
  troubles.flatMap((each) => [scenario(each, 'before'), scenario(each, 'after')]),
);
await Promise.all(hubs.map((hub) => hub.close()));

// Closing takes a few turns of the event loop. What the SDK leaves behind lasts a minute or more.
const alive = () => process.getActiveResourcesInfo().filter((kind) => /Timeout|TCP/.test(kind));
for (let turn = 0; turn < 500 && alive().length > 0; turn++) await sleep(10);
console.log(JSON.stringify(alive()));
process.exit();
