import type { AccessToken, GetTokenOptions, TokenCredential } from '@azure/identity';
import { getMessage, type Problem, ProblemError, quoteService } from '../domain/problem.ts';
import { withDeadline } from '../util/deadline.ts';
import { MINUTE } from '../util/time.ts';

const RENEW_BEFORE = 2 * MINUTE;

/** Gives a credential a deadline, and failures that can be told from those of a request. */
export function signIn(
  credential: TokenCredential,
  timeoutMs: number,
  explain: (why: string) => Problem,
): TokenCredential {
  let held: AccessToken | undefined;

  async function renew(scopes: string | string[], options?: GetTokenOptions): Promise<AccessToken> {
    try {
      const token = await withDeadline(timeoutMs, (abortSignal) =>
        credential.getToken(scopes, { ...options, abortSignal }),
      );
      if (!token) throw new Error('no token was issued');
      return token;
    } catch (error) {
      throw new ProblemError(explain(quoteService(getMessage(error))));
    }
  }

  return {
    async getToken(scopes, options) {
      if (!held || options?.claims || held.expiresOnTimestamp - RENEW_BEFORE < Date.now()) {
        held = await renew(scopes, options);
      }
      // The SDK renews an ageing token in the background, where a failure is an unhandled rejection that ends the
      // process. Told that each token has expired, it always asks here and waits.
      return { token: held.token, expiresOnTimestamp: 0 };
    },
  };
}
