import { ProblemError } from '../../domain/problem.ts';
import type { Client } from './client.ts';
import { PROBE } from './documents.ts';
import { allRejected, unavailable } from './problems.ts';

export async function checkLanguage(client: Client, now: number): Promise<void> {
  const attempt = await client.analyze([PROBE]);
  if (attempt.kind === 'denied') throw new ProblemError(attempt.problem);
  if (attempt.kind === 'invalid') throw new ProblemError(allRejected(now));
  if (attempt.kind === 'failed' || attempt.kind === 'lost')
    throw new ProblemError(unavailable(attempt.detail));
}
