import pRetry from 'p-retry';
import { ProblemError } from '../domain/problem.ts';

/** For a request that costs nothing: up to three attempts, unless the service is to be left alone. */
export function retryUnlessHeld<T>(request: () => Promise<T>): Promise<T> {
  return pRetry(request, {
    retries: 2,
    minTimeout: 100,
    shouldRetry: ({ error }) => error instanceof ProblemError && !error.problem.holdUntil,
  });
}
