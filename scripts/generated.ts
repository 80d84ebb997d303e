// The parts of the docs, the Bicep and the JSON Schema that follow from the code.
import { readFileSync } from 'node:fs';
import { z } from 'zod';
import { ALL_SETTINGS, SETTINGS_BY_SECTION } from '../src/settings/catalogue.ts';
import type { SettingTable } from '../src/settings/define.ts';
import { buildFileSchema, topicSchema } from '../src/settings/topics-schema.ts';
import { formatCommands, formatExitCodes } from './docs/commands.ts';
import { asCode, formatTable } from './docs/markdown.ts';

/** What each file should hold, by its path. */
export function generateFiles(): Record<string, string> {
  return {
    'docs/commands.md': fillSections('docs/commands.md', {
      'exit-codes': formatExitCodes(),
      commands: formatCommands(),
    }),
    'docs/settings.md': generateSettingsPage(),
    'infra/main.bicepparam': generateParameters(readFileSync('infra/main.bicepparam', 'utf8')),
    'topics.schema.json': generateTopicsSchema(),
  };
}

function generateSettingsPage(): string {
  const sections: Record<string, string[]> = { 'topic-keys': formatKeys() };
  for (const [section, settings] of Object.entries(SETTINGS_BY_SECTION))
    sections[section] = formatSettings(settings);
  return fillSections('docs/settings.md', sections);
}

/** The page, with each section's lines between that section's markers. */
function fillSections(path: string, sections: Record<string, string[]>): string {
  let text = readFileSync(path, 'utf8');
  for (const [section, lines] of Object.entries(sections))
    text = replaceBetween(text, `<!-- generated: ${section} -->`, '<!-- end -->', [
      '',
      ...lines,
      '',
    ]);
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
  return `${JSON.stringify({ title: "Moodwire's topics", ...schema }, dropLinks, 2)}\n`;
}

/** An editor shows a description as plain text, far from the pages that it links to. */
const dropLinks = (key: string, value: unknown): unknown =>
  key === 'description' && typeof value === 'string'
    ? value.replace(/\[([^\]]+)\]\([^)]+\)/g, '$1')
    : value;

/** Replaces the lines between two marker lines. */
function replaceBetween(text: string, start: string, end: string, lines: string[]): string {
  const all = text.split('\n');
  const first = all.indexOf(start);
  const last = all.indexOf(end, first);
  if (first < 0 || last < 0) throw new Error(`The lines "${start}" and "${end}" are missing.`);
  return all.toSpliced(first + 1, last - first - 1, ...lines).join('\n');
}
