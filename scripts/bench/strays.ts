// What it costs when Text Analytics refuses a few requests at random, each with `Retry-After: 1`.
import { createEntraCredential } from '../../src/azure/credential.ts';
import { azureScorer } from '../../src/scorers/azure/scorer.ts';
import { createRandom } from '../../src/util/random.ts';
import { startLanguage } from '../../test/support/language-server.ts';
import { ratio, timed } from './measure.ts';
import { texts } from './texts.ts';

const posts = texts(30_000).map((text) => ({ text, language: 'en' }));

/** The scorer alone, since time spent on storing would hide the waits. */
async function timeScoring(refusedShare: number): Promise<number> {
  const random = createRandom(1);
  const server = await startLanguage({
    delayMs: 100,
    fault: () => (random.next() < refusedShare ? 'throttled' : undefined),
  });
  const scorer = azureScorer(
    { endpoint: server.url, key: server.key },
    { credential: createEntraCredential(), clock: Date.now },
  );
  const ms = await timed(async () => {
    const { outcomes, problem } = await scorer.score(posts);
    if (outcomes.some(({ status }) => status !== 'scored')) throw new Error(problem?.message);
  });
  await server.close();
  return ms;
}

const withStrays = await timeScoring(0.02);
const without = await timeScoring(0);
ratio('Time to score with 2% of requests refused at random ÷ with none', withStrays / without, {
  most: 1.5,
});
