import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { readEnvironment } from '../../src/settings/files/environment.ts';
import { folderWith } from './folder.ts';

const read = (files, env = {}) => readEnvironment(folderWith(files), env);

test('the environment beats .env, which beats local.settings.json, and empty is unset', () => {
  const files = {
    'local.settings.json': JSON.stringify({ Values: { A: 'json', B: 'json', C: ' json ', D: '' } }),
    '.env': 'A=dotenv\nB=dotenv\nC=',
  };
  expect(read(files, { A: ' real ', B: ' ', E: undefined })).toEqual({
    A: 'real',
    B: 'dotenv',
    C: 'json',
  });
});

const OAUTH = {
  TWITTER_API_KEY: 'a',
  TWITTER_API_SECRET: 'b',
  TWITTER_ACCESS_TOKEN: 'c',
  TWITTER_ACCESS_SECRET: 'd',
};
const asDotEnv = (values) =>
  Object.entries(values)
    .map(([name, value]) => `${name}=${value}`)
    .join('\n');

test.each([
  [{ TABLES_CONNECTION: 'a' }, { TABLES_CONNECTION__tableServiceUri: 'b' }],
  [{ TABLES_CONNECTION__tableServiceUri: 'a' }, { TABLES_CONNECTION__accountName: 'b' }],
  [{ AzureWebJobsStorage: 'a' }, { AzureWebJobsStorage__accountName: 'b' }],
  [{ EVENTHUB_CONNECTION: 'a' }, { EVENTHUB_CONNECTION__fullyQualifiedNamespace: 'b' }],
  [{ TWITTER_BEARER_TOKEN: 'a' }, OAUTH],
])('of %j and %j, only the form in the higher layer is read', (one, other) => {
  for (const [lower, higher] of [
    [one, other],
    [other, one],
  ]) {
    const localSettings = { 'local.settings.json': JSON.stringify({ Values: lower }) };
    expect(read({ ...localSettings, '.env': asDotEnv(higher) })).toEqual(higher);
    expect(read(localSettings, higher)).toEqual(higher);
    expect(read({ '.env': asDotEnv(lower) }, higher)).toEqual(higher);
  }
});

test('an empty value overrules nothing, nor does another setting, and the OAuth keys may lie in two layers', () => {
  const { TWITTER_API_SECRET, ...inFile } = { ...OAUTH, TABLES_CONNECTION: 'a' };
  const env = { TWITTER_API_SECRET, AzureWebJobsStorage: 'b' };
  const empty = { TWITTER_BEARER_TOKEN: '', TABLES_CONNECTION__accountName: ' ' };
  expect(read({ '.env': asDotEnv(inFile) }, { ...env, ...empty })).toEqual({ ...inFile, ...env });
});

test('local.settings.json may be UTF-16, with comments, trailing commas and values that are not strings', () => {
  const text =
    '\uFEFF{ // mine\r\n"IsEncrypted": false, "Values": { "A": 0, "B": true, "C": null, }, "Host": {} }';
  expect(read({ 'local.settings.json': Buffer.from(text, 'utf16le') })).toEqual({
    A: '0',
    B: 'true',
  });
});

test.each([
  [
    '{ "IsEncrypted": true, "Values": {} }',
    ': its values are encrypted. Run `func settings decrypt`.',
  ],
  ['{ "Values": [] }', ': wrong shape.'],
  ['{ "Values": {\n"A": "hush"\n"B": "hush" } }', ', line 3: not valid JSON (comma expected).'],
  [
    '{ "Values": { "A": "C:\\data" } }',
    ', line 1: not valid JSON (invalid escape character). Write each backslash',
  ],
  ['{ "Values": { "A": "1",\n"A": "2" } }', ', line 2: "A" is given twice.'],
])('refuses local.settings.json of %j', (text, message) => {
  expect(() => read({ 'local.settings.json': text })).toThrow(`local.settings.json${message}`);
});

test.each([
  ['TWITTER_QUERY=#Azure OR #AWS', '#Azure OR #AWS'],
  ['export TWITTER_QUERY = cloud #Azure # my query', 'cloud #Azure'],
  ['TWITTER_QUERY="#Azure OR #AWS" # my query', '#Azure OR #AWS'],
  ['TWITTER_QUERY="Azure Functions" OR "AWS Lambda"', '"Azure Functions" OR "AWS Lambda"'],
  ['TWITTER_QUERY="Azure Functions" #serverless', '"Azure Functions" #serverless'],
  ['TWITTER_QUERY="#Azure OR \\"Azure Functions\\""', '#Azure OR "Azure Functions"'],
  [`TWITTER_QUERY='"Azure Functions"'`, '"Azure Functions"'],
  ['TWITTER_QUERY="#Azure\nOR #AWS"', '#Azure\nOR #AWS'],
  ['TWITTER_QUERY= # none yet', undefined],
  ['# TWITTER_QUERY=#Azure', undefined],
  ['MOODWIRE_DATA=C:\\new\\records', 'C:\\new\\records'],
  ['MOODWIRE_DATA="C:\\new data\\records\\"', 'C:\\new data\\records\\'],
  ['MOODWIRE_DATA=\\\\nas\\C#\\data #shared', '\\\\nas\\C#\\data'],
  ['EVENTHUB_CONSUMER_GROUP=$Default', '$Default'],
  ['TOPIC=old\nTOPIC="new"', 'new'],
])('.env of %j gives %j', (text, value) => {
  expect(Object.values(read({ '.env': text }))).toEqual(value ? [value] : []);
});

test('a folder named .env is passed over', () => {
  const folder = folderWith();
  mkdirSync(join(folder, '.env'));
  expect(readEnvironment(folder, {})).toEqual({});
});
