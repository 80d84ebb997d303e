// How each source is doing, so that one that fails is never taken for a quiet one.

import { listObstacles, type Scope } from '../mood/failing.ts';
import type { Status } from '../queries/status.ts';
import { formatAgo } from '../util/wording.ts';
import { moment } from './labels.ts';

export interface Health {
  level: 'good' | 'idle' | 'limited' | 'failing';
  text: string;
}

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
