import type { AlertSettings } from '../settings/types.ts';
import { type Channel, toPlainName } from './define.ts';

type Routes = Pick<AlertSettings, 'topics'>;

export const isRouted = ({ topics }: Routes, topic: string, channel: Channel): boolean =>
  topics.get(topic)?.channels?.includes(toPlainName(channel)) ?? true;

/** An alert about several topics, or none, is about Moodwire itself. Rather than nowhere, it goes everywhere. */
export function routeAlert(
  routes: Routes,
  channels: readonly Channel[],
  topics: readonly string[],
): readonly Channel[] {
  const chosen = channels.filter((channel) =>
    topics.some((topic) => isRouted(routes, topic, channel)),
  );
  return chosen.length > 0 || topics.length === 1 ? chosen : channels;
}
