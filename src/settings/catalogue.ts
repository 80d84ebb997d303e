import { CHANNELS } from '../channels/registry.ts';
import { HUB_SETTINGS } from '../hub/settings.ts';
import { SCORERS } from '../scorers/registry.ts';
import { DEMO_SETTINGS } from '../sources/demo/index.ts';
import { SOURCES } from '../sources/registry.ts';
import { STORAGE_SETTINGS } from '../storage/settings.ts';
import type { Plugin, SettingTable } from './define.ts';
import {
  HTTP_SETTINGS,
  MESSAGE_SETTINGS,
  POLLING_SETTINGS,
  RETENTION_SETTINGS,
  SCORING_SETTINGS,
} from './general.ts';
import { EXCLUSION_SETTINGS, KEYWORD_SETTINGS } from './keywords.ts';

export const PLUGINS: readonly Plugin[] = [...SOURCES, ...SCORERS, ...CHANNELS];

const merge = (tables: SettingTable[]): SettingTable => Object.assign({}, ...tables);
const getSettings = (plugin: Plugin): SettingTable => plugin.settings;

/** Every setting, by its section of docs/settings.md. */
export const SETTINGS_BY_SECTION: Record<string, SettingTable> = {
  polling: merge([POLLING_SETTINGS, KEYWORD_SETTINGS, EXCLUSION_SETTINGS]),
  sources: Object.fromEntries(
    Object.entries(merge([...SOURCES.map(getSettings), DEMO_SETTINGS])).filter(
      ([name]) => !(name in KEYWORD_SETTINGS),
    ),
  ),
  hub: HUB_SETTINGS,
  scoring: merge([SCORING_SETTINGS, ...SCORERS.map(getSettings)]),
  storage: merge([STORAGE_SETTINGS, RETENTION_SETTINGS]),
  channels: merge([...CHANNELS.map(getSettings), MESSAGE_SETTINGS]),
  http: HTTP_SETTINGS,
};

export const ALL_SETTINGS: SettingTable = merge(Object.values(SETTINGS_BY_SECTION));
