import { CHANNELS } from '../channels/registry.ts';
import { HTTP_SETTINGS, MESSAGE_SETTINGS } from './general.ts';
import type { Reader } from './reader.ts';
import type { Topic } from './topic.ts';
import type { AlertSettings, PluginSettings } from './types.ts';
import { anyText } from './values.ts';

const DEFAULT_PORT = 7071;

export function readAlerts(read: Reader, topics: readonly Topic[]): AlertSettings {
  const { DIGEST_SCHEDULE, MOODWIRE_TIMEZONE } = read.values(MESSAGE_SETTINGS);
  return {
    digestSchedule: DIGEST_SCHEDULE,
    timeZone: MOODWIRE_TIMEZONE,
    channels: readChannels(read),
    topics: new Map(topics.flatMap(({ name, alerts }) => (alerts ? [[name, alerts]] : []))),
    dashboard: read.values(HTTP_SETTINGS).MOODWIRE_URL ?? findOwnAddress(read),
  };
}

/** Channels that a topic asks for, and that are not set up. */
export function findUnsetChannels({ channels, topics }: AlertSettings): string[] {
  const unset = CHANNELS.filter(({ name }) => !channels.some((channel) => channel.name === name));
  return [...topics].flatMap(([topic, rules]) =>
    unset
      .filter(({ name }) => rules.channels?.includes(name))
      .map(
        ({ name, enabledBy }) =>
          `Topic ${topic} names the channel ${name}, which gets nothing, as ${enabledBy} is not set.`,
      ),
  );
}

function readChannels(read: Reader): PluginSettings[] {
  return CHANNELS.filter(({ enabledBy }) => read.isSet(enabledBy)).map((channel) => {
    const { name, settings } = channel;
    const problem = read.findUnresolved(settings);
    return problem
      ? { name, problem }
      : { name, ...channel.configure(read.values(settings), read) };
  });
}

function findOwnAddress(read: Reader): string {
  const site = read.value('WEBSITE_HOSTNAME', { schema: anyText, doc: 'Set by a Functions host' });
  if (!site) return `http://127.0.0.1:${read.place.port ?? DEFAULT_PORT}`;
  return site.startsWith('localhost') ? `http://${site}` : `https://${site}`;
}
