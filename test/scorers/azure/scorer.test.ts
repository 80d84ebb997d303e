import { expect, test } from 'vitest';
import { english, setUp, tally } from './setup.ts';

const costOf = (scorer, texts) => texts.reduce((sum, text) => sum + scorer.cost(text), 0);

test('scores a text, with one aspect for each target', async () => {
  const { scorer } = await setUp();

  const text =
    'Support is not good. The support is slow, so slow. Great portal! The portal is broken.';
  expect(await scorer.score([{ text, language: 'en-GB' }])).toEqual({
    billed: 1,
    outcomes: [
      {
        status: 'scored',
        language: 'en',
        sentiment: 'mixed',
        positive: 0.46,
        neutral: 0.08,
        negative: 0.46,
        aspects: [
          { target: 'support', sentiment: 'negative', opinions: ['not good', 'slow'] },
          { target: 'portal', sentiment: 'mixed', opinions: ['great', 'broken'] },
        ],
        scorer: 'azure',
        modelVersion: '2025-01-01',
      },
    ],
  });
});

test('detects only where no language is given, and pays for nothing that cannot be scored', async () => {
  const { scorer, counters } = await setUp();
  const texts = [
    { text: 'bagus', language: 'in' },
    { text: 'muy bueno', language: 'qht' },
    { text: '很好' },
    { text: 'það er gott' },
    { text: '1234' },
    { text: 'bon bagay', language: 'ht' },
    { text: ' \n', language: 'en' },
  ];

  const { outcomes, billed } = await scorer.score(texts);

  expect(
    outcomes.map(({ language, sentiment, reason }) => [language, sentiment ?? reason]),
  ).toEqual([
    ['id', 'neutral'],
    ['es', 'positive'],
    ['zh-hans', 'neutral'],
    ['is', 'Text Analytics has no sentiment for this language.'],
    [undefined, 'The language could not be detected.'],
    ['ht', 'Text Analytics has no sentiment for this language.'],
    ['en', 'The text is empty.'],
  ]);
  expect(tally(outcomes)).toEqual({ scored: 3, never: 4 });
  expect(texts.map(scorer.cost)).toEqual([1, 2, 2, 2, 2, 0, 0]);
  expect(billed).toBe(7);
  expect(counters).toMatchObject({ requests: 2, records: 7, logged: 0 });
  expect(counters.detected.map(({ countryHint }) => countryHint)).toEqual(['', '', '', '']);
});

test('sends the beginning of a long text, without splitting a character', async () => {
  const { scorer, counters } = await setUp();
  const texts = [{ text: `${'a'.repeat(999)}😀${'b'.repeat(4118)}😀 terrible` }];

  const { outcomes, billed } = await scorer.score(texts);

  expect(outcomes[0].sentiment).toBe('neutral');
  expect(counters.detected[0].text).toBe('a'.repeat(999));
  expect(counters.scored[0].text).toBe(texts[0].text.slice(0, 5119));
  expect([billed, counters.records, costOf(scorer, texts)]).toEqual([7, 7, 7]);
});

test('fills requests to the limits on count and size', async () => {
  const sizes = [];
  const { scorer } = await setUp({
    server: { fault: ({ documents }) => void sizes.push(documents.length) },
  });

  await scorer.score(english(25));
  await scorer.score(Array(1001).fill({ text: '1' }));
  await scorer.score(Array(400).fill({ text: '€'.repeat(1000) }));

  expect(sizes.sort((a, b) => a - b)).toEqual([1, 5, 10, 10, 78, 322, 1000]);
});

test('parallel calls share one limit on requests in flight, and get their own outcomes in order', async () => {
  const { scorer, counters } = await setUp({ server: { delayMs: 150 } });
  const texts = (word) => english(250).map((text, i) => (i % 7 ? text : { ...text, text: word }));

  const [bad, plain] = await Promise.all([
    scorer.score(texts('bad')),
    scorer.score(texts('plain')),
  ]);

  const expected = (sentiment) => english(250).map((_, i) => (i % 7 ? 'positive' : sentiment));
  expect(bad.outcomes.map(({ sentiment }) => sentiment)).toEqual(expected('negative'));
  expect(plain.outcomes.map(({ sentiment }) => sentiment)).toEqual(expected('neutral'));
  expect(counters.mostInFlight).toBeLessThanOrEqual(32);
});

test.each([
  ['missing', 'limited', 10],
  ['malformed', 'limited', 10],
  ['document-error', 'limited', 9],
  ['document-invalid', 'never', 9],
  ['document-unsupported', 'never', 9],
])(
  'one document that is %s is retried %s, and its neighbours are scored',
  async (fault, retry, records) => {
    const { scorer, server, counters } = await setUp();
    server.fail(fault);

    const { outcomes, billed, problem } = await scorer.score(english(10));

    expect(outcomes[0]).toMatchObject({ retry, language: 'en' });
    expect(tally(outcomes.slice(1))).toEqual({ scored: 9 });
    expect([billed, counters.records, problem]).toEqual([records, records, undefined]);
  },
);

test('finds the one document that gets a whole request rejected', async () => {
  const fault = ({ documents }) =>
    documents.some(({ text }) => text === 'Good 3') ? 'invalid' : undefined;
  const { scorer } = await setUp({ server: { fault } });

  const { outcomes, billed } = await scorer.score(english(10));

  expect(outcomes[3].retry).toBe('limited');
  expect(tally(outcomes)).toEqual({ scored: 9, limited: 1 });
  expect(billed).toBe(9);
});

test('keeps a score whose opinion points nowhere, which the SDK cannot parse', async () => {
  const { scorer, server } = await setUp();
  const relations = [
    { relationType: 'assessment', ref: '#/documents/0/sentences/4/assessments/0' },
  ];
  const sentences = [{ targets: [{ text: 'docs', sentiment: 'positive', relations }] }];
  const confidenceScores = { positive: 1, neutral: 0, negative: 0 };
  const documents = [{ id: '0', sentiment: 'positive', confidenceScores, sentences }];
  server.fail({ status: 200, body: { documents, errors: [], modelVersion: 'x' } });

  const { outcomes } = await scorer.score(english(1));

  expect(outcomes).toMatchObject([{ positive: 1, aspects: [{ target: 'docs', opinions: [] }] }]);
});
