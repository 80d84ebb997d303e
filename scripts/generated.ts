// The parts of the docs, the Bicep and the JSON Schema that follow from the registries.
import { readFileSync } from 'node:fs';
import { z } from 'zod';
import { ALL_SETTINGS, SETTINGS_BY_SECTION } from '../src/settings/catalogue.ts';
import type { SettingTable } from '../src/settings/define.ts';
import { buildFileSchema, topicSchema } from '../src/settings/topics-schema.ts';

/** What each file should hold, by its path. */
export function generateFiles(): Record<string, string> {
  return {
    'docs/settings.md': generateSettingsPage(readFileSync('docs/settings.md', 'utf8')),
    'infra/main.bicepparam': generateParameters(readFileSync('infra/main.bicepparam', 'utf8')),
    'topics.schema.json': generateTopicsSchema(),
  };
}

function generateSettingsPage(page: string): string {
  const tables = Object.entries(SETTINGS_BY_SECTION).map(([section, settings]) => ({
    section,
    lines: formatSettings(settings),
  }));
  let text = page;
  for (const { section, lines } of [...tables, { section: 'topic-keys', lines: formatKeys() }]) {
    text = replaceBetween(text, `<!-- generated: ${section} -->`, '<!-- end -->', [
      '',
      ...lines,
      '',
    ]);
  }
  return text;
}

function formatSettings(settings: SettingTable): string[] {
  const rows = Object.entries(settings).map(([name, setting]) => {
    const fallback = setting.default === undefined ? setting.whenUnset : asCode(setting.default);
    return [asCode(name), fallback ?? '', setting.doc];
  });
  return formatTable(['Setting', 'Default', 'Meaning'], rows);
}

function formatKeys(): string[] {
  const { properties = {} } = z.toJSONSchema(topicSchema, { io: 'input' });
  const rows = Object.entries(properties).map(([key, property]) => {
    const { default: fallback, description = '' } = property as z.core.JSONSchema.JSONSchema;
    return [asCode(key), fallback === undefined ? '' : asCode(String(fallback)), description];
  });
  return formatTable(['Key', 'Default', 'Meaning'], rows);
}

const asCode = (text: string): string => `\`${text}\``;

function formatTable(titles: string[], rows: string[][]): string[] {
  const formatRow = (cells: string[]): string => `| ${cells.join(' | ')} |`.replaceAll('  ', ' ');
  return [formatRow(titles), `|${'---|'.repeat(titles.length)}`, ...rows.map(formatRow)];
}

function generateParameters(parameters: string): string {
  const passedOn = Object.entries(ALL_SETTINGS).filter(([, setting]) => !setting.deploy);
  const listLines = (secret: boolean): string[] =>
    passedOn
      .filter(([, setting]) => Boolean(setting.secret) === secret)
      .map(([name]) => `  ${name}: readEnvironmentVariable('${name}', '')`);
  const withPlain = replaceBetween(parameters, 'var plain = {', '}', listLines(false));
  return replaceBetween(withPlain, 'var secret = {', '}', listLines(true));
}

function generateTopicsSchema(): string {
  const schema = z.toJSONSchema(buildFileSchema(topicSchema), { io: 'input', target: 'draft-7' });
  return `${JSON.stringify({ title: "Moodwire's topics", ...schema }, null, 2)}\n`;
}

/** Replaces the lines between two marker lines. */
function replaceBetween(text: string, start: string, end: string, lines: string[]): string {
  const all = text.split('\n');
  const first = all.indexOf(start);
  const last = all.indexOf(end, first);
  if (first < 0 || last < 0) throw new Error(`The lines "${start}" and "${end}" are missing.`);
  return all.toSpliced(first + 1, last - first - 1, ...lines).join('\n');
}
