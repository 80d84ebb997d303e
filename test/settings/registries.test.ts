import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { generateFiles } from '../../scripts/generated.ts';
import { CHANNELS } from '../../src/channels/registry.ts';
import { SCORERS } from '../../src/scorers/registry.ts';
import { ALL_SETTINGS, PLUGINS } from '../../src/settings/catalogue.ts';
import { listPlugins } from '../../src/settings/define.ts';
import { SOURCE_NAMES, SOURCES } from '../../src/sources/registry.ts';

test.each(Object.entries(generateFiles()))(
  '%s is up to date (`npm run generate`)',
  (path, text) => {
    expect(readFileSync(path, 'utf8')).toBe(text);
  },
);

test.each([
  ['sources', SOURCE_NAMES],
  ['scorers', SCORERS.map(({ name }) => name)],
  ['channels', CHANNELS.map(({ name }) => name)],
])('%s have distinct names, in small letters alone, as the keys of rows need', (_, names) => {
  expect(names.filter((name) => !/^[a-z]+$/.test(name))).toEqual([]);
  expect(names).toEqual([...new Set(names)]);
});

test('plugins are listed alike wherever their lines stand in all.ts', () => {
  const exported = { c: { name: 'c' }, z: { name: 'z', order: 1 }, a: { name: 'a' } };
  expect(listPlugins(exported).map(({ name }) => name)).toEqual(['z', 'a', 'c']);
});

test('a plugin declares the settings that it names', () => {
  const named = [
    ...SOURCES.map((plugin) => [plugin, plugin.singleTopic.setting]),
    ...CHANNELS.map((plugin) => [plugin, plugin.enabledBy]),
  ];
  for (const [plugin, name] of named) expect(plugin.settings).toHaveProperty(name);
});

test('a budget has a default, so that nothing paid is ever without a limit', () => {
  const paid = PLUGINS.filter(({ meter }) => meter);
  expect(paid.length).toBeGreaterThan(0);
  for (const { meter, settings } of paid) expect(settings[meter.setting].default).toMatch(/^\d+$/);
});

test('every default passes its own check', () => {
  const refused = Object.entries(ALL_SETTINGS).filter(
    ([, setting]) => setting.default && !setting.schema.safeParse(setting.default).success,
  );
  expect(refused).toEqual([]);
});
