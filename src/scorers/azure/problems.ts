import type { Problem } from '../../domain/problem.ts';
import { iso, MINUTE } from '../../util/time.ts';

/** Long enough not to hammer, and short enough that a mended role or setting soon takes effect. */
const mendable = (now: number, problem: Problem): Problem => ({
  ...problem,
  holdUntil: iso(now + 15 * MINUTE),
});

export const wrongKey = (now: number, detail: string): Problem =>
  mendable(now, {
    code: 'language-unauthorized',
    needsAction: true,
    message: `Text Analytics refused the key (${detail}).`,
    cure: 'Set LANGUAGE_KEY to a key of the account at LANGUAGE_ENDPOINT.',
  });

export const wrongIdentity = (now: number, detail: string): Problem =>
  mendable(now, {
    code: 'language-unauthorized',
    needsAction: true,
    message: `Text Analytics refused the Entra sign-in (${detail}).`,
    cure: "Give this identity the role Cognitive Services User, and set LANGUAGE_ENDPOINT to the account's custom subdomain. Or set LANGUAGE_KEY.",
  });

export const forbidden = (now: number, detail: string): Problem =>
  mendable(now, {
    code: 'language-forbidden',
    needsAction: true,
    message: `Text Analytics denied access (${detail}).`,
    cure: 'On the account at LANGUAGE_ENDPOINT, check the network rules, and give this identity the role Cognitive Services User or, for LANGUAGE_KEY, allow keys.',
  });

export const signInFailed = (now: number, detail: string): Problem =>
  mendable(now, {
    code: 'language-sign-in',
    message: `Entra sign-in for Text Analytics failed (${detail}).`,
    cure: 'Run `az login`, give the app a managed identity, or set LANGUAGE_KEY.',
  });

export const wrongEndpoint = (now: number, detail: string): Problem =>
  mendable(now, {
    code: 'language-endpoint',
    message: `There is no Text Analytics at the endpoint (${detail}).`,
    cure: "Set LANGUAGE_ENDPOINT to the account's address, with no path: https://NAME.cognitiveservices.azure.com.",
  });

export const allRejected = (now: number): Problem =>
  mendable(now, {
    code: 'language-rejected',
    message: 'Text Analytics rejects every request as invalid.',
    cure: "Check that LANGUAGE_ENDPOINT is a Language account that serves v3.1. Entra sign-in needs the account's custom subdomain.",
  });

export function quotaUsedUp(now: number, retryAfterMs: number | undefined): Problem {
  const problem = {
    code: 'language-quota',
    needsAction: true,
    message: "The Text Analytics account has used up its tier's quota.",
    cure: 'Move the account at LANGUAGE_ENDPOINT to the S tier, set SCORER=embedded, or wait for the quota to renew.',
  };
  if (retryAfterMs === undefined) return mendable(now, problem);
  return { ...problem, holdUntil: iso(now + retryAfterMs), firm: true };
}

export const rateLimited = (until: number): Problem => ({
  code: 'language-rate-limit',
  message: 'Text Analytics is limiting the rate of requests.',
  cure: 'Waiting posts are scored later. If this is frequent, move the account at LANGUAGE_ENDPOINT to a higher tier.',
  deferred: true,
  holdUntil: iso(until),
  firm: true,
});

export const unavailable = (detail: string): Problem => ({
  code: 'language-unavailable',
  message: `Text Analytics did not answer (${detail}).`,
  cure: "Waiting posts are scored later. If this lasts, check LANGUAGE_ENDPOINT, the network and Azure's status.",
});

export const outage = (now: number, problem: Problem): Problem => ({
  ...problem,
  holdUntil: iso(now + MINUTE),
});
