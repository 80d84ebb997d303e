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
    add: (line) => void lines.push(line),
    attempt(step) {
      try {
        return step();
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        return void lines.push(error.message);
      }
    },
    throwIfAny() {
      const rest = lines.length > MAX_SHOWN ? [`…and ${lines.length - MAX_SHOWN} more.`] : [];
      if (lines.length > 0)
        throw new InputError([...lines.slice(0, MAX_SHOWN), ...rest].join('\n'));
    },
  };
}
