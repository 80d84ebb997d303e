import fc from 'fast-check';
import { expect, test } from 'vitest';
import { TOPIC_NAME } from '../../src/domain/post.ts';
import { InputError } from '../../src/domain/problem.ts';
import { parseDotEnv } from '../../src/settings/files/dot-env.ts';
import { parseJson } from '../../src/settings/files/json.ts';
import { nextRun, schedule } from '../../src/settings/schedule.ts';
import { parseSettings } from '../../src/settings/settings.ts';
import { parseTopics } from '../../src/settings/topics-file.ts';
import { nameFromQuery } from '../../src/sources/twitter/query-setting.ts';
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

test('a query with a word in it gives a valid name, whatever follows the word', () => {
  const word = fc.stringMatching(/^[a-z0-9]{1,60}$/);
  const rest = fc.oneof(fc.string({ size: 'medium' }), fc.string({ unit: 'grapheme' }));
  holds(fc.tuple(word, rest), ([word, rest]) => {
    expect(nameFromQuery(`#${word} ${rest}`)).toBe(word.slice(0, 40));
    expect(nameFromQuery(`"${rest.replace(/["-]/g, '')} ${word}"`)).toMatch(TOPIC_NAME);
  });
});

test('a schedule fires when its fields say, and is refused if that is never', () => {
  // Each field as it is typed, and the values that this means.
  const field = (...choices) => fc.constantFrom(['*', () => true], ...choices);
  const only = (typed, ...values) => [typed, (value) => values.includes(value)];
  const fields = fc.tuple(
    field(only('0', 0), only('7/20', 7, 27, 47)),
    field(only('5,40', 5, 40), only('*/30', 0, 30)),
    field(only('2-4', 2, 3, 4), only('23', 23)),
    field(only('1', 1), only('31', 31), only('10/10', 10, 20, 30)),
    field(only('feb', 2), only('April-may', 4, 5), only('12', 12)),
    field(only('Monday', 1), only('0,6', 0, 6)),
  );
  const start = Date.UTC(2027, 0, 1);
  const upTo = (count) => Array.from({ length: count }, (_, n) => n);
  // Dates and weekdays repeat every 28 years.
  const days = upTo(28 * 366).map((day) => new Date(Date.UTC(2027, 0, 1 + day)));

  holds(fields, (fields) => {
    const [isSecond, isMinute, isHour, isDay, isMonth, isWeekday] = fields.map(([, is]) => is);
    const day = days.find(
      (date) =>
        isDay(date.getUTCDate()) && isMonth(date.getUTCMonth() + 1) && isWeekday(date.getUTCDay()),
    );
    const { data, error } = schedule.safeParse(fields.map(([typed]) => typed).join(' '));
    if (!day) return void expect(error.message).toContain('never fires');

    const time = [upTo(24).find(isHour), upTo(60).find(isMinute), upTo(60).find(isSecond)];
    expect(nextRun(data, start - 1)).toBe(new Date(day).setUTCHours(...time));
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
