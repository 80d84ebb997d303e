import { onTestFinished } from 'vitest';
import { azureScorer } from '../../../src/scorers/azure/scorer.ts';
import { startLanguage } from '../../support/language-server.ts';

export const NOW = Date.parse('2026-12-21T10:00:00.000Z');

export async function setUp({ server: options = {}, settings = {}, deps = {} } = {}) {
  const server = await startLanguage(options);
  onTestFinished(server.close);
  const credential = {
    getToken: async () => ({ token: server.token, expiresOnTimestamp: Date.now() + 3_600_000 }),
  };
  const scorer = azureScorer(
    { endpoint: server.url, key: server.key, ...settings },
    { credential, clock: () => NOW, ca: server.ca, ...deps },
  );
  return { server, scorer, counters: server.counters };
}

export const english = (count) =>
  Array.from({ length: count }, (_, i) => ({ text: `Good ${i}`, language: 'en' }));

/** How many outcomes are `scored`, `later`, `limited` and `never`. */
export function tally(outcomes) {
  const counts = {};
  for (const { status, retry = status } of outcomes) counts[retry] = (counts[retry] ?? 0) + 1;
  return counts;
}
