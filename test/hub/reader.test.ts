import rhea from 'rhea';
import { describe, expect, test } from 'vitest';
import { readHub } from '../../src/hub/reader.ts';
import { startHub } from '../support/hub-server.ts';
import { credential, textOf, texts } from './fixtures.ts';

/** A hub, and a way to read it that keeps checkpoints as `moodwire start` does. */
async function setUp({ onTestFinished }, options = { partitions: 1 }) {
  const hub = await startHub(options);
  const stopping = new AbortController();
  const seen = { batches: [], texts: [], reports: [], checkpoints: {} };
  let done: Promise<void>;

  function read({ settings, before, position } = {}) {
    done = readHub(
      { ...hub.settings, ...settings },
      {
        credential,
        log: { info() {}, warn() {} },
        stop: stopping.signal,
        report: (problem) => seen.reports.push(problem?.code),
        position: position ?? (async (partition) => seen.checkpoints[partition]),
        async handle(batch) {
          await before?.(batch);
          seen.batches.push(batch);
          seen.texts.push(...batch.events.map(textOf));
          seen.checkpoints[batch.partition] = batch.events.at(-1);
        },
      },
    );
  }
  function stop() {
    stopping.abort();
    return done;
  }
  onTestFinished(() => hub.close().then(stop));
  return { hub, seen, read, stop };
}

function gate() {
  const gate = { waiting: 0 };
  const opened = new Promise((resolve) => Object.assign(gate, { open: resolve }));
  return Object.assign(gate, {
    pass() {
      gate.waiting++;
      return opened;
    },
  });
}

// Side by side, as they mostly wait.
describe.concurrent('readHub', () => {
  test('reads each partition in order from its checkpoint, 100 events at most at a time', async (context) => {
    const { hub, seen, read } = await setUp(context, { partitions: 2 });
    const [first] = hub.append(texts(250, 'a'), { partition: '0' });
    seen.checkpoints[1] = hub.append(texts(5, 'b'), { partition: '1' })[2];
    read();

    await context.expect.poll(() => seen.texts.length).toBe(252);
    expect(seen.texts.filter((text) => text[0] === 'a')).toEqual(texts(250, 'a'));
    expect(seen.texts.filter((text) => text[0] === 'b')).toEqual(['b 3', 'b 4']);
    expect(Math.max(...seen.batches.map((batch) => batch.events.length))).toBeLessThanOrEqual(100);
    expect(seen.batches.find((batch) => batch.partition === '0').events[0]).toEqual({
      body: Buffer.from('a 0'),
      offset: '0',
      sequenceNumber: 0,
      enqueuedAt: first.enqueuedAt,
    });
    expect(seen.reports).toEqual([undefined]);
  });

  test("takes other senders' bodies as bytes", async (context) => {
    const { hub, seen, read } = await setUp(context);
    const { data_sections, sequence_section } = rhea.message;
    hub.append(['{"id": 18990000000000000001}', '']);
    hub.appendAmqp(['value', 42, null, { a: 1 }, sequence_section([1, 'b'])]);
    hub.appendAmqp([data_sections([Buffer.from('two '), Buffer.from('parts')])]);
    read();
    await context.expect
      .poll(() => seen.texts)
      .toEqual([
        '{"id": 18990000000000000001}',
        '',
        'value',
        '42',
        '',
        '{"a":1}',
        '[1,"b"]',
        'two parts',
      ]);
  });

  test('retries a position and a batch until they work', async (context) => {
    const { hub, seen, read } = await setUp(context);
    const failing = (times) => async () => {
      if (times-- > 0) throw new TypeError('storage is down');
    };
    hub.append(texts(150));
    read({ position: failing(1), before: failing(2) });
    await context.expect.poll(() => seen.texts).toEqual(texts(150));
    expect(seen.reports).toEqual(['unexpected', undefined, 'unexpected', undefined]);
  });

  test('waits for a hub that is down at first, or goes down later', async (context) => {
    const { hub, seen, read } = await setUp(context);
    await hub.down();
    read();
    for (const count of [1, 2]) {
      await context.expect.poll(() => seen.reports.at(-1)).toBe('hub-unreachable');
      hub.append([`text ${count - 1}`]);
      await hub.up();
      await context.expect.poll(() => seen.texts).toEqual(texts(count));
      await hub.down();
    }
    expect(seen.reports.slice(0, 4)).toEqual([
      'hub-unreachable',
      undefined,
      'hub-unreachable',
      undefined,
    ]);
  });

  test('reports a locked group until it is free', async (context) => {
    const { hub, seen, read } = await setUp(context);
    const unlock = hub.lock();
    read();
    await context.expect.poll(() => seen.reports).toEqual(['hub-locked']);
    unlock();
    await context.expect.poll(() => seen.reports).toEqual(['hub-locked', undefined]);
  });

  test.for([
    ['beyond the end', { sequenceNumber: 3 }],
    ['older than the hub', { sequenceNumber: 1, enqueuedAt: '2020-01-01T00:00:00.000Z' }],
  ])('ignores a checkpoint %s', async ([, checkpoint], context) => {
    const { hub, seen, read } = await setUp(context);
    hub.append(texts(3));
    seen.checkpoints[0] = checkpoint;
    read();
    await context.expect.poll(() => seen.texts).toEqual(texts(3));
  });

  test('goes on at the oldest event left when others expired unread', async (context) => {
    const { hub, seen, read } = await setUp(context);
    seen.checkpoints[0] = hub.append(texts(5))[0];
    hub.expire({ count: 3 });
    read();
    await context.expect.poll(() => seen.texts).toEqual(['text 3', 'text 4']);
  });

  test('starts over when the hub is re-created under it, even if the new one is already longer', async (context) => {
    const { hub, seen, read } = await setUp(context);
    hub.append(texts(2, 'old'));
    read();
    await context.expect.poll(() => seen.texts.length).toBe(2);
    hub.recreate({ partitions: 2 });
    hub.append(texts(5, 'new'), { partition: '0' });
    hub.append(['other'], { partition: '1' });
    await context.expect
      .poll(() => seen.texts.slice(2).sort())
      .toEqual([...texts(5, 'new'), 'other']);
    expect(seen.reports).toEqual([undefined]);
  });

  test('a slow partition holds up no other, buffers little, and finishes its batch on stop', async (context) => {
    const { hub, seen, read, stop } = await setUp(context, { partitions: 2 });
    const slow = gate();
    hub.append(texts(5000), { partition: '0' });
    read({ before: ({ partition }) => partition === '0' && slow.pass() });
    await context.expect.poll(() => slow.waiting).toBe(1);
    hub.append(['quick'], { partition: '1' });
    await context.expect.poll(() => seen.texts).toEqual(['quick']);
    expect(hub.delivered()).toBeLessThan(500);

    const stopped = stop();
    await context.expect.poll(hub.connections).toBe(0);
    slow.open();
    await stopped;
    expect(seen.batches.map((batch) => batch.partition)).toEqual(['1', '0']);
  });

  test('a long trickle does not let a later flood into memory', async (context) => {
    const { hub, seen, read } = await setUp(context);
    const slow = gate();
    hub.append(['drip 0']);
    read({
      before() {
        const next = seen.texts.length + 1;
        if (next > 110) return slow.pass();
        hub.append(next < 110 ? [`drip ${next}`] : texts(20_000));
      },
    });
    await context.expect.poll(() => slow.waiting).toBe(1);
    expect(seen.texts).toEqual(texts(110, 'drip'));
    expect(hub.delivered()).toBeLessThan(2000);
    slow.open();
  });

  test('stops while a batch is failing', async (context) => {
    const { hub, seen, read, stop } = await setUp(context);
    hub.append(texts(150));
    read({ before: () => Promise.reject(new Error('storage is down')) });
    await context.expect.poll(() => seen.reports.at(-1)).toBe('unexpected');
    await stop();
    expect(seen.checkpoints).toEqual({});
  });
});
