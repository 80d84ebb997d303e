/** Something that is wrong, in words for the user. Holds no secret and no post's text. */
export interface Problem {
  /** Stable, for scripts: `twitter-no-credits`, `hub-unreachable`. */
  code: string;
  message: string;
  cure: string;
  /** A spent budget, or one topic's refused query. Alerts tell these from other failures. */
  kind?: 'budget' | 'query';
  /** It will not mend itself, so an alert does not wait to see. */
  needsAction?: boolean;
  /** A rate limit or budget: the work is put off, and nothing has failed. */
  deferred?: boolean;
  /** Leave the whole service alone, for every topic, until this time. */
  holdUntil?: string;
  /** The service named that time itself, so even a command run by hand waits for it. */
  firm?: boolean;
}

export class ProblemError extends Error {
  constructor(readonly problem: Problem) {
    super(`${problem.message} ${problem.cure}`);
  }
}

/** Wrong usage, settings or input file. */
export class InputError extends Error {}

export const getMessage = (error: unknown): string =>
  error instanceof Error ? error.message : String(error);

export function toProblem(error: unknown): Problem {
  if (error instanceof ProblemError) return error.problem;
  return {
    code: 'unexpected',
    message: getMessage(error),
    cure: 'If this repeats, please report it as a bug.',
  };
}

/** A service's own words, made fit for a message: one short line, less any secret that it echoed. */
export function quoteService(
  detail: string,
  secrets: readonly (string | undefined)[] = [],
): string {
  let text = detail;
  for (const secret of secrets) {
    if (secret)
      text = text.replaceAll(secret, '[secret]').replaceAll(encodeURIComponent(secret), '[secret]');
  }
  return excerpt(text.replace(/[\s\p{Cc}]+/gu, ' ').trim(), 300);
}

/** The start of something that a user's file holds, which may be of any length. */
export function excerpt(text: string, maxLength = 60): string {
  return text.length > maxLength ? `${text.slice(0, maxLength).toWellFormed()}…` : text;
}

/** The first few of the names that a user's file holds, in quotation marks. */
export function quoteNames(names: readonly string[], maxNames = 30): string {
  const shown = names.slice(0, maxNames).map((name) => JSON.stringify(excerpt(name)));
  const rest = names.length - shown.length;
  return shown.join(', ') + (rest > 0 ? ` and ${rest.toLocaleString('en')} more` : '');
}
