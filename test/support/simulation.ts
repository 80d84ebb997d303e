// Days of polling in a moment: the real pipeline and source, over tables in memory, with faults and crashes at any step.

import { ProblemError } from '../../src/domain/problem.ts';
import { consume } from '../../src/pipeline/ingest/consume.ts';
import { poll } from '../../src/pipeline/ingest/poll.ts';
import { upkeep } from '../../src/pipeline/upkeep.ts';
import { tableStore } from '../../src/storage/store.ts';
import { collect } from '../../src/util/iterate.ts';
import { createRandom } from '../../src/util/random.ts';
import { DAY, floorTo, HOUR, iso, MINUTE, toDay } from '../../src/util/time.ts';
import { memoryTables } from './memory-tables.ts';
import { contextOn, NOON, never, recordBudget, scored } from './parts.ts';

const outage = (code) => new ProblemError({ code, message: 'Down.', cure: 'Wait.' });

/** `startService({ clock, faulty, pick })` gives a loopback service: `add(topic, text, at)` and `follow(context)`, and `timeStep` if its times are coarse. */
export async function simulate(seed, startService, { rounds = 40, dailyRecords = 250 } = {}) {
  const random = createRandom(seed);
  const chance = (p) => random.next() < p;
  const { pick } = random;
  let [now, calm] = [NOON, true];
  const clock = () => now;
  const faulty = (p) => !calm && chance(p);

  const service = await startService({ clock, faulty, pick });
  const tables = memoryTables();
  const store = tableStore(tables);
  const withHub = chance(0.7);
  const hub = { events: [], read: 0 };
  const tally = { crashes: 0, faults: 0, records: {} };
  const written = [];

  function boot() {
    const life = { dead: false };
    /** A step may fail before or after it takes effect. Once its process is dead, none takes effect. */
    async function step(code, effect) {
      const fate = () => {
        if (!life.dead && faulty(0.004)) [life.dead, tally.crashes] = [true, tally.crashes + 1];
        if (life.dead) throw new Error('killed');
        if (code && faulty(code === 'hub' ? 0.1 : 0.006) && ++tally.faults) throw outage(code);
      };
      fate();
      const result = await effect();
      fate();
      return result;
    }

    const open = (name) => {
      const { pages, ...calls } = tables(name);
      const guarded = Object.entries(calls).map(([key, call]) => [
        key,
        (...all) => step('tables', () => call(...all)),
      ]);
      return {
        ...Object.fromEntries(guarded),
        async *pages(query) {
          yield* await step('tables', () => collect(pages(query)));
        },
      };
    };
    const context = contextOn(open, { clock, scorerBudget: recordBudget(dailyRecords) });
    context.scorer.score = (texts) => step(undefined, () => judge(texts));
    if (withHub)
      context.hub = {
        publish: (posts) => step('hub', () => enqueue(posts.map(context.format.encode))),
      };
    service.follow(context);
    return Object.assign(life, { context });
  }

  function judge(texts) {
    if (faulty(0.15)) {
      const problem = { ...outage('language').problem, holdUntil: iso(now + MINUTE) };
      return {
        outcomes: texts.map(() => ({ status: 'unscored', retry: 'later', reason: 'Down.' })),
        billed: 0,
        problem,
      };
    }
    tally.records[toDay(iso(now))] = (tally.records[toDay(iso(now))] ?? 0) + texts.length;
    const outcomes = texts.map(() =>
      scored({ sentiment: pick(['positive', 'negative', 'neutral']) }),
    );
    return { outcomes, billed: texts.length };
  }

  function enqueue(bodies) {
    for (const body of bodies)
      hub.events.push({ body, sequenceNumber: hub.events.length, enqueuedAt: iso(now) });
  }

  async function readHub(context) {
    while (hub.read < hub.events.length) {
      const events = hub.events.slice(hub.read, hub.read + pick([7, 40, 100]));
      await consume(context, 'stream', { partition: '0', events });
      // The host may lose its checkpoint, and then sends the batch again.
      if (!faulty(0.1)) hub.read += events.length;
    }
  }

  const processes = [boot(), boot()];
  async function attempt(index, work) {
    if (processes[index].dead) processes[index] = boot();
    await work(processes[index].context, { stop: never }).catch((error) => {
      if (!(error instanceof ProblemError) && error.message !== 'killed') throw error;
    });
  }

  async function round() {
    await Promise.all((chance(0.3) ? [0, 1] : [0]).map((index) => attempt(index, poll)));
    await attempt(1, readHub);
    await attempt(pick([0, 1]), upkeep);
  }

  try {
    // A topic is followed from its first good poll.
    await round();
    calm = false;
    for (let n = 0; n < rounds; n++) {
      const wait = chance(0.03) ? 8 * DAY : pick([5 * MINUTE, 5 * MINUTE, HOUR, 9 * HOUR]);
      for (let count = pick([0, 3, 20, 20, 150]); count > 0; count--) {
        const topic = pick(['a', 'a', 'b']);
        const at = now + floorTo(service.timeStep ?? 1, random.next() * wait);
        written.push({ topic, at: iso(at), id: service.add(topic, `post ${written.length}`, at) });
      }
      now += wait;
      await round();
    }
    // Long enough for leases and holds to end and the hub to drain, and too short for the budget to pay all that is owed.
    calm = true;
    for (let n = 0; n < 3; n++) {
      now += 70 * MINUTE;
      await round();
    }
  } finally {
    await service.close();
  }
  return { ...tally, store, written, service, dailyRecords };
}
