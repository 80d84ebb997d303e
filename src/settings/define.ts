import type { z } from 'zod';
import type { Meter } from '../domain/ports/budget.ts';

/** One setting. Its checks, its row in the docs and its line in the Bicep all follow from this. */
export interface Setting<Value = unknown> {
  /** Its error messages are printed after the setting's name, and must not quote the value. */
  schema: z.ZodType<Value, string>;
  /** Its line in docs/settings.md, in Markdown. */
  doc: string;
  /** As a user would type it. */
  default?: string;
  /** For the docs: what happens when it is unset and has no default. */
  whenUnset?: string;
  /** A deployment keeps it in Key Vault. */
  secret?: boolean;
  /** Its values hold hashtags, so in `.env` a `#` begins a comment only when it stands alone. */
  keepsHash?: boolean;
  /** It describes the one topic that there is without a topics file. */
  replacedByTopicsFile?: boolean;
  /**
   * By default `azd env set` passes it straight to the app.
   * `template`: the Bicep template works out its value. `never`: it has no place in Azure.
   */
  deploy?: 'template' | 'never';
}

/** Settings, by the names of their environment variables. */
export type SettingTable = Record<string, Setting>;

/** The checked values of a table. One with a default is never undefined. */
export type Values<Table extends SettingTable> = {
  [Name in keyof Table]: Table[Name] extends { default: string }
    ? z.output<Table[Name]['schema']>
    : z.output<Table[Name]['schema']> | undefined;
};

/** What a source, a scorer and a channel all declare. */
export interface Plugin<Table extends SettingTable = SettingTable> {
  /** Small letters alone. It is stored in users' tables, so it never changes. */
  name: string;
  /** What people call it. */
  label: string;
  /** Its place in lists, lowest first. Those without one come last. */
  order?: number;
  settings: Table;
  /** For a paid service: what is counted, and which of its settings caps a day's use. */
  meter?: Meter;
}

/** The plugins that a module exports, by `order` and then by name, since loaders list exports in different orders. */
export function listPlugins<P extends Pick<Plugin, 'name' | 'order'>>(
  exported: Record<string, P>,
): P[] {
  const rank = (plugin: P): number => plugin.order ?? Number.MAX_SAFE_INTEGER;
  return Object.values(exported).sort(
    (a, b) => rank(a) - rank(b) || a.name.localeCompare(b.name, 'en'),
  );
}

/** For names that the settings' checks have already accepted. */
export function findPlugin<P extends Pick<Plugin, 'name'>>(plugins: readonly P[], name: string): P {
  const plugin = plugins.find((candidate) => candidate.name === name);
  if (!plugin) throw new Error(`Nothing is registered under the name ${name}.`);
  return plugin;
}
