import { vi } from 'vitest';
import { llmScorer } from '../../../src/scorers/llm/scorer.ts';
import { parseSettings } from '../../../src/settings/settings.ts';
import { type ModelOptions, startModelServer } from '../../support/model-server.ts';
import { closing } from '../../support/parts.ts';

export const readScorer = (env) =>
  parseSettings(env, { folder: import.meta.dirname, host: 'cli' }).scorer;

export async function setUp(options: ModelOptions = {}, { env = {}, config = {}, deps = {} } = {}) {
  const server = await closing(startModelServer(options));
  const settings = readScorer({ ...server.settings, MOODWIRE_ABOUT: 'Azure, the cloud', ...env });
  const getToken = vi.fn(async () => ({ token: 'entra', expiresOnTimestamp: Date.now() + 1e6 }));
  const create = () =>
    llmScorer({ ...settings, ...config }, { clock: Date.now, credential: { getToken }, ...deps });
  return { server, scorer: create(), create, getToken };
}

/** Even ones are positive, and odd ones negative. */
export const texts = (count: number) =>
  Array.from({ length: count }, (_, n) => ({
    text: `I ${n % 2 ? 'hate' : 'love'} the portal ${n}.`,
    language: 'en',
  }));

export const expected = (count: number) =>
  Array.from({ length: count }, (_, n) => (n % 2 ? 'negative' : 'positive'));

export const listLabels = ({ outcomes }) => outcomes.map((one) => one.sentiment ?? one.retry);
