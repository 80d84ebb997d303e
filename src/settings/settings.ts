import { z } from 'zod';
import { readHub } from '../hub/settings.ts';
import { readTables } from '../storage/settings.ts';
import { readAlerts } from './alerts.ts';
import { gatherErrors } from './faults.ts';
import { readFeeds, readTopicsFile } from './feeds.ts';
import type { Environment } from './files/environment.ts';
import { readLanguage } from './language.ts';
import { createReader } from './reader.ts';
import { schedule } from './schedule.ts';
import type { Place, Settings } from './types.ts';
import { secret, wholeNumber } from './values.ts';
import { findMisspeltSettings, findUnusedSettings } from './warnings.ts';

const days = z
  .string()
  .regex(
    /^0*[1-9]\d{0,5}$/,
    'not a number of days. Use 1 or more, in digits alone, or unset it to keep posts for ever.',
  )
  .transform(Number);

/** Checks every setting, and the files that they name. Throws one `InputError`, with a line for each fault. */
export function parseSettings(env: Environment, place: Place): Settings {
  const { folder, host } = place;
  const read = createReader(env, gatherErrors());
  const topics = readTopicsFile(read, folder);
  const settings: Settings = {
    ...readFeeds(read, topics, place),
    twitterDailyPosts: read.parse('TWITTER_DAILY_POSTS', wholeNumber) ?? 1000,
    schedule: read.parse('POLL_SCHEDULE', schedule) ?? '0 */5 * * * *',
    hub: readHub(read),
    language: readLanguage(read),
    languageDailyRecords: read.parse('LANGUAGE_DAILY_RECORDS', wholeNumber) ?? 5000,
    tables: readTables(read, folder, host),
    retentionDays: read.parse('RETENTION_DAYS', days),
    apiKey: read.parse('MOODWIRE_API_KEY', secret),
    alerts: readAlerts(read, topics ?? [], place),
  };
  read.faults.throwIfAny();
  settings.warnings.push(
    ...findMisspeltSettings(env),
    ...findUnusedSettings(env, settings, topics !== undefined),
  );
  return settings;
}
