import { statSync } from 'node:fs';
import { join } from 'node:path';
import { z } from 'zod';
import { InputError } from '../../domain/problem.ts';
import { gatherErrors } from '../errors.ts';
import { parseDotEnv } from './dot-env.ts';
import { listOverruledNames } from './forms.ts';
import { parseJson } from './json.ts';
import { readTextFile } from './text-file.ts';

export type Environment = Readonly<Record<string, string | undefined>>;

const LOCAL_SETTINGS = 'local.settings.json';

const localSettings = z.object({
  IsEncrypted: z.unknown().optional(),
  Values: z.record(z.string(), z.unknown()).nullish(),
});

/** The environment, over the folder's `.env`, over its `local.settings.json`. Values are trimmed and never empty. */
export function readEnvironment(folder: string, env: Environment): Record<string, string> {
  const faults = gatherErrors();
  const layers = [
    faults.attempt(() => readLocalSettings(folder)),
    faults.attempt(() => readDotEnv(folder)),
    env,
  ];
  faults.throwIfAny();

  const merged: Record<string, string> = {};
  for (const layer of layers) {
    const values = dropEmptyValues(layer ?? {});
    for (const name of listOverruledNames(values)) delete merged[name];
    Object.assign(merged, values);
  }
  return merged;
}

/** Trims the values, and leaves out those that are then empty. */
export function dropEmptyValues(layer: Environment): Record<string, string> {
  const entries = Object.entries(layer).map(([name, value]) => [name, value?.trim()]);
  return Object.fromEntries(entries.filter(([, value]) => value));
}

export function readDotEnv(folder: string): Environment {
  const path = join(folder, '.env');
  // A folder of this name is a Python virtual environment.
  if (statSync(path, { throwIfNoEntry: false })?.isDirectory()) return {};
  return parseDotEnv(readTextFile(path, '.env') ?? '');
}

function readLocalSettings(folder: string): Environment {
  const text = readTextFile(join(folder, LOCAL_SETTINGS), LOCAL_SETTINGS) ?? '';
  const { data: file } = localSettings.safeParse(parseJson(text, LOCAL_SETTINGS) ?? {});
  if (!file)
    throw new InputError(
      `${LOCAL_SETTINGS}: wrong shape. Write it as { "Values": { "NAME": "value" } }.`,
    );
  if (String(file.IsEncrypted).toLowerCase() === 'true') {
    throw new InputError(
      `${LOCAL_SETTINGS}: its values are encrypted. Run \`func settings decrypt\`.`,
    );
  }
  return Object.fromEntries(
    Object.entries(file.Values ?? {}).map(([name, value]) => [name, asText(value)]),
  );
}

function asText(value: unknown): string | undefined {
  if (value === null) return undefined;
  return typeof value === 'object' ? JSON.stringify(value) : String(value);
}
