import { type Problem, ProblemError, toProblem } from '../domain/problem.ts';
import { HOUR, iso, MINUTE } from '../util/time.ts';

/** Some recipients have the message, so it must not be sent again. */
export class PartlySentError extends ProblemError {}

export interface Attempt {
  sent: boolean;
  problem?: Problem;
}

export async function attemptSend(send: () => Promise<unknown>): Promise<Attempt> {
  try {
    await send();
    return { sent: true };
  } catch (error) {
    return { sent: error instanceof PartlySentError, problem: toProblem(error) };
  }
}

export const findRetryTime = (now: number, earlierTries: number): string =>
  iso(now + Math.min(2 ** earlierTries * MINUTE, HOUR));
