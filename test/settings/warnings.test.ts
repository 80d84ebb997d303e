import { describe, expect, test } from 'vitest';
import { parseSettings } from '../../src/settings/settings.ts';
import { folderWith } from './folder.ts';

const BEARER = { TWITTER_BEARER_TOKEN: 'hush' };
const BOTH = { ...BEARER, DATA_SOURCE: 'twitter,mastodon' };

const parse = (env, files = {}) => parseSettings(env, { folder: folderWith(files), host: 'cli' });
const followed = ({ subscriptions }) =>
  subscriptions.map(({ topic, source, query, tags }) => `${topic} ${source} ${query ?? tags}`);

describe('the example topic', () => {
  test.each([
    [
      { ...BOTH, MASTODON_TAGS: 'rust' },
      ['rust mastodon rust'],
      /^TWITTER_QUERY is not set, so nothing is read/,
    ],
    [
      { ...BOTH, TWITTER_QUERY: '#rustlang' },
      ['rustlang twitter #rustlang'],
      /^MASTODON_TAGS is not set, so nothing/,
    ],
    [
      { ...BEARER, MASTODON_TAGS: 'rust' },
      ['demo test undefined'],
      /^TWITTER_QUERY is not set, so nothing is read/,
    ],
  ])('does not stand in for another: %j', (env, subscriptions, warning) => {
    const settings = parse(env);
    expect(followed(settings)).toEqual(subscriptions);
    expect(settings.warnings[0]).toMatch(warning);
  });

  test.each([
    [BEARER, ['azure twitter #Azure']],
    [{ DATA_SOURCE: 'mastodon' }, ['azure mastodon azure']],
    [{ ...BOTH, MASTODON_TAGS: 'azure' }, ['azure twitter #Azure', 'azure mastodon azure']],
  ])('applies, and says so, when no other is named: %j', (env, subscriptions) => {
    const settings = parse(env);
    expect(followed(settings)).toEqual(subscriptions);
    expect(settings.warnings).toEqual([expect.stringContaining('follows the example, #Azure')]);
  });

  test('is not read from the only source while the query is for another', () => {
    expect(() => parse({ DATA_SOURCE: 'mastodon', TWITTER_QUERY: '#rustlang' })).toThrow(
      /^MASTODON_TAGS: not set/,
    );
  });
});

test.each([
  [
    { TWITTER_DAILY_POST: '5' },
    /^TWITTER_DAILY_POST is not a setting.*Did you mean TWITTER_DAILY_POSTS\?/,
  ],
  [{ data_source: 'test' }, /Did you mean DATA_SOURCE\?/],
  [{ ALERT_SLAK_URL: 'hush' }, /Did you mean ALERT_SLACK_URL\?/],
  [{ TWITTER_TOKEN: 'hush' }, /^TWITTER_TOKEN is not a setting/],
  [{ BLUESKY_KEYWORDS: 'rust' }, /^BLUESKY_KEYWORDS is not a setting/],
  [{ MASTODON_TAGS: 'rust' }, /^MASTODON_TAGS: no effect.* takes mastodon in DATA_SOURCE\.$/],
  [{ TWITTER_QUERY: 'rust' }, /^TWITTER_QUERY: no effect.* takes credentials\.$/],
  [{ LANGUAGE_KEY: 'hush' }, /^LANGUAGE_KEY: no effect.*LANGUAGE_ENDPOINT/],
  [{ ALERT_WEBHOOK_SECRET: 'hush' }, /^ALERT_WEBHOOK_SECRET: no effect/],
])('%j draws a warning', (env, warning) => {
  const { warnings } = parse(env);
  expect(warnings).toEqual([expect.stringMatching(warning)]);
  expect(warnings.join()).not.toContain('hush');
});

test('a query beside a topics file draws a warning', () => {
  const files = { 'topics.json': '{ "topics": [{ "name": "a", "twitter": "a" }] }' };
  expect(parse({ ...BEARER, TWITTER_QUERY: 'b' }, files).warnings).toEqual([
    expect.stringContaining('topics file'),
  ]);
});

test("a shell's own variables, and azd's, draw none", () => {
  const names =
    'PATH HOME LANGUAGE LANG SHELL TMPDIR TERM AZURE_ENV_NAME EVENTHUB_TIER LANGUAGE_TIER npm_config_cache';
  expect(parse(Object.fromEntries(names.split(' ').map((name) => [name, 'x']))).warnings).toEqual(
    [],
  );
});

test.each(
  [
    ['['.repeat(100_000), /line 1: nested more than 20 deep/],
    ['[}'.repeat(100_000), /line 1: nested more than 20 deep/],
    [`{"topics":[${'{"a":'.repeat(100_000)}`, /nested more than 20 deep/],
    [
      `{"topics":[{${Array.from({ length: 50_000 }, (_, n) => `"k${n}":1`)}}]}`,
      /"k29" and 49,970 more/,
    ],
    [`{"${'k'.repeat(100_000)}":1,"${'k'.repeat(100_000)}":1}`, /is given twice/],
  ].map(([text, message]) => ({ text, message })),
)('a huge topics file gets a short error: $message', ({ text, message }) => {
  expect(() => parse({}, { 'topics.json': text })).toThrow(message);
  expect(() => parse({}, { 'topics.json': text })).toThrow(/^.{1,1000}$/s);
});
