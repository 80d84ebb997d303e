import { closest, distance } from 'fastest-levenshtein';
import { CHANNELS } from '../channels/registry.ts';
import { excerpt } from '../domain/problem.ts';
import { HUB_SETTINGS } from '../hub/settings.ts';
import { SCORERS } from '../scorers/registry.ts';
import type { SourcePlugin } from '../sources/define.ts';
import { SOURCES } from '../sources/registry.ts';
import { ALL_SETTINGS } from './catalogue.ts';
import type { Plugin } from './define.ts';
import type { Environment } from './files/environment.ts';
import { POLLING_SETTINGS } from './general.ts';
import type { Reader } from './reader.ts';
import type { Settings } from './types.ts';

const KNOWN = Object.keys(ALL_SETTINGS);

/** No other program in the same shell is likely to use a name that starts like this. */
const OUR_PREFIX = /^(TWITTER|MASTODON|BLUESKY|HACKERNEWS|MOODWIRE)_/;

/** Names that Moodwire does not read, but that were probably meant for it. */
export function findMisspeltSettings(env: Environment): string[] {
  const capitals = KNOWN.map((name) => name.toUpperCase());
  return Object.keys(env).flatMap((name) => {
    if (KNOWN.includes(name) || !env[name]?.trim()) return [];
    const typed = name.toUpperCase().slice(0, 100);
    const nearest = closest(typed, capitals);
    const allowedEdits = nearest.length < 10 ? 1 : 2;
    const ignored = `${excerpt(name)} is not a setting, and is ignored.`;
    if (distance(typed, nearest) <= allowedEdits)
      return `${ignored} Did you mean ${KNOWN[capitals.indexOf(nearest)]}?`;
    return OUR_PREFIX.test(name) ? ignored : [];
  });
}

/** Settings that have no effect, and why. */
interface Unused {
  names: string[];
  why: string;
}

/** Settings that are spelt right, and that others leave with nothing to do. */
export function findUnusedSettings(
  read: Reader,
  settings: Settings,
  hasTopicsFile: boolean,
): string[] {
  const mentioned = new Set<string>();
  const warnings: string[] = [];
  for (const { names, why } of listUnused(read, settings, hasTopicsFile)) {
    const given = names.filter((name) => read.isSet(name) && !mentioned.has(name));
    for (const name of given) mentioned.add(name);
    if (given.length > 0) warnings.push(`${given.join(', ')}: no effect, as ${why}.`);
  }
  return warnings;
}

function* listUnused(read: Reader, settings: Settings, hasTopicsFile: boolean): Iterable<Unused> {
  if (hasTopicsFile) {
    const names = KNOWN.filter((name) => ALL_SETTINGS[name]?.replacedByTopicsFile);
    yield { names, why: 'the topics file is used instead' };
  }
  yield* listUnusedPlugins(read, settings, hasTopicsFile);
  if (settings.subscriptions.some(({ source }) => source === 'test')) {
    yield { names: ['TOPIC'], why: 'made-up posts are stored under the topic demo' };
  } else {
    yield { names: ['TEST_TEXTS'], why: 'DATA_SOURCE is not test' };
  }
  if (settings.alerts.channels.length === 0) {
    yield { names: ['DIGEST_SCHEDULE'], why: 'no channel is set' };
  }
  if (!settings.hub) {
    yield { names: Object.keys(HUB_SETTINGS), why: 'EVENTHUB_CONNECTION is not set' };
  }
  if (!('folder' in settings.tables)) {
    yield { names: ['MOODWIRE_DATA'], why: 'the tables are in Table Storage' };
  }
}

function* listUnusedPlugins(
  read: Reader,
  { subscriptions, scorer, alerts }: Settings,
  hasTopicsFile: boolean,
): Iterable<Unused> {
  const inUse: Plugin[] = [
    ...SOURCES.filter(({ name }) => subscriptions.some(({ source }) => source === name)),
    ...SCORERS.filter(({ name }) => name === scorer.name),
    ...CHANNELS.filter(({ name }) => alerts.channels.some((channel) => channel.name === name)),
  ];
  // Plugins may share a setting.
  const listIdle = ({ settings }: Plugin): string[] =>
    Object.keys(settings).filter((name) => !inUse.some((plugin) => name in plugin.settings));

  for (const source of SOURCES) {
    const missing = listMissing(source, read, hasTopicsFile).join(', and ');
    yield { names: listIdle(source), why: `${source.label} is not polled. That takes ${missing}` };
  }
  for (const other of SCORERS) {
    // A deployment sets the budget whichever scorer it uses.
    const names = listIdle(other).filter((name) => name !== other.meter?.setting);
    yield { names, why: `the scorer is ${scorer.name}. ${other.label} takes ${other.requires}` };
  }
  for (const channel of CHANNELS) {
    yield { names: listIdle(channel), why: `${channel.enabledBy} is not set` };
  }
}

/** What a source still needs in order to be polled, leaving out what the user has given. */
function listMissing(source: SourcePlugin, read: Reader, hasTopicsFile: boolean): string[] {
  const { name, credentials, singleTopic } = source;
  const missing: string[] = [];

  const isComplete = (form: string[]): boolean => form.every((setting) => read.isSet(setting));
  if (credentials && !credentials.forms.some(isComplete)) missing.push('credentials');

  if (hasTopicsFile) missing.push('a topic that names it');
  else if (!read.isSet(singleTopic.setting)) missing.push(singleTopic.setting);

  const chosen = read.values(POLLING_SETTINGS).DATA_SOURCE;
  const isChosen = chosen ? chosen.includes(name) : hasTopicsFile || source.isImplied !== undefined;
  if (!isChosen) missing.push(`${name} in DATA_SOURCE`);
  return missing;
}
