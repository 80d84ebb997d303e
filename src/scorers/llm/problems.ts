import type { Problem } from '../../domain/problem.ts';
import { iso, MINUTE } from '../../util/time.ts';

/** Long enough not to hammer, and short enough that a mended role or setting soon takes effect. */
const mendable = (now: number, problem: Problem): Problem => ({
  ...problem,
  needsAction: true,
  holdUntil: iso(now + 15 * MINUTE),
});

export const unauthorized = (now: number, detail: string, signsIn: boolean): Problem =>
  mendable(now, {
    code: 'llm-unauthorized',
    message: `The language model's service denied access (${detail}).`,
    cure: signsIn
      ? "Give this identity the role Cognitive Services OpenAI User, which takes some minutes to work, and check the account's network rules."
      : 'Set LLM_KEY to a key of the service at LLM_ENDPOINT. If an Azure account has keys off, unset it.',
  });

export const signInFailed = (now: number, detail: string): Problem =>
  mendable(now, {
    code: 'llm-sign-in',
    message: `Entra sign-in for the language model failed (${detail}).`,
    cure: 'Run `az login`, give the app a managed identity, or set LLM_KEY.',
  });

export const notFound = (now: number, detail: string): Problem =>
  mendable(now, {
    code: 'llm-not-found',
    message: `There is no such language model at the endpoint (${detail}).`,
    cure: "Check LLM_MODEL, which on Azure is the deployment's name, and that LLM_ENDPOINT ends in /v1 (/openai/v1 on Azure).",
  });

export const noCredit = (now: number, detail: string): Problem =>
  mendable(now, {
    code: 'llm-no-credit',
    message: `The language model's account has no credit left, or has reached its spending limit (${detail}).`,
    cure: 'Add credit or raise the limit, and run `moodwire retry`. Or set SCORER=embedded.',
  });

export const instructionsFiltered = (now: number): Problem =>
  mendable(now, {
    code: 'llm-filtered',
    message: "The language model's content filter blocks even a harmless post.",
    cure: "Reword the topic's `about` or MOODWIRE_ABOUT, or loosen the filter.",
  });

export const unusable = (now: number, reason: string): Problem =>
  mendable(now, {
    code: 'llm-unusable',
    message: `The language model cannot label even one simple post. ${reason}`,
    cure: 'Set LLM_MODEL to a chat model with structured output and a window of 4,096 tokens or more.',
  });

export const rateLimited = (until: number): Problem => ({
  code: 'llm-rate-limit',
  message: "The language model's service is limiting the rate of requests.",
  cure: "Waiting posts are scored later. If this is frequent, raise the deployment's capacity or the account's tier.",
  deferred: true,
  holdUntil: iso(until),
  firm: true,
});

export const unavailable = (now: number, detail: string): Problem => ({
  code: 'llm-unavailable',
  message: `The language model did not answer (${detail}).`,
  cure: 'Waiting posts are scored later. If this lasts, check LLM_ENDPOINT, and that the server is running.',
  holdUntil: iso(now + MINUTE),
});
