import type { Channel } from '../channels/define.ts';
import { routeAlert } from '../channels/routing.ts';
import { type Silence, silenceKey } from '../domain/alert.ts';
import type { UpkeepTask } from '../domain/context.ts';
import { cursorKey, type Source } from '../domain/ports/source.ts';
import type { AlertSettings, TopicAlerts } from '../settings/types.ts';
import { attemptEach } from '../util/attempt.ts';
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
export function createAlertTasks(
  settings: Pick<AlertSettings, 'topics' | 'dashboard'>,
  channels: readonly Channel[],
): UpkeepTask[] {
  const getRules = (topic: string): TopicAlerts => settings.topics.get(topic) ?? ALL_ON;

  const detect: UpkeepTask['run'] = async (context, run, state) => {
    const raise: Raise = async (alert, topics = alert.topic ? [alert.topic] : []) => {
      const names = routeAlert(settings, channels, topics).map(({ name }) => name);
      await context.store.alerts.add(alert, names);
      context.log.info('alert', { kind: alert.kind, topic: alert.topic, id: alert.id });
      context.onAlert?.(alert);
    };
    const cursors = await context.store.cursors.all();
    const watchTopic = async (source: Source): Promise<void> => {
      const rules = getRules(source.topic);
      const cursor = cursors.get(cursorKey(source));
      const silence = state.jobs.get(silenceKey(source))?.state as Silence | undefined;
      const { recounted } = state;
      await watchSource(context, run, { source, rules, recounted, silence, raise });
      await watchSilence(context, run, state, { source, cursor, rules, raise });
    };
    try {
      await attemptEach(context.sources, watchTopic);
    } finally {
      const sources = context.sources.filter(({ topic }) => getRules(topic).blind);
      await watchOutages(context, state, { sources, cursors, raise });
    }
  };

  return [
    { name: 'detectors', needsEveryRecount: true, run: detect },
    {
      name: 'delivery',
      run: (context, run) => deliver(context, run, channels, settings.dashboard),
    },
  ];
}
