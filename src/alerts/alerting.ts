import type { Channel } from '../channels/channels.ts';
import type { UpkeepTask } from '../domain/context.ts';
import { cursorKey } from '../pipeline/ingest/poll.ts';
import type { AlertSettings, TopicAlerts } from '../settings/types.ts';
import { deliver } from './deliver.ts';
import { watchOutages } from './watch-outages.ts';
import { type Raise, watchSource } from './watch-posts.ts';
import { watchSilence } from './watch-silence.ts';

const ALL_ON: TopicAlerts = {
  sensitivity: 'normal',
  spike: true,
  negative: true,
  silent: true,
  blind: true,
};

/** Runs the detectors, stores what they find, and sends what is due. */
export function alerting(
  settings: Pick<AlertSettings, 'topics' | 'dashboard'>,
  channels: readonly Channel[],
): UpkeepTask {
  const rulesOf = (topic: string): TopicAlerts => settings.topics.get(topic) ?? ALL_ON;
  return async (context, run, round) => {
    const raise: Raise = async (alert) => {
      await context.store.alerts.add(
        alert,
        channels.map(({ name }) => name),
      );
      context.log.info('alert', { kind: alert.kind, topic: alert.topic, id: alert.id });
      context.onAlert?.(alert);
    };
    const cursors = await context.store.cursors.all();
    for (const source of context.sources) {
      const rules = rulesOf(source.topic);
      await watchSource(context, run, { source, rules, recounted: round.recounted, raise });
      await watchSilence(context, run, round, {
        source,
        cursor: cursors.get(cursorKey(source)),
        rules,
        raise,
      });
    }
    const sources = context.sources.filter(({ topic }) => rulesOf(topic).blind);
    await watchOutages(context, round, { sources, cursors, raise });
    await deliver(context, run, channels, settings.dashboard);
  };
}
