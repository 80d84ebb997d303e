import { type Attempt, attemptSend } from '../channels/attempt.ts';
import type { Channel } from '../channels/define.ts';
import { isRouted } from '../channels/routing.ts';
import type { Run } from '../domain/context.ts';
import { isBackingOff, loadHealth } from '../pipeline/limits/service-health.ts';
import type { TopicView } from '../queries/topics.ts';
import type { Span } from '../util/time.ts';
import { buildDigest, type DigestContext } from './build.ts';

/** Sends a channel the digest of its own topics. Undefined if it has none. */
export async function sendDigest(
  context: DigestContext,
  run: Pick<Run, 'manual'>,
  channel: Channel,
  { span, topics }: { span: Span; topics: readonly TopicView[] },
): Promise<Attempt | undefined> {
  const own = topics.filter(({ name }) => isRouted(context.settings.alerts, name, channel));
  if (own.length === 0) return undefined;
  const problem = await loadHealth(context, channel);
  if (problem && isBackingOff(context, problem, run)) return { sent: false, problem };
  const digest = await buildDigest(context, span, own);
  return attemptSend(() => channel.sendDigest(digest));
}
