import type { z } from 'zod';
import type { Problem } from '../domain/problem.ts';
import type { SettingErrors } from './faults.ts';
import type { Environment } from './files/environment.ts';

/** Reads settings one at a time. A bad one is recorded and reads as unset, so that the rest are checked too. */
export interface Reader {
  text(name: string): string | undefined;
  parse<T>(name: string, schema: z.ZodType<T, string>): T | undefined;
  faults: SettingErrors;
  /** Those of these settings that hold a Key Vault reference in place of its secret. */
  unresolved(...names: string[]): string[];
}

/** What is said of a setting that the Functions host could not fetch from Key Vault, and so passed on as it was. */
export const unresolvedProblem = (names: string[]): Problem => ({
  code: 'key-vault-unresolved',
  message: `${names.join(', ')}: the Key Vault reference was not resolved.`,
  // Not `azd provision`, which does nothing while the template and its values are unchanged.
  cure:
    "Check that the secret exists and that the app's identity has the role Key Vault Secrets User, then run " +
    '`az rest --method post --url "https://management.azure.com$(azd env get-value AZURE_FUNCTION_APP_ID)' +
    '/config/configreferences/appsettings/refresh?api-version=2022-03-01"`.',
});

export function createReader(env: Environment, faults: SettingErrors): Reader {
  const text = (name: string) => env[name]?.trim() || undefined;
  const unresolved = (...names: string[]) =>
    names.filter((name) => /^@Microsoft\.KeyVault\(/i.test(text(name) ?? ''));
  return {
    text,
    faults,
    unresolved,
    parse(name, schema) {
      const value = text(name);
      if (value === undefined) return undefined;
      if (unresolved(name).length > 0) {
        const { message, cure } = unresolvedProblem([name]);
        return faults.add(`${message} ${cure}`);
      }
      const result = schema.safeParse(value);
      // Never the value itself: even a harmless setting may have had a secret pasted into it.
      return result.success
        ? result.data
        : faults.add(`${name}: ${result.error.issues[0]?.message}`);
    },
  };
}
