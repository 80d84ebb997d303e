// Records what a release stores and names: `npx tsx test/release/write-fixture.ts BUILT_CHECKOUT FOLDER`.
// A fixture is written once, by its release, and never again.
import '../support/network-guard.mjs';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { gzipSync } from 'node:zlib';
import { startAzurite } from '../support/azurite.ts';
import { workspace } from '../support/cli.ts';
import { listPublicNames } from './names.ts';
import { MASTODON_PLACEHOLDER, MINUTE, readEverything, START, startScenario } from './scenario.ts';

const [checkout, folder] = process.argv.slice(2).map((path) => resolve(path));
const world = await startScenario();
const user = workspace(world.settings, {}, join(checkout, 'dist/cli.js'));
const withHub = { EVENTHUB_CONNECTION: world.hub.connectionString };

// Results, rollups, and an open alert that its channel has yet to take.
world.receiver.fault = () => ({ status: 503 });
await user.run(['poll'], world.at(START));

// A tombstone.
await user.run(
  ['purge', '--topic', 'azure', '--id', world.ids.calm[0], '--yes'],
  world.at(START + MINUTE),
);

// A dead letter.
world.hub.append([Buffer.of(0xff)], { partition: '0' });
const service = await user.start({ ...world.at(START + MINUTE), ...withHub });
while (!service.stderr.includes('"deadLetters":1')) await sleep(100);
await service.stop();

// Ten posts that wait for a score, and twenty that are owed.
const tight = { TWITTER_DAILY_POSTS: '126', LANGUAGE_DAILY_RECORDS: '0' };
await user.run(['poll'], { ...world.at(START + 10 * MINUTE), ...tight });

const store = readFileSync(join(user.folder, '__azurite_db_table__.json'), 'utf8');
const answers = await readEverything(user, world.at(START + 11 * MINUTE));

// An event, as it lies in the hub.
const sender = workspace({ ...world.settings, ...withHub }, {}, join(checkout, 'dist/cli.js'));
await sender.run(['poll'], {
  ...world.at(START + 12 * MINUTE),
  DATA_SOURCE: 'twitter',
  TOPIC: 'hub-topic',
});
const event = world.hub.events().find(({ body }) => body.includes('😀')).body;

const azurite = await startAzurite();
const names = await listPublicNames(checkout, azurite.connectionString);
const docs = ['settings', 'alerts', 'mastodon'].map((page) =>
  readFileSync(join(checkout, `docs/${page}.md`), 'utf8'),
);
const firstCells = docs.join('').match(/^\| `[^|]*/gm);
const settings = new Set(firstCells.join().match(/(?<=`)[A-Z][A-Z_]{3,}\w*(?=`)/g));

const portable = (text) => text.replaceAll(world.mastodon.url, MASTODON_PLACEHOLDER);
mkdirSync(folder, { recursive: true });
writeFileSync(join(folder, 'azurite-file.json.gz'), gzipSync(portable(store)));
writeFileSync(join(folder, 'answers.json.gz'), gzipSync(portable(JSON.stringify(answers))));
writeFileSync(join(folder, 'event.txt'), event);
writeFileSync(join(folder, 'names.txt'), `${names.join('\n')}\n`);
writeFileSync(join(folder, 'settings.txt'), `${[...settings].sort().join('\n')}\n`);
await Promise.all([user.close(), sender.close(), world.close(), azurite.close()]);
