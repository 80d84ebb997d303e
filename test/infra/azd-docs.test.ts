import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { listFiles } from '../../scripts/stamp.mjs';
import { describeUnresolved } from '../../src/settings/key-vault.ts';

const readText = (file) => readFileSync(file, 'utf8');
const guide = readText('docs/deploy.md');

/** The value of each `azd env set NAME VALUE` and `azd env set NAME=VALUE`, less the shell's quotes. */
function findValues(text) {
  const commands = text.matchAll(/azd env set \w+[ =](?:'([^']*)'|"((?:\\.|[^"\\])*)"|([^\s`]+))/g);
  return [...commands].map(
    ([, singleQuoted, doubleQuoted, bare]) => singleQuoted ?? doubleQuoted ?? bare,
  );
}

// azd's parser takes a final quote for its own, and a final backslash for the escape of its own.
const breaksAzd = (value) => /["\\]$/.test(value);

test.each([`azd env set A 'b "c d"'`, 'azd env set A "b \\"c d\\""', `azd env set A='C:\\b\\'`])(
  'the rule catches %s',
  (command) => {
    expect(findValues(command).map(breaksAzd)).toEqual([true]);
  },
);

test('azd can read back every value that the docs and messages tell a user to set', () => {
  const files = ['README.md', ...listFiles('docs'), ...listFiles('src')].filter((file) =>
    /\.(md|tsx?)$/.test(file),
  );
  const values = files.map(readText).flatMap(findValues);
  expect(values).toContain('(#Azure OR "Azure Functions")');
  expect(values.filter(breaksAzd)).toEqual([]);
});

test('the cure for an unresolved reference refreshes it, as the guide does', () => {
  const [, command] = /`(az rest .*)`/.exec(describeUnresolved(['A']).cure);
  expect(command).toContain('/config/configreferences/appsettings/refresh?api-version=2022-03-01');
  expect(guide).toContain(command);
});

test('the guide asks azd only for outputs of the template, and prints the key without quotes', () => {
  const template = readText('infra/main.bicep');
  const names = [...guide.matchAll(/azd env get-value (\w+)/g)].map(([, name]) => name);
  expect(names.filter((name) => !template.includes(`output ${name} `))).toEqual([]);
  expect(guide).toMatch(/az functionapp keys list .* -o tsv\n/);
});
