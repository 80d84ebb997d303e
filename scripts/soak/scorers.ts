// Text Analytics and a language model on loopback, and what they would bill.
import { startLanguage } from '../../test/support/language-server.ts';
import { failure, startModelServer } from '../../test/support/model-server.ts';
import type { Faults } from './faults.ts';

export type Scorers = Awaited<ReturnType<typeof startScorers>>;

export async function startScorers(faults: Faults) {
  const model = { tokens: 0, texts: 0 };
  /** Texts that were billed, and whose answers a fault destroyed. */
  let lostAnswers = 0;

  const language = await startLanguage({
    delayMs: 20,
    fault({ operation, documents }) {
      const fault = faults.choose('error', 'unavailable', 'throttled', 'cut', 'garbled', 'missing');
      if (operation !== 'sentiment') return fault;
      if (fault === 'cut' || fault === 'garbled') lostAnswers += documents.length;
      if (fault === 'missing') lostAnswers += 1;
      return fault;
    },
  });

  const server = await startModelServer({
    dialect: 'azure',
    delayMs: 20,
    intercept(posts, reply) {
      if (reply.status !== 200) return undefined;
      const fault = faults.choose(429, 503, 'drop');
      if (typeof fault === 'number') return failure(fault, {}, { 'retry-after': '1' });
      model.tokens += (reply.body as { usage: { total_tokens: number } }).usage.total_tokens;
      model.texts += posts.length;
      if (fault) lostAnswers += posts.length;
      return fault;
    },
  });

  return {
    settings: {
      azure: { SCORER: 'azure', LANGUAGE_ENDPOINT: language.url, LANGUAGE_KEY: language.key },
      llm: server.settings,
    },
    countBilled: () => ({
      records: language.counters.records,
      tokens: model.tokens,
      texts: language.counters.scored.length + model.texts,
      lostAnswers,
    }),
    close: () => Promise.all([language.close(), server.close()]),
  };
}
