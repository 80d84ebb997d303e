import type { Chore } from '../pipeline/context.ts';
import type { AlertSettings, TopicAlerts } from '../settings/types.ts';
import { watchOutages } from './blind.ts';
import type { Channel } from './channels.ts';
import { deliver } from './deliver.ts';
import { type Raise, watchSource } from './watch.ts';

const ALL_ON: TopicAlerts = { sensitivity: 'normal', spike: true, negative: true, silent: true, blind: true };

/** Runs the detectors, stores what they find, and sends what is due. */
export function alerting(settings: Pick<AlertSettings, 'topics' | 'dashboard'>, channels: readonly Channel[]): Chore {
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
    for (const source of context.sources)
      await watchSource(context, run, { source, rules: rulesOf(source.topic), recounted: round.recounted, raise });
    await watchOutages(context, round, (topic) => rulesOf(topic).blind, raise);
    await deliver(context, run, channels, settings.dashboard);
  };
}
