import type { z } from 'zod';
import type { Environment } from './environment.ts';
import type { Faults } from './faults.ts';

/** Reads settings one at a time. A bad one is recorded and reads as unset, so that the rest are checked too. */
export interface Reader {
  text(name: string): string | undefined;
  parse<T>(name: string, schema: z.ZodType<T, string>): T | undefined;
  faults: Faults;
}

export function createReader(env: Environment, faults: Faults): Reader {
  const text = (name: string) => env[name]?.trim() || undefined;
  return {
    text,
    faults,
    parse(name, schema) {
      const value = text(name);
      if (value === undefined) return undefined;
      const result = schema.safeParse(value);
      // Never the value itself: even a harmless setting may have had a secret pasted into it.
      return result.success ? result.data : faults.add(`${name}: ${result.error.issues[0]?.message}`);
    },
  };
}
