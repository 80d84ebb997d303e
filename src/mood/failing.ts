import type { Status } from '../queries/status.ts';

export type Scope = { topic: string; source?: string };

/** What keeps posts from being read. A flood's posts are still counted. */
export const listObstacles = (status: Status, { topic, source }: Scope): Status['problems'] =>
  status.problems.filter(
    (problem) =>
      problem.topic === topic &&
      problem.source === (source || problem.source) &&
      !['poll-busy', 'lease-lost', 'flood-limit'].includes(problem.code),
  );

/** The sources whose failure reaches into a period. One that was never read may lack any. */
export function listFailing(
  status: Status | undefined,
  scope: Scope,
  { to }: { to: number },
): string[] {
  if (!status) return [];
  const failing = status.topics.filter(({ topic, source, lastGoodPoll }) => {
    if (topic !== scope.topic || source !== (scope.source || source)) return false;
    const obstacles = listObstacles(status, { topic, source });
    if (!lastGoodPoll) return obstacles.length > 0;
    return obstacles.some(({ deferred }) => !deferred) && Date.parse(lastGoodPoll) < to;
  });
  return failing.map(({ source }) => source);
}
