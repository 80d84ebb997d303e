// How each source is doing, so that one that fails is never taken for a quiet one.
import type { Status } from '../queries/status.ts';
import { formatAgo } from '../util/wording.ts';
import { moment } from './labels.ts';
import type { Period } from './view.ts';

export interface Health {
  level: 'good' | 'idle' | 'limited' | 'failing';
  text: string;
}

type Scope = { topic: string; source?: string };

/** What keeps posts from being read. A flood's posts are still counted. */
const listObstacles = (status: Status, { topic, source }: Scope): Status['problems'] =>
  status.problems.filter(
    (problem) =>
      problem.topic === topic &&
      problem.source === (source || problem.source) &&
      !['poll-busy', 'lease-lost', 'flood-limit'].includes(problem.code),
  );

export function findHealth(status: Status | undefined, scope: Required<Scope>): Health {
  if (!status) return { level: 'idle', text: 'Health unknown' };
  const isInScope = ({ topic, source }: Partial<Scope>): boolean =>
    topic === scope.topic && source === scope.source;
  const polled = status.topics.find(isInScope);
  if (!polled) return { level: 'idle', text: 'Not polled' };

  const obstacles = listObstacles(status, scope);
  const failure = obstacles.find(({ deferred }) => !deferred);
  if (failure) {
    const since = failure.since ? ` since ${moment(Date.parse(failure.since))}` : '';
    return { level: 'failing', text: `Failing${since}` };
  }
  if (obstacles.length > 0) return { level: 'limited', text: 'Waiting for a limit to reset' };
  if (status.problems.some((problem) => isInScope(problem) && problem.code === 'flood-limit'))
    return { level: 'limited', text: 'Over its daily limit: sampled' };
  if (!polled.lastGoodPoll) return { level: 'idle', text: 'Not read yet' };
  if (polled.silentSince)
    return { level: 'limited', text: `Silent since ${moment(Date.parse(polled.silentSince))}` };
  return { level: 'good', text: `Read ${formatAgo(polled.lastGoodPoll)}` };
}

/** The sources whose failure reaches into a period. One that was never read may lack any. */
export function listFailing(status: Status | undefined, scope: Scope, { to }: Period): string[] {
  if (!status) return [];
  const failing = status.topics.filter(({ topic, source, lastGoodPoll }) => {
    if (topic !== scope.topic || source !== (scope.source || source)) return false;
    const obstacles = listObstacles(status, { topic, source });
    if (!lastGoodPoll) return obstacles.length > 0;
    return obstacles.some(({ deferred }) => !deferred) && Date.parse(lastGoodPoll) < to;
  });
  return failing.map(({ source }) => source);
}
