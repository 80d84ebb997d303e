import { InputError } from '../domain/problem.ts';

/** Gathers what is wrong, so that the user can mend it all in one go. */
export interface SettingErrors {
  add(line: string): undefined;
  /** Runs a step, and keeps the `InputError` that it may throw for later. */
  attempt<T>(step: () => T): T | undefined;
  throwIfAny(): void;
}

const MAX_SHOWN = 20;

export function gatherErrors(): SettingErrors {
  const lines: string[] = [];
  return {
    add(line) {
      lines.push(line);
    },
    attempt(step) {
      try {
        return step();
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        lines.push(error.message);
        return undefined;
      }
    },
    throwIfAny() {
      if (lines.length === 0) return;
      const shown = lines.slice(0, MAX_SHOWN);
      if (lines.length > MAX_SHOWN) shown.push(`…and ${lines.length - MAX_SHOWN} more.`);
      throw new InputError(shown.join('\n'));
    },
  };
}
