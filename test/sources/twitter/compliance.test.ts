import { expect, test } from 'vitest';
import { poll } from '../../../src/pipeline/ingest/poll.ts';
import { upkeep } from '../../../src/pipeline/upkeep.ts';
import { listTaskProblems } from '../../../src/queries/problems.ts';
import { loadSummary } from '../../../src/queries/summary.ts';
import { createComplianceTask } from '../../../src/sources/twitter/compliance.ts';
import { resolveAddress } from '../../../src/sources/twitter/compliance-client.ts';
import { DAY, HOUR, MINUTE } from '../../../src/util/time.ts';
import { memoryTables } from '../../support/memory-tables.ts';
import { closing, contextOn, NOON, never, stored } from '../../support/parts.ts';
import { addPosts, following } from '../../support/twitter-context.ts';
import { X_FAULTS } from '../../support/x-faults.ts';
import { startX, X_BEARER, X_OAUTH } from '../../support/x-server.ts';

const run = { stop: never };

/** Three stored posts. The first was edited, and `ids[3]` is its stored version. */
async function onX(credentials = X_BEARER) {
  const [tables, time] = [memoryTables(), { now: NOON }];
  const clock = () => time.now;
  const x = await closing(startX({ clock }));
  const api = { url: x.url, credentials };
  const process = () =>
    following(contextOn(tables, { clock, tasks: [createComplianceTask(api)] }), x);
  /** Upkeep, with nothing but the tables and the app's token kept from the last. */
  async function later(wait) {
    time.now += wait;
    await upkeep(process(), run);
  }
  await later(0);
  const ids = addPosts(x, 3, NOON - HOUR);
  ids.push(x.edit(ids[0], '#Azure edited', NOON - HOUR + MINUTE));
  await poll(process(), run);

  const context = process();
  const storedIds = async () => (await stored(context)).map(({ postId }) => postId);
  const problems = async () =>
    listTaskProblems(context, await context.store.jobs.all()).map(({ code, deferred }) => ({
      code,
      deferred,
    }));
  return { x, server: x.compliance, ids, later, context, storedIds, problems };
}

const PUT_OFF = [{ code: 'compliance-failed', deferred: true }];
const FAILING = [{ code: 'compliance-failed', deferred: undefined }];

test.each([X_BEARER, X_OAUTH])(
  'a daily job removes what was deleted on X (%#)',
  async (credentials) => {
    const { server, ids, later, context, storedIds } = await onX(credentials);
    server.actions.set(ids[0], 'rehydrate').set(ids[1], 'delete').set(ids[2], 'scrub_geo');
    await later(MINUTE);
    await later(MINUTE);
    expect(server.jobs).toMatchObject([{ ids: expect.arrayContaining(ids) }]);
    server.finish();
    await later(MINUTE);
    expect(await storedIds()).toEqual([ids[0], ids[2]]);
    expect((await loadSummary(context, {})).total).toBe(2);

    await later(23 * HOUR);
    expect(server.jobs).toHaveLength(1);
    await later(HOUR);
    expect(server.jobs).toHaveLength(2);
  },
);

test('text that was edited away is removed, and its new version may still arrive', async () => {
  const { x, server, ids, later, context, storedIds } = await onX();
  server.actions.set(ids[3], 'rehydrate').set(ids[1], 'rehydrate');
  await later(MINUTE);
  x.edit(ids[1], '#Azure second thoughts');
  server.finish();
  await later(5 * MINUTE);
  expect(await storedIds()).toEqual([ids[2]]);
  await poll(context, run);
  expect(await stored(context)).toMatchObject([
    { postId: ids[1], text: '#Azure second thoughts' },
    {},
  ]);
});

test("the app's token is asked for once, and again when X revokes it", async () => {
  const { x, server, later, problems } = await onX(X_OAUTH);
  for (let runs = 0; runs < 3; runs++) await later(MINUTE);
  expect(server.tokensGranted).toBe(1);
  x.options.credentials = { bearerToken: 'regenerated' };
  server.finish();
  await later(MINUTE);
  expect([server.tokensGranted, await problems()]).toEqual([2, []]);
});

test('an address on another origin is given no token', async () => {
  const { server, ids, later, storedIds } = await onX();
  const storage = await closing(startX({ clock: () => NOON }));
  const file = storage.compliance.add();
  storage.compliance.actions.set(ids[1], 'delete');
  server.storage = storage.url;
  await later(MINUTE);
  expect(file.ids).toEqual(expect.arrayContaining(ids));
  storage.compliance.finish();
  server.finish();
  await later(MINUTE);
  expect([await storedIds(), storage.compliance.leaks]).toEqual([[ids[0], ids[2]], 0]);
});

test("an address on X's own host is reached through the proxy, and a look-alike is not", () => {
  const proxy = 'https://proxy.invalid/x';
  const path = '/2/compliance/jobs/1/upload?token=a';
  expect(resolveAddress(proxy, `https://api.x.com${path}`)).toBe(proxy + path);
  expect(resolveAddress(proxy, `https://api.x.com.invalid${path}`)).toBe(
    `https://api.x.com.invalid${path}`,
  );
});

test('an upload that fails is made again with a new job, as its address has expired', async () => {
  const { server, later, problems } = await onX();
  server.faults.upload = X_FAULTS['500'];
  await later(MINUTE);
  expect(await problems()).toEqual(PUT_OFF);
  server.faults = {};
  await later(HOUR);
  expect([server.jobs, await problems()]).toMatchObject([
    [{ cancelled: true }, { status: 'in_progress' }],
    [],
  ]);
});

test('a job that was never given its ids is cancelled once its address has expired', async () => {
  const { server, later, problems } = await onX();
  server.add();
  await later(MINUTE);
  expect([server.jobs.length, await problems()]).toEqual([1, PUT_OFF]);
  await later(HOUR);
  expect(server.jobs).toMatchObject([{ cancelled: true }, { status: 'in_progress' }]);
});

test("another program's job is waited for", async () => {
  const { server, later } = await onX();
  server.add('in_progress');
  await later(HOUR);
  expect(server.jobs).toMatchObject([{ status: 'in_progress' }]);
  server.finish();
  await later(HOUR);
  expect(server.jobs).toHaveLength(2);
});

test('a job is given 36 hours, and is then cancelled', async () => {
  const { server, later, problems } = await onX();
  await later(MINUTE);
  await later(35 * HOUR);
  expect([server.jobs.length, await problems()]).toEqual([1, []]);
  await later(HOUR);
  expect(await problems()).toEqual(FAILING);
  await later(HOUR);
  expect(server.jobs).toMatchObject([{ cancelled: true }, { status: 'in_progress' }]);
});

test('results that wait while nothing runs are still used', async () => {
  const { server, ids, later, storedIds } = await onX();
  server.actions.set(ids[1], 'delete');
  await later(MINUTE);
  server.finish();
  await later(3 * DAY);
  expect(await storedIds()).toEqual([ids[0], ids[2]]);
});

test('jobs that keep failing are more than put off, until one goes all the way through', async () => {
  const { server, later, problems } = await onX();
  const seen = [];
  for (const status of ['failed', 'failed', 'failed', 'complete']) {
    await later(HOUR);
    seen.push(await problems());
    server.finish(status);
    await later(MINUTE);
    seen.push(await problems());
  }
  expect(seen).toEqual([[], PUT_OFF, [], PUT_OFF, [], FAILING, FAILING, []]);
});

test('an account without access is told so', async () => {
  const { server, later, problems } = await onX();
  server.access = false;
  await later(MINUTE);
  expect(await problems()).toEqual([{ code: 'compliance-no-access', deferred: true }]);
  await later(DAY);
  expect(await problems()).toEqual([{ code: 'compliance-no-access', deferred: undefined }]);
});

test.each(['spend-cap', 'credits-depleted'])('%s is about money, not access', async (fault) => {
  const { server, later, context } = await onX();
  server.faults.create = X_FAULTS[fault];
  await later(MINUTE);
  expect(listTaskProblems(context, await context.store.jobs.all())).toMatchObject([
    { message: expect.stringContaining('spending limit') },
  ]);
});
