import { Failure } from '../../pipeline/problem.ts';
import type { Client } from './client.ts';
import { unavailable } from './problems.ts';

/** Asks about an empty document. It passes the sign-in and the quota, then fails alone, and so is not billed. */
export async function checkLanguage(client: Client): Promise<void> {
  const attempt = await client.analyze([{ id: '0', text: '', language: 'en' }]);
  if (attempt.kind === 'denied') throw new Failure(attempt.problem);
  if (attempt.kind === 'failed' || attempt.kind === 'lost') throw new Failure(unavailable(attempt.detail));
}
