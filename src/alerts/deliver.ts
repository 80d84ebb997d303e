import { attemptSend, findRetryTime } from '../channels/attempt.ts';
import type { Channel } from '../channels/define.ts';
import type { Dispatch } from '../domain/alert.ts';
import type { Context, Run } from '../domain/context.ts';
import { withLease } from '../pipeline/limits/lease.ts';
import { isBackingOff, loadHealth, recordHealth } from '../pipeline/limits/service-health.ts';
import { loadAlertViews } from '../queries/alerts.ts';
import { DAY, iso } from '../util/time.ts';

const GIVE_UP_AFTER = DAY;

/** Sends what is due, to all channels side by side. A crash between a send and its record sends that alert again. */
export async function deliver(
  context: Context,
  run: Run,
  channels: readonly Channel[],
  dashboard: string,
): Promise<void> {
  const { store, clock } = context;
  if (channels.length === 0 || (await store.alerts.due()).length === 0) return;

  await withLease({ documents: store.jobs, key: 'alerts', clock, run }, async () => {
    const due: Dispatch[] = [];
    for (const dispatch of await store.alerts.due()) {
      if (clock() - Date.parse(dispatch.alert.at) < GIVE_UP_AFTER) due.push(dispatch);
      else await store.alerts.settle(dispatch);
    }
    await Promise.all(
      channels.map((channel) =>
        sendAll(
          channel,
          due.filter((one) => one.channel === channel.name),
        ),
      ),
    );
    return {};
  });

  /** Oldest first, once any is ripe, so that a recovery does not overtake its outage. One that is always refused blocks no other. */
  async function sendAll(channel: Channel, due: Dispatch[]): Promise<void> {
    const isRipe = ({ notBefore = '' }: Dispatch): boolean =>
      run.manual === true || notBefore <= iso(clock());
    if (!due.some(isRipe)) return;
    const earlierProblem = await loadHealth(context, channel);
    if (earlierProblem && isBackingOff(context, earlierProblem, run)) return;
    for (const dispatch of due) {
      if (run.stop.aborted) return;
      const [view] = await loadAlertViews(context, [dispatch.alert], dashboard);
      const { sent, problem } = await attemptSend(async () => view && channel.send(view));
      context.log[problem ? 'warn' : 'info']('delivery', {
        channel: channel.name,
        id: dispatch.alert.id,
        problem: problem?.message,
      });
      const notBefore = findRetryTime(clock(), dispatch.tries);
      if (sent) await store.alerts.settle(dispatch);
      else await store.alerts.postpone({ ...dispatch, tries: dispatch.tries + 1, notBefore });
      await recordHealth(context, channel, problem);
      if (!sent && (isRipe(dispatch) || problem?.holdUntil)) return;
    }
  }
}
