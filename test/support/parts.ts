import { onTestFinished } from 'vitest';
import { eventFormat } from '../../src/hub/format.ts';
import { RECORD_METER } from '../../src/scorers/azure/index.ts';
import { tableStore } from '../../src/storage/store.ts';
import { connectTables } from '../../src/storage/table/connect.ts';
import { collect } from '../../src/util/iterate.ts';
import { freshTables } from './azurite.ts';
import { startTableProxy } from './table-proxy.ts';

export const NOON = Date.parse('2026-12-21T12:00:00.000Z');

export const never = new AbortController().signal;

export const post = (id, overrides = {}) => ({
  topic: 'azure',
  source: 'twitter',
  id: String(id),
  text: `post number ${id}`,
  createdAt: new Date(NOON - 60_000 + (Number(id) || 0)).toISOString(),
  language: 'en',
  ...overrides,
});

export const posts = (count, overrides = {}) =>
  Array.from({ length: count }, (_, n) => post(n + 1, overrides));

export const scored = (overrides = {}) => ({
  status: 'scored',
  language: 'en',
  sentiment: 'positive',
  positive: 1,
  neutral: 0,
  negative: 0,
  aspects: [],
  scorer: 'azure',
  modelVersion: 'test',
  ...overrides,
});

export const recordBudget = (daily) => ({ ...RECORD_METER, daily });

/** A paid scorer, at one record a text, that remembers what it was asked. */
export function countingScorer(judge = (_text) => scored()) {
  const scorer = {
    name: 'azure',
    account: 'one',
    asked: [],
    /** Set to fail every text. */
    problem: undefined,
    calls: 0,
    cost: () => 1,
    async score(texts) {
      scorer.calls++;
      const { problem } = scorer;
      if (problem) {
        return {
          outcomes: texts.map(() => ({
            status: 'unscored',
            retry: 'later',
            reason: problem.message,
          })),
          billed: 0,
          problem,
        };
      }
      scorer.asked.push(...texts.map(({ text }) => text));
      return { outcomes: texts.map(judge), billed: texts.length };
    },
  };
  return scorer;
}

/** Closes a server or an app when the test ends. */
export async function closing(starting) {
  const started = await starting;
  onTestFinished(() => started.close());
  return started;
}

/** Empty tables on Azurite, behind a proxy, and quick to give up. */
export async function proxiedTables() {
  const proxy = await closing(startTableProxy(await freshTables()));
  return { proxy, open: connectTables(proxy, { timeoutMs: 20_000, retries: 1 }) };
}

/** One process's view of some tables. `context.now` is its clock. */
export function contextOn(open, overrides = {}) {
  const lines = [];
  const record = (event, fields) => lines.push({ event, ...fields });
  const context = {
    now: NOON,
    clock: () => context.now,
    sources: [],
    tasks: [],
    format: eventFormat,
    scorer: countingScorer(),
    scorerBudget: recordBudget(100_000),
    store: tableStore(open),
    paidButUnsaved: { pages: new Map(), outcomes: new Map() },
    log: { info: record, warn: record, lines },
    ...overrides,
  };
  return context;
}

export const stored = (context, filter = {}) => collect(context.store.results.list(filter));

/** A topic's rollups beside what counting its stored results by hand gives: `[kept, recounted]`, by hour and by day. */
export async function rollupsAndRecount(store, topic) {
  const [kept, recounted] = [{}, {}];
  for (const [period, length] of [
    ['hour', 13],
    ['day', 10],
  ]) {
    for (const rollup of await store.rollups.list({ topic, period })) {
      for (const name of ['positive', 'neutral', 'negative', 'mixed', 'unscored']) {
        if (rollup[name])
          kept[`${rollup.start.slice(0, length)} ${rollup.source} ${name}`] = rollup[name];
      }
    }
    for await (const { createdAt, source, sentiment = 'unscored' } of store.results.list({
      topic,
    })) {
      const key = `${createdAt.slice(0, length)} ${source} ${sentiment}`;
      recounted[key] = (recounted[key] ?? 0) + 1;
    }
  }
  return [kept, recounted];
}
