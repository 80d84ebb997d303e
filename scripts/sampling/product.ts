// The real app, with its default settings, on tables in memory and a scorer that is never wrong.
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { type App, createApp } from '../../src/app/app.ts';
import type { Scored, Scorer } from '../../src/domain/ports/scorer.ts';
import { parseSettings } from '../../src/settings/settings.ts';
import type { Settings } from '../../src/settings/types.ts';
import { tableStore } from '../../src/storage/store.ts';
import type { OpenTable } from '../../src/storage/table/table.ts';
import type { Clock } from '../../src/util/time.ts';
import type { Topic } from './topic.ts';
import { readSentiment } from './virtual-index.ts';

const perfectScorer: Scorer = {
  name: 'embedded',
  account: 'simulation',
  score: async (texts) => ({ outcomes: texts.map(({ text }) => score(text)), billed: 0 }),
};

function score(text: string): Scored {
  const sentiment = readSentiment(text);
  return {
    status: 'scored',
    language: 'en',
    sentiment,
    positive: Number(sentiment === 'positive'),
    neutral: Number(sentiment === 'neutral'),
    negative: Number(sentiment === 'negative'),
    aspects: [],
    scorer: 'embedded',
    modelVersion: 'truth',
  };
}

export function buildSettings(topics: readonly Topic[], env: Record<string, string>): Settings {
  const folder = mkdtempSync(join(tmpdir(), 'moodwire-sampling-'));
  try {
    const file = { topics: topics.map(({ name }) => ({ name, twitter: name })) };
    writeFileSync(join(folder, 'topics.json'), JSON.stringify(file));
    return parseSettings(env, { folder, host: 'cli' });
  } finally {
    rmSync(folder, { recursive: true });
  }
}

export const startProduct = (settings: Settings, tables: OpenTable, clock: Clock): Promise<App> =>
  createApp(settings, {
    store: tableStore(tables),
    scorer: perfectScorer,
    clock,
    log: { info() {}, warn() {} },
  });
