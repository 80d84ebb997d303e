import { homedir } from 'node:os';
import { join } from 'node:path';
import { TableClient } from '@azure/data-tables';
import { describe, expect, test } from 'vitest';
import { InputError } from '../../src/domain/problem.ts';
import { parseSettings } from '../../src/settings/settings.ts';
import { folderWith } from './folder.ts';

const BEARER = { TWITTER_BEARER_TOKEN: 'hush' };
const OAUTH = {
  TWITTER_API_KEY: 'a',
  TWITTER_API_SECRET: 'b',
  TWITTER_ACCESS_TOKEN: 'c',
  TWITTER_ACCESS_SECRET: 'd',
};
const HUB = 'Endpoint=sb://hub.invalid/;SharedAccessKeyName=app;SharedAccessKey=hush=';
const ACCOUNT = 'AccountName=mine;AccountKey=hush';
const DEMO = [{ source: 'test', topic: 'demo' }];

const parse = (env, files = {}, host = 'cli') =>
  parseSettings(env, { folder: folderWith(files), host });
const topics = (...list) => ({ 'topics.json': JSON.stringify({ topics: list }) });

function faultsOf(...args) {
  try {
    parse(...args);
  } catch (error) {
    expect(error).toBeInstanceOf(InputError);
    expect(error.message).not.toContain('hush');
    return error.message.split('\n');
  }
  return [];
}

test('with no settings, the demo runs on embedded parts', () => {
  const folder = folderWith();
  expect(parseSettings({ DATA_SOURCE: ' ' }, { folder, host: 'cli' })).toEqual({
    alerts: {
      channels: [],
      dashboard: 'http://127.0.0.1:7071',
      timeZone: 'UTC',
      topics: new Map(),
    },
    topics: [],
    subscriptions: DEMO,
    skipped: [],
    warnings: [],
    scorer: { name: 'embedded' },
    schedule: '0 */5 * * * *',
    budgets: expect.arrayContaining([
      expect.objectContaining({ key: 'posts', daily: 1000 }),
      expect.objectContaining({ key: 'records', daily: 5000 }),
    ]),
    tables: { folder: join(folder, '.moodwire') },
  });
});

test('budgets may be 0', () => {
  const settings = parse({ TWITTER_DAILY_POSTS: '0', LANGUAGE_DAILY_RECORDS: '0' });
  const daily = Object.fromEntries(settings.budgets.map(({ key, daily }) => [key, daily]));
  expect(daily).toMatchObject({ posts: 0, records: 0 });
});

describe('X', () => {
  test('a token is enough, and beats the OAuth keys', () => {
    const api = { url: 'https://api.x.com', credentials: { bearerToken: 'hush' } };
    expect(parse({ ...BEARER, ...OAUTH }).subscriptions).toEqual([
      {
        source: 'twitter',
        topic: 'azure',
        query: '#Azure',
        language: 'en',
        exclude: [],
        lookbackHours: 24,
        sampling: 'auto',
        api,
      },
    ]);
  });

  test('any white space in a query becomes a space', () => {
    expect(parse({ ...BEARER, TWITTER_QUERY: 'a\u00a0OR\n b' }).subscriptions[0].query).toBe(
      'a OR b',
    );
  });

  test('every part can be set', () => {
    const env = {
      TOPIC: 'cats',
      TWITTER_QUERY: 'cat',
      TWITTER_LANGUAGE: 'Any',
      TWITTER_LOOKBACK_HOURS: '167',
    };
    const credentials = { apiKey: 'a', apiSecret: 'b', accessToken: 'c', accessSecret: 'd' };
    expect(
      parse({ ...OAUTH, ...env, TWITTER_API_URL: 'http://[::1]:80/x/' }).subscriptions,
    ).toEqual([
      {
        source: 'twitter',
        topic: 'cats',
        query: 'cat',
        exclude: [],
        lookbackHours: 167,
        sampling: 'auto',
        api: { url: 'http://[::1]/x', credentials },
      },
    ]);
  });

  test.each([
    ['#Azure OR #AWS', 'azure'],
    ['("Azure Functions" OR lambda)', 'azure-functions'],
    ['-spam -"free money" has:links #Café', 'cafe'],
    ['from:NASA_JPL', 'nasa-jpl'],
    ['covid-19', 'covid-19'],
    ['#日本', 'main'],
    ['#demo', 'main'],
  ])('the query %s names the topic %s', (query, topic) => {
    expect(parse({ ...BEARER, TWITTER_QUERY: query }).subscriptions[0].topic).toBe(topic);
  });
});

describe('the topics file', () => {
  const files = topics(
    { name: 'azure', twitter: '#Azure', mastodon: ['azure'] },
    { name: 'aws', language: 'any', twitter: '#AWS' },
    { name: 'toots', mastodon: ['#fediverse'] },
  );

  test('replaces the topic, query and language settings', () => {
    const { subscriptions } = parse(
      { ...BEARER, TOPIC: 'other', TWITTER_QUERY: 'other', TWITTER_LANGUAGE: 'fr' },
      files,
    );
    expect(
      subscriptions.map(({ topic, query, tags, language }) => [
        topic,
        query ?? tags.length,
        language,
      ]),
    ).toEqual([
      ['azure', '#Azure', 'en'],
      ['azure', 1, 'en'],
      ['aws', '#AWS', undefined],
      ['toots', 1, 'en'],
    ]);
  });

  test('has its sources skipped for the demo when they lack credentials', () => {
    const skipped = ['azure', 'aws'].map((topic) => ({ topic, source: 'twitter' }));
    expect(parse({ DATA_SOURCE: 'twitter' }, files)).toMatchObject({
      subscriptions: DEMO,
      skipped,
    });
  });

  test('gives way to DATA_SOURCE=test', () => {
    expect(parse({ ...BEARER, DATA_SOURCE: 'Test', TOPIC: 'mine' }, files)).toMatchObject({
      subscriptions: DEMO,
      skipped: [],
    });
  });

  const good = { name: 'a', twitter: 'a' };
  test.each([
    [{ 'topics.json': '{\n"topics": [\n{ name: "a" }]}' }, ', line 3: not valid JSON'],
    [{ 'topics.json': '' }, ': not an object'],
    [{ 'topics.json': '{}' }, ': no list of "topics"'],
    [topics(), ': no topics'],
    [topics(...Array(101).fill(good)), ': more than 100 topics'],
    [topics(good, good), ', topic 2 (a): an earlier topic has this name'],
    [topics({ ...good, name: 'My Topic' }), ', topic 1, "name": not a valid name'],
    [topics({ ...good, name: 'demo' }), ', topic 1, "name": "demo" is kept for made-up posts'],
    [topics({ twitter: 'a' }), ', topic 1, "name": missing'],
    [topics({ ...good, lang: 'fr' }), ', topic 1 (a): unknown key "lang"'],
    [topics({ ...good, language: 'French' }), ', topic 1 (a), "language": not a language code'],
    [topics({ ...good, mastodon: 'azure' }), ', topic 1 (a), "mastodon": not a list'],
    [topics({ name: 'a' }), ', topic 1 (a): has no source'],
  ])('is refused, case %#', (files, message) => {
    expect(faultsOf({}, files)[0]).toContain(`topics.json${message}`);
  });
});

describe('TEST_TEXTS', () => {
  const env = { TEST_TEXTS: 'mine.txt' };

  test('holds a text a line', () => {
    expect(parse(env, { 'mine.txt': ' good \r\n\r\n#bad\ngood' }).subscriptions[0].texts).toEqual([
      'good',
      '#bad',
      'good',
    ]);
  });

  test.each([
    ['\n \n', ': no texts'],
    [`ok\n\n${'x'.repeat(32_769)}`, ', line 3: over 32768 characters'],
    ['x\n'.repeat(10_001), ': more than 10000 texts'],
  ])('is refused, case %#', (text, message) => {
    expect(faultsOf(env, { 'mine.txt': text })).toEqual([
      expect.stringContaining(`TEST_TEXTS (mine.txt)${message}`),
    ]);
  });
});

test.each([
  ['*/10  * * * *', '*/10 * * * *'],
  ['0 0/5 * * * *', '0 0-59/5 * * * *'],
  ['0 30 9 * Jan,July Monday-FRI', '0 30 9 * Jan,Jul Mon-FRI'],
  ['0 0 0 29 2 *', '0 0 0 29 2 *'],
])('the schedule %s is taken as %s', (typed, schedule) => {
  expect(parse({ POLL_SCHEDULE: typed }).schedule).toBe(schedule);
});

test.each([
  [
    { EVENTHUB_CONNECTION: HUB },
    { connection: { connectionString: HUB }, name: 'posts', tailGroup: '$Default' },
  ],
  [{ EVENTHUB_CONNECTION: `${HUB};EntityPath=own`, EVENTHUB_NAME: 'other' }, { name: 'own' }],
  [
    { EVENTHUB_CONNECTION: HUB, EVENTHUB_CONSUMER_GROUP: 'app' },
    { consumerGroup: 'app', tailGroup: 'app' },
  ],
  [
    {
      EVENTHUB_CONNECTION__fullyQualifiedNamespace: 'https://hub.invalid:443/',
      EVENTHUB_TAIL_GROUP: 'tail',
    },
    { connection: { namespace: 'hub.invalid' }, consumerGroup: '$Default', tailGroup: 'tail' },
  ],
])('the hub, case %#', (env, hub) => {
  expect(parse(env).hub).toMatchObject(hub);
});

test.each([
  [{}, { name: 'azure', endpoint: 'https://ai.invalid' }],
  [{ LANGUAGE_KEY: 'hush' }, { name: 'azure', endpoint: 'https://ai.invalid', key: 'hush' }],
  [{ SCORER: 'embedded' }, { name: 'embedded' }],
])('a Language endpoint with %j', (env, language) => {
  expect(parse({ LANGUAGE_ENDPOINT: 'https://ai.invalid/', ...env }).scorer).toEqual(language);
});

describe('tables', () => {
  const DEVELOPMENT = 'UseDevelopmentStorage=true';

  test.each([
    [
      'cli',
      { AzureWebJobsStorage: DEVELOPMENT, MOODWIRE_DATA: '~/moods' },
      { folder: join(homedir(), 'moods') },
    ],
    ['cli', { TABLES_CONNECTION: DEVELOPMENT }, { connectionString: DEVELOPMENT }],
    ['functions', { AzureWebJobsStorage: DEVELOPMENT }, { connectionString: DEVELOPMENT }],
    [
      'functions',
      { AzureWebJobsStorage__tableServiceUri: 'https://t.invalid/' },
      { url: 'https://t.invalid' },
    ],
    [
      'functions',
      { AzureWebJobsStorage__accountName: 'mine' },
      { url: 'https://mine.table.core.windows.net' },
    ],
    [
      'functions',
      { AzureWebJobsStorage: DEVELOPMENT, TABLES_CONNECTION__tableServiceUri: 'https://t.invalid' },
      { url: 'https://t.invalid' },
    ],
  ])('under %s, from %j', (host, env, tables) => {
    expect(parse(env, {}, host).tables).toEqual(tables);
  });

  test.each([
    [ACCOUNT, 'https://mine.table.core.windows.net'],
    [`${ACCOUNT};TableEndpoint=http://127.0.0.1:1/mine;`, 'http://127.0.0.1:1/mine'],
    [
      'TableEndpoint=https://mine.table.invalid;SharedAccessSignature=sv=1&sig=hush',
      'https://mine.table.invalid',
    ],
  ])('the SDK can read what is made of %s', (typed, url) => {
    const { connectionString } = parse({ TABLES_CONNECTION: typed }).tables;
    expect(TableClient.fromConnectionString(connectionString, 'results').url).toContain(url);
  });

  test('a Functions host must have some storage', () => {
    expect(faultsOf({}, {}, 'functions')).toEqual([expect.stringContaining('AzureWebJobsStorage')]);
  });
});

describe('faults', () => {
  test.each([
    ['DATA_SOURCE', 'hush', 'Use twitter, mastodon'],
    ['TOPIC', 'My Topic', 'not a valid name'],
    ['TWITTER_BEARER_TOKEN', 'Bearer hush', 'holds a space'],
    ['TWITTER_QUERY', 'a\u001b[0m', 'control character'],
    ['TWITTER_LANGUAGE', 'english', 'not a language code'],
    ['TWITTER_LOOKBACK_HOURS', '168', '0 to 167'],
    ['TWITTER_DAILY_POSTS', '1,000', 'not a whole number'],
    ['LANGUAGE_DAILY_RECORDS', '-1', 'not a whole number'],
    ['TWITTER_API_URL', 'http://127.0.0.1.invalid', 'loopback'],
    ['TWITTER_API_URL', 'https://me:hush@proxy.invalid', 'address alone'],
    ['LANGUAGE_ENDPOINT', 'hush', 'not a web address'],
    ['SCORER', 'best', 'Use .*azure.*embedded'],
    ['MOODWIRE_TOPICS', 'none.json', 'there is no file'],
    ...[
      'often',
      '@daily',
      '00:05:00',
      '0 0 0 L * *',
      '0 0 0 ? * *',
      '0 0 0 * * 1#2',
      '0 0 0 * * 7',
      '0 0 0 * * * 2030',
    ].map((typed) => ['POLL_SCHEDULE', typed, 'not a schedule']),
    ['POLL_SCHEDULE', '0 */0 * * * *', 'out of bounds'],
    ['POLL_SCHEDULE', '0 0 0 30 2 *', 'never fires'],
    ['EVENTHUB_CONNECTION', 'hush', 'not a connection string'],
    [
      'EVENTHUB_CONNECTION',
      'Endpoint=sb://hub.invalid;SharedAccessKey=hush',
      'SharedAccessKeyName',
    ],
    ['EVENTHUB_CONNECTION', `${HUB};UseDevelopmentEmulator=true`, 'loopback'],
    ['EVENTHUB_CONNECTION__fullyQualifiedNamespace', HUB, 'not a full host name'],
    ['TABLES_CONNECTION', 'https://t.invalid?sig=hush', 'not a connection string'],
    ['TABLES_CONNECTION', 'AccountKey=hush', 'needs AccountName'],
    ['TABLES_CONNECTION', 'AccountName=mine;AccountKey=<hush>', 'base64'],
    ['TABLES_CONNECTION', `DefaultEndpointsProtocol=http;${ACCOUNT}`, 'loopback'],
    ['TABLES_CONNECTION', `${ACCOUNT};tableendpoint=http://t.invalid`, 'loopback'],
    [
      'TABLES_CONNECTION',
      `TableEndpoint=http://t.invalid;${ACCOUNT};tableendpoint=https://t.invalid`,
      'not a conn',
    ],
  ])('%s=%s', (name, value, words) => {
    expect(faultsOf({ ...BEARER, [name]: value })).toEqual([
      expect.stringMatching(`^${name}.*${words}`),
    ]);
  });

  test.each([
    [{ DATA_SOURCE: 'twitter' }, 'DATA_SOURCE: twitter needs credentials'],
    [
      { ...OAUTH, DATA_SOURCE: 'twitter', TWITTER_ACCESS_SECRET: '' },
      'TWITTER_ACCESS_SECRET: not set',
    ],
    [{ SCORER: 'azure' }, 'LANGUAGE_ENDPOINT: SCORER=azure needs it'],
    [{ TEST_TEXTS: 'none.txt' }, 'TEST_TEXTS (none.txt): there is no file'],
  ])('%j lacks something', (env, message) => {
    expect(faultsOf(env)).toEqual([expect.stringContaining(message)]);
  });

  test('are all reported at once', () => {
    const faults = faultsOf(
      { DATA_SOURCE: 'x', POLL_SCHEDULE: 'x', SCORER: 'x' },
      topics({ name: 'a' }, { name: 'b' }),
    );
    expect(faults.map((line) => line.split(':')[0])).toEqual([
      'topics.json, topic 1 (a)',
      'topics.json, topic 2 (b)',
      'DATA_SOURCE',
      'POLL_SCHEDULE',
      'SCORER',
    ]);
  });
});
