// What a release stored opens, whole, in every later one, and no public name goes away.
// The fixture was written by commit 066fe53. These tests stay for good: mend the code, not the fixture.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { eventFormat } from '../../src/hub/format.ts';
import { ALL_SETTINGS } from '../../src/settings/catalogue.ts';
import { freshTables } from '../support/azurite.ts';
import { jsonLinesOf, workspace } from '../support/cli.ts';
import { closing } from '../support/parts.ts';
import { listPublicNames } from './names.ts';
import { MASTODON_PLACEHOLDER, MINUTE, readEverything, START, startScenario } from './scenario.ts';

const readFixture = (name) => readFileSync(new URL(`format-1/${name}`, import.meta.url));
const readLines = (name) => readFixture(name).toString().trim().split('\n');

async function openReleasedStore() {
  const world = await closing(startScenario());
  const unpack = (name) =>
    gunzipSync(readFixture(name)).toString().replaceAll(MASTODON_PLACEHOLDER, world.mastodon.url);
  const user = await closing(
    workspace(world.settings, { '__azurite_db_table__.json': unpack('azurite-file.json.gz') }),
  );
  return { world, user, released: JSON.parse(unpack('answers.json.gz')) };
}

test('a released store gives the answers that the release gave', async () => {
  const { world, user, released } = await openReleasedStore();
  expect(released.status).toMatchObject({ waiting: 10, deadLetters: 1 });

  expect(await readEverything(user, world.at(START + 11 * MINUTE))).toMatchObject(released);
});

test('polling resumes on a released store, and buys nothing twice', async () => {
  const { world, user, released } = await openReleasedStore();
  const clock = world.at(START + 15 * MINUTE);

  const { stderr } = await user.run(['poll'], clock);

  const [owed, waiting] = [20, 10];
  expect(world.x.counters.posts).toBe(owed);
  expect(world.language.counters.scored).toHaveLength(owed + waiting);
  const results = jsonLinesOf((await user.run(['results', '--format', 'jsonl'], clock)).stdout);
  expect(results.filter(({ status }) => status === 'scored')).toHaveLength(
    released.results.length + owed,
  );

  // The incident was open, and its alert had yet to be delivered.
  expect(
    jsonLinesOf(stderr).filter(({ event, kind }) => event === 'alert' && kind === 'spike'),
  ).toEqual([]);
  expect(world.receiver.taken.map(({ body }) => body.text)).toEqual(
    expect.arrayContaining(released.alerts.map(({ message }) => message)),
  );
});

test("a released store's tombstone keeps its post out", async () => {
  const { world, user } = await openReleasedStore();
  const [purged] = world.ids.calm;
  const page = {
    data: [{ id: purged, text: 'Back again', edit_history_tweet_ids: [purged] }],
    meta: {},
  };
  writeFileSync(join(user.folder, 'page.jsonl'), `${JSON.stringify(page)}\n`);

  const { stdout } = await user.run(
    ['import', 'page.jsonl', '--topic', 'azure'],
    world.at(START + 15 * MINUTE),
  );

  expect(stdout).toContain('deleted by its author, or purged');
});

test('a released event is read, and written the same way', () => {
  const body = readFixture('event.txt');
  const { v: _, ...fields } = JSON.parse(body.toString());
  const { post } = eventFormat.decode({ body });
  expect(post).toMatchObject(fields);
  expect(JSON.parse(eventFormat.encode(post).toString())).toMatchObject({ v: 1, ...fields });
});

test('every released command, flag, route, field, column and function is still there', async () => {
  const names = await listPublicNames(process.cwd(), await freshTables());
  expect(readLines('names.txt').filter((name) => !names.includes(name))).toEqual([]);
});

test('every released setting is still there', () => {
  expect(readLines('settings.txt').filter((name) => !(name in ALL_SETTINGS))).toEqual([]);
});
