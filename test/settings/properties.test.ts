import { Cron } from 'croner';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { TOPIC_NAME } from '../../src/domain/post.ts';
import { InputError } from '../../src/domain/problem.ts';
import { parseDotEnv } from '../../src/settings/files/dot-env.ts';
import { parseJson } from '../../src/settings/files/json.ts';
import { nameFromQuery } from '../../src/settings/query.ts';
import { schedule } from '../../src/settings/schedule.ts';
import { parseSettings } from '../../src/settings/settings.ts';
import { parseTopics } from '../../src/settings/topics-file.ts';
import { folderWith } from './folder.ts';

const holds = (arbitrary, check) =>
  fc.assert(fc.property(arbitrary, check), { seed: 1, numRuns: 300 });

const joined = (parts, separator, size) =>
  fc.array(parts, size).map((list) => list.join(separator));

function faultOf(parse) {
  try {
    parse();
    return '';
  } catch (error) {
    expect(error).toBeInstanceOf(InputError);
    return error.message;
  }
}

test('an unquoted query comes out of .env as it was typed', () => {
  const term = fc.stringMatching(/^([#@$-]?[a-z]{1,8}|OR|"[a-z]{1,5} #?[a-z]{1,5}")$/);
  holds(joined(term, ' ', { minLength: 2 }), (query) => {
    expect(parseDotEnv(`A=1\nTWITTER_QUERY=${query} # note\nB=2`)).toEqual({
      A: '1',
      TWITTER_QUERY: query,
      B: '2',
    });
  });
});

test('a Windows path comes out of .env as it was typed, in any quotes', () => {
  const path = joined(fc.stringMatching(/^[nrt][a-z#]{0,5}$/), '\\', { minLength: 1 }).map(
    (rest) => `C:\\${rest}`,
  );
  holds(fc.tuple(path, fc.constantFrom('', '"', "'")), ([path, quote]) => {
    expect(parseDotEnv(`P=${quote}${path}${quote}`)).toEqual({ P: path });
  });
});

test('plain JSON reads as JSON.parse reads it', () => {
  holds(fc.json(), (text) => {
    expect(JSON.stringify(parseJson(text, 'file'))).toBe(JSON.stringify(JSON.parse(text)));
  });
});

test('any topics file is read, or refused by name', () => {
  const topic = fc.dictionary(
    fc.constantFrom('name', 'language', 'twitter', 'mastodon', 'other'),
    fc.jsonValue(),
  );
  const file = fc.array(topic).map((topics) => JSON.stringify({ topics }));
  holds(fc.oneof(file, fc.json(), fc.string()), (text) => {
    expect(faultOf(() => parseTopics(text, 'topics.json'))).toMatch(/^(topics\.json|$)/);
  });
});

test('a name made from a query is a valid name', () => {
  holds(fc.oneof(fc.string({ size: 'medium' }), fc.string({ unit: 'grapheme' })), (query) => {
    expect(nameFromQuery(query) ?? 'main').toMatch(TOPIC_NAME);
  });
});

test('a schedule that is accepted fires', () => {
  const field = fc.constantFrom(
    '*',
    '*',
    '*',
    '1',
    '0',
    '*/2',
    '1/3',
    '2-5',
    '1,4',
    '31',
    'Monday',
    'feb',
    'L',
  );
  holds(joined(field, ' ', { minLength: 5, maxLength: 6 }), (typed) => {
    const { data } = schedule.safeParse(typed);
    if (data) expect(new Cron(data, { domAndDow: true }).nextRun()).toBeInstanceOf(Date);
  });
});

test('no fault quotes a value, whichever setting a secret was pasted into', () => {
  const folder = folderWith();
  const name = fc.constantFrom(
    ...[
      'DATA_SOURCE',
      'TOPIC',
      'POLL_SCHEDULE',
      'SCORER',
      'LANGUAGE_ENDPOINT',
      'LANGUAGE_KEY',
      'TABLES_CONNECTION',
    ],
    ...[
      'TWITTER_BEARER_TOKEN',
      'TWITTER_API_KEY',
      'TWITTER_API_URL',
      'TWITTER_DAILY_POSTS',
      'EVENTHUB_CONNECTION',
    ],
  );
  const start = fc.constantFrom(
    '',
    'http://',
    'Endpoint=sb://',
    'AccountName=a;AccountKey=',
    '* * * * ',
  );
  const value = fc.tuple(start, fc.string()).map(([start, rest]) => `${start}hush${rest}`);
  holds(fc.dictionary(name, value), (env) => {
    expect(faultOf(() => parseSettings(env, { folder, host: 'cli' }))).not.toContain('hush');
  });
});
