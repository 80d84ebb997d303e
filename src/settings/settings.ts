import type { Budget } from '../domain/ports/budget.ts';
import { readHubSettings } from '../hub/settings.ts';
import type { ScorerTopics } from '../scorers/define.ts';
import { SCORERS } from '../scorers/registry.ts';
import { readTables } from '../storage/settings.ts';
import { findUnsetChannels, readAlerts } from './alerts.ts';
import { PLUGINS } from './catalogue.ts';
import { findPlugin } from './define.ts';
import type { Environment } from './files/environment.ts';
import {
  HTTP_SETTINGS,
  POLLING_SETTINGS,
  RETENTION_SETTINGS,
  SCORING_SETTINGS,
} from './general.ts';
import { createReader, type Reader } from './reader.ts';
import { readSubscriptions } from './subscriptions.ts';
import { readTopicsFile } from './topics-file.ts';
import type { Place, PluginSettings, Settings } from './types.ts';
import { findMisspeltSettings, findUnusedSettings } from './warnings.ts';

/** Checks every setting, and the files that they name. Throws one `InputError`, with a line for each fault. */
export function parseSettings(env: Environment, place: Place): Settings {
  const read = createReader(env, place);
  const topics = readTopicsFile(read);
  const following = readSubscriptions(read, topics);
  const settings: Settings = {
    ...following,
    schedule: read.values(POLLING_SETTINGS).POLL_SCHEDULE,
    hub: readHubSettings(read),
    scorer: readScorer(read, { topics: topics ?? following.topics, areFromFile: !!topics }),
    budgets: readBudgets(read),
    tables: readTables(read),
    retentionDays: read.values(RETENTION_SETTINGS).RETENTION_DAYS,
    apiKey: read.values(HTTP_SETTINGS).MOODWIRE_API_KEY,
    alerts: readAlerts(read, topics ?? []),
  };
  read.errors.throwIfAny();
  settings.warnings.push(
    ...findMisspeltSettings(env),
    ...findUnsetChannels(settings.alerts),
    ...findUnusedSettings(read, settings, topics !== undefined),
  );
  return settings;
}

function readScorer(read: Reader, topics: ScorerTopics): PluginSettings {
  const implied = SCORERS.find((scorer) => scorer.isImplied?.(read));
  const name = read.values(SCORING_SETTINGS).SCORER ?? implied?.name ?? 'embedded';
  const scorer = findPlugin(SCORERS, name);
  const problem = read.findUnresolved(scorer.settings);
  return problem
    ? { name, problem }
    : { name, ...scorer.configure(read.values(scorer.settings), read, topics) };
}

function readBudgets(read: Reader): Budget[] {
  return PLUGINS.flatMap(({ meter, settings }) => {
    const setting = meter && settings[meter.setting];
    return setting ? { ...meter, daily: Number(read.value(meter.setting, setting)) } : [];
  });
}
