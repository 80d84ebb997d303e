import { describe, expect, test } from 'vitest';
import { english, NOW, setUp, tally } from './setup.ts';

const IN_A_MINUTE = '2026-12-21T10:01:00.000Z';
const IN_15_MINUTES = '2026-12-21T10:15:00.000Z';

describe('a refusal', () => {
  test.each([
    ['unauthorized', 'language-unauthorized', IN_15_MINUTES, undefined],
    ['forbidden', 'language-forbidden', IN_15_MINUTES, undefined],
    ['not-found', 'language-endpoint', IN_15_MINUTES, undefined],
    ['quota', 'language-quota', '2026-12-23T13:51:28.000Z', true],
  ])('%s is free, and stops the call', async (fault, code, holdUntil, firm) => {
    const { scorer, counters } = await setUp({ server: { fault: () => fault } });

    const { outcomes, billed, problem } = await scorer.score(english(1000));

    expect(problem).toMatchObject({ code, holdUntil, cure: expect.stringContaining('LANGUAGE_') });
    expect(problem.firm).toBe(firm);
    expect(tally(outcomes)).toEqual({ later: 1000 });
    expect(billed).toBe(0);
    expect(counters.requests).toBeLessThanOrEqual(32);
  });

  test('never repeats the key', async () => {
    const { scorer, server } = await setUp();
    server.fail({
      status: 401,
      body: { error: { code: '401', message: `Bad key ${server.key}` } },
    });

    const { problem } = await scorer.score(english(1));

    expect(problem.message).toBe('Text Analytics refused the key (HTTP 401: Bad key [secret]).');
  });

  test.each([1, 3, 20])(
    'of every request as invalid is blamed on the service, with %i texts',
    async (count) => {
      const { scorer } = await setUp({ server: { fault: () => 'invalid' } });

      const { outcomes, billed, problem } = await scorer.score(english(count));

      expect([tally(outcomes), billed, problem.code]).toEqual([
        { later: count },
        0,
        'language-rejected',
      ]);
      await expect(scorer.check()).rejects.toMatchObject({
        problem: { code: 'language-rejected' },
      });
    },
  );

  test('of every detection is blamed on the service', async () => {
    const fault = ({ operation }) => (operation === 'languages' ? 'invalid' : undefined);
    const { scorer } = await setUp({ server: { fault } });

    const { outcomes, problem } = await scorer.score([{ text: 'hola' }]);

    expect([tally(outcomes), problem.code]).toEqual([{ later: 1 }, 'language-rejected']);
  });

  test('of a lone text that the service minds is blamed on that text, at no cost', async () => {
    const fault = ({ documents }) => (documents[0].text ? 'invalid' : undefined);
    const { scorer, counters } = await setUp({ server: { fault } });

    const { outcomes, problem } = await scorer.score(english(1));

    expect([tally(outcomes), problem, counters.records]).toEqual([{ limited: 1 }, undefined, 0]);
  });

  test('keeps the language that was paid for before it', async () => {
    const fault = ({ operation }) => (operation === 'sentiment' ? 'quota' : undefined);
    const { scorer } = await setUp({ server: { fault } });

    expect(await scorer.score([{ text: 'hola' }])).toMatchObject({
      outcomes: [{ retry: 'later', language: 'es' }],
      billed: 1,
    });
  });
});

describe('an outage', () => {
  test('that passes is retried', async () => {
    const { scorer, server } = await setUp();
    server.fail('unavailable');

    const { outcomes, billed, problem } = await scorer.score(english(10));

    expect([tally(outcomes), billed, problem]).toEqual([{ scored: 10 }, 10, undefined]);
  });

  test('that lasts is free, and stops the call', async () => {
    const { scorer, counters } = await setUp({ server: { fault: () => 'error' } });

    const { outcomes, billed, problem } = await scorer.score(english(5000));

    expect(problem).toMatchObject({ code: 'language-unavailable', holdUntil: IN_A_MINUTE });
    expect([tally(outcomes), billed]).toEqual([{ later: 5000 }, 0]);
    expect(counters.requests).toBeLessThan(250);
  });

  test('that follows one text around is blamed on that text', async () => {
    const fault = ({ documents }) =>
      documents.some(({ text }) => text === 'Good 0') ? 'error' : undefined;
    const { scorer } = await setUp({ server: { fault } });

    const { outcomes, billed, problem } = await scorer.score(english(10));

    expect([tally(outcomes), billed, problem.holdUntil]).toEqual([
      { limited: 1, scored: 9 },
      9,
      undefined,
    ]);
  });

  test('with nobody listening is free', async () => {
    const { scorer, server } = await setUp();
    await server.close();

    expect(await scorer.score(english(1))).toMatchObject({
      billed: 0,
      problem: { code: 'language-unavailable' },
    });
  });

  test.each(['hang', 'cut', 'garbled'])(
    '%s may have been billed, so it is not sent again',
    async (fault) => {
      const { scorer, server, counters } = await setUp({ deps: { timeoutMs: 300 } });
      server.fail(fault);

      const { outcomes, billed, problem } = await scorer.score(english(10));

      expect(problem).toMatchObject({ code: 'language-unavailable', holdUntil: IN_A_MINUTE });
      expect([tally(outcomes), billed]).toEqual([{ later: 10 }, 10]);
      expect(counters.requests).toBeLessThanOrEqual(1);
    },
  );

  test('of one connection holds nothing else up', async () => {
    const { scorer, server } = await setUp();
    server.fail('cut');

    const { outcomes, billed, problem } = await scorer.score(english(400));

    expect([tally(outcomes), billed]).toEqual([{ later: 10, scored: 390 }, 400]);
    expect([problem.code, problem.holdUntil]).toEqual(['language-unavailable', undefined]);
  });
});

describe('a rate limit', () => {
  test('is waited out, and nothing is paid for twice', async () => {
    const { scorer, server, counters } = await setUp();
    server.fail('throttled-bare');

    const { outcomes, billed, problem } = await scorer.score(english(30));

    expect([tally(outcomes), billed, problem]).toEqual([{ scored: 30 }, 30, undefined]);
    expect(counters).toMatchObject({ refused: 1, records: 30 });
  });

  test('that outlasts patience is a firm hold, on other calls too', async () => {
    let now = NOW;
    const { scorer, server, counters } = await setUp({ deps: { clock: () => now } });
    server.fail({ status: 429, headers: { 'retry-after': '120' } });

    const problem = {
      code: 'language-rate-limit',
      deferred: true,
      firm: true,
      holdUntil: '2026-12-21T10:02:00.000Z',
    };
    const putOff = { outcomes: [{ retry: 'later' }], billed: 0, problem };
    expect(await scorer.score(english(1))).toMatchObject(putOff);
    expect(await scorer.score(english(1))).toMatchObject(putOff);
    expect(counters.requests).toBe(1);

    now += 120_000;
    expect(tally((await scorer.score(english(1))).outcomes)).toEqual({ scored: 1 });
  });
});

describe('Entra sign-in', () => {
  const entra = (getToken, deps = {}) =>
    setUp({
      server: { tls: true },
      settings: { key: undefined },
      deps: { credential: { getToken }, ...deps },
    });

  test('asks for one token, and sends it over TLS', async () => {
    const asked = [];
    const { scorer, server } = await entra(async (scopes) => {
      asked.push(scopes);
      return { token: server.token, expiresOnTimestamp: Date.now() + 3_600_000 };
    });

    expect(tally((await scorer.score(english(30))).outcomes)).toEqual({ scored: 30 });
    expect(asked).toEqual([['https://cognitiveservices.azure.com/.default']]);
  });

  test.each([
    ['fails', () => Promise.reject(new Error('No identity here')), 'No identity here'],
    ['hangs', () => new Promise(() => {}), 'no reply in 150 ms'],
  ])('that %s is told apart, and free', async (_, getToken, detail) => {
    const { scorer } = await entra(getToken, { timeoutMs: 200 });

    expect(await scorer.score(english(1))).toMatchObject({
      billed: 0,
      problem: {
        code: 'language-sign-in',
        message: expect.stringContaining(detail),
        holdUntil: IN_15_MINUTES,
      },
    });
  });

  test('needs https', async () => {
    const { scorer, counters } = await setUp({ settings: { key: undefined } });

    expect((await scorer.score(english(1))).problem.message).toContain('https');
    expect(counters.requests).toBe(0);
  });
});
