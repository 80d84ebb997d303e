import type { Problem } from '../domain/problem.ts';
import type { Setting, SettingTable, Values } from './define.ts';
import { gatherErrors, type SettingErrors } from './errors.ts';
import type { Environment } from './files/environment.ts';
import { describeUnresolved, isKeyVaultReference } from './key-vault.ts';
import type { Place } from './types.ts';

/** Reads settings. A bad one is recorded and reads as unset, so that the rest are checked too. */
export interface Reader {
  place: Place;
  errors: SettingErrors;
  isSet(name: string): boolean;
  value<Value>(name: string, setting: Setting<Value>): Value | undefined;
  values<Table extends SettingTable>(table: Table): Values<Table>;
  /** The problem of a plugin whose secrets the Functions host could not fetch from Key Vault. */
  findUnresolved(table: SettingTable): Problem | undefined;
}

export function createReader(env: Environment, place: Place): Reader {
  const errors = gatherErrors();
  // A setting may be read from several places, and its error is told once.
  const parsed = new Map<string, unknown>();
  const getText = (name: string): string | undefined => env[name]?.trim() || undefined;

  // A new role takes minutes to work. Until then the app must still load, and do what it can.
  const awaitsKeyVault = (name: string, { secret, deploy }: Setting): boolean =>
    place.host === 'functions' && !!secret && !deploy && isKeyVaultReference(getText(name));

  function parseGiven<Value>(name: string, setting: Setting<Value>): Value | undefined {
    const text = getText(name);
    if (text === undefined || awaitsKeyVault(name, setting)) return undefined;
    if (isKeyVaultReference(text)) {
      const { message, cure } = describeUnresolved([name]);
      return errors.add(`${message} ${cure}`);
    }
    const result = setting.schema.safeParse(text);
    // Never the value itself: even a harmless setting may have had a secret pasted into it.
    return result.success ? result.data : errors.add(`${name}: ${result.error.issues[0]?.message}`);
  }

  function value<Value>(name: string, setting: Setting<Value>): Value | undefined {
    if (!parsed.has(name)) parsed.set(name, parseGiven(name, setting));
    const given = parsed.get(name) as Value | undefined;
    if (given !== undefined || setting.default === undefined) return given;
    return setting.schema.parse(setting.default);
  }

  return {
    place,
    errors,
    value,
    isSet: (name) => getText(name) !== undefined,
    values<Table extends SettingTable>(table: Table) {
      const entries = Object.entries(table).map(([name, setting]) => [name, value(name, setting)]);
      return Object.fromEntries(entries) as Values<Table>;
    },
    findUnresolved(table) {
      const waiting = Object.entries(table).filter(([name, one]) => awaitsKeyVault(name, one));
      return waiting.length > 0 ? describeUnresolved(waiting.map(([name]) => name)) : undefined;
    },
  };
}
