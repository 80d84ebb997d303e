// Sends posts through the built app and the real SDKs while every service fails and the app is killed: `npm run soak`.
import '../test/support/network-guard.mjs';
import { setTimeout as sleep } from 'node:timers/promises';
import { createRandom } from '../src/util/random.ts';
import { startAzurite } from '../test/support/azurite.ts';
import { workspace } from '../test/support/cli.ts';
import type { LanguageFault } from '../test/support/language-server.ts';
import { startServices } from '../test/support/services.ts';
import { startTableProxy } from '../test/support/table-proxy.ts';

const POSTS = 20_000;
const KILLS = 20;
const PARTITIONS = 4;
const PAGE = 100;
const DEADLINE = Date.now() + 40 * 60_000;

const random = createRandom(4);
const calls = { all: 0, failed: 0 };
function oneInTen<const T>(...faults: T[]): T | undefined {
  calls.all++;
  if (random.next() >= 0.1) return undefined;
  calls.failed++;
  return random.pick(faults);
}

// These faults bill for an answer that never arrives, which is no fault of a kill.
let billedForNothing = 0;
function languageFault({ documents }: { documents: unknown[] }): LanguageFault | undefined {
  const fault = oneInTen(
    'error',
    'unavailable',
    'error',
    'unavailable',
    'cut',
    'garbled',
    'missing',
    'throttled',
  );
  if (fault === 'cut' || fault === 'garbled') billedForNothing += documents.length;
  if (fault === 'missing') billedForNothing += 1;
  return fault;
}

const azurite = await startAzurite();
const proxy = await startTableProxy(azurite.connectionString);
proxy.fault = () => oneInTen('busy', 'cut', 'lose-answer');
const services = await startServices({
  x: { rateLimit: 1e6, fault: () => oneInTen('500', 'text', 'html', 'reset', 'cut', 'empty-page') },
  hub: { partitions: PARTITIONS, fault: () => oneInTen('refuse', 'drop') },
  language: { delayMs: 20, fault: languageFault },
  tables: proxy.connectionString,
});
const { x, language } = services;
const user = workspace({ ...services.settings, POLL_SCHEDULE: '* * * * * *' });
const observer = workspace({ TABLES_CONNECTION: azurite.connectionString });

async function until(done: () => boolean | Promise<boolean>, every: number): Promise<void> {
  while (!(await done()) && Date.now() < DEADLINE) await sleep(every);
}

// Dated just behind the next poll's bound, so that every life of the app has posts to buy and to score.
const sent = new Set<string>();
for (let kill = 1; kill <= KILLS; kill++) {
  const at = Date.now() - 59_000;
  while (sent.size < (kill * POSTS) / KILLS)
    sent.add(x.add({ text: `#Azure is good, number ${sent.size}`, at }));
  const service = await user.start();
  const target = sent.size - random.next() * (POSTS / KILLS - PAGE);
  await until(() => x.counters.posts - x.counters.lostPosts >= target, 2);
  await sleep(random.next() * 300);
  await service.stop('SIGKILL');
  console.error(
    `kill ${kill}: ${x.counters.posts - x.counters.lostPosts} read, ${language.counters.records} records`,
  );
}

const service = await user.start();
await until(
  async () => (await observer.results()).filter((row) => row.status === 'scored').length >= POSTS,
  15_000,
);
await service.stop();

const results = await observer.results();
const ids = new Set(results.map((row) => row.postId));
const readAgain = (x.counters.posts - x.counters.lostPosts - POSTS) / KILLS;
const scoredAgain = (language.counters.records - billedForNothing - POSTS) / KILLS;
const failures = {
  lost: [...sent].filter((id) => !ids.has(id)).length,
  duplicated: results.length - ids.size,
  unscored: results.filter((row) => row.status !== 'scored').length,
};
console.table({
  ...failures,
  'share of calls that failed': Number((calls.failed / calls.all).toFixed(3)),
  'posts read again, a kill': readAgain,
  'records bought again, a kill': scoredAgain,
  'records billed for lost answers': billedForNothing,
});
// In flight are a page from X, a batch on each partition, and a page of the backlog.
const withinFlight = readAgain <= PAGE && scoredAgain <= (PARTITIONS + 2) * PAGE;
if (Object.values(failures).some(Boolean) || !withinFlight) process.exitCode = 1;
await Promise.all([
  user.close(),
  observer.close(),
  services.close(),
  proxy.close(),
  azurite.close(),
]);
