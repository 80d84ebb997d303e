import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { freshTables } from '../support/azurite.ts';
import { jsonLinesOf, workspace } from '../support/cli.ts';
import { startLanguage } from '../support/language-server.ts';
import { closing } from '../support/parts.ts';
import { firstIdAt } from '../support/x-posts.ts';

async function paying(files, settings = {}) {
  const language = await closing(startLanguage());
  const paid = {
    LANGUAGE_ENDPOINT: language.url,
    LANGUAGE_KEY: language.key,
    TABLES_CONNECTION: await freshTables(),
  };
  const user = await closing(workspace({ ...paid, ...settings }, files));
  return {
    user,
    language,
    load: (file, ...flags) => user.run(['import', file, '--topic', 'mine', ...flags]),
  };
}

test('`score` gives one result for each record of standard input, in order', async () => {
  const user = await closing(workspace());
  const records = [
    { text: 'I love this, it is wonderful' },
    { text: '' },
    { text: 'Dit is goed', lang: 'nl' },
  ];
  const input = `${records.map((record) => JSON.stringify(record)).join('\n')}\n{broken\n`;
  const { stdout, status } = await user.run(['score', '-', '--format', 'jsonl'], {}, input);
  expect(status).toBe(0);
  expect(jsonLinesOf(stdout)).toMatchObject([
    { line: 1, sentiment: 'positive', scorer: 'embedded', language: 'en' },
    { line: 2, status: 'unscored' },
    { line: 3, status: 'unscored', language: 'nl' },
    { line: 4, reason: 'It is not valid JSON.' },
  ]);
});

test('`import` shows the cost and needs a yes, and a second import adds and costs nothing', async () => {
  const { user, language, load } = await paying({
    'a.csv': 'text,lang\nGood,en\nGood,en\nRT @a: Good,en\nBad,en\n',
  });
  expect(await load('a.csv')).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/3 text records.*\n.*--yes/),
  });
  expect(language.counters.requests).toBe(0);

  expect((await load('a.csv', '--yes')).stdout).toMatch(
    /^4 rows read: 3 stored, 0 already there, 1 skipped.\n.*line 4: It is a retweet/,
  );
  writeFileSync(
    join(user.folder, 'b.tsv'),
    '\ufeffText\tLang\r\nGood\ten\r\nGood\ten\r\nBad\ten\r\n',
  );
  expect((await load('b.tsv')).stdout).toContain('0 stored, 3 already there');
  writeFileSync(join(user.folder, 'c.csv'), 'text,lang\nNew,en\nGood,en\nGood,en\nBad,en');
  expect((await load('c.csv', '--yes')).stdout).toContain('1 stored, 3 already there');
  expect([(await user.results()).length, language.counters.records]).toEqual([4, 3]);
});

test('ids that a spreadsheet rounded merge no posts, and the budget holds', async () => {
  const ids = ['5.70306E+17', '5.70306E+17', '570306133677760000', '570306133677760000', '7'];
  const rows = ids.map((id, n) => `${id};24/02/2015 11:35;Good ${n};en`);
  const file = [
    'id;date;text;lang',
    ...rows,
    rows[4],
    '8;someday;Good;en',
    '9;2962-01-01;Good;en',
  ].join('\n');
  const { user, language, load } = await paying({ 'a.csv': file }, { LANGUAGE_DAILY_RECORDS: '3' });
  expect((await load('a.csv', '--yes')).stdout).toMatch(
    /5 stored \(2 unscored\), 1 already there, 2 skipped.\n.*line 8: Its date/,
  );
  expect((await load('a.csv')).stdout).toContain('0 stored, 6 already there');
  // An id that kept 15 digits still holds its post's time, eight hours after the file's local one.
  expect(await user.results()).toMatchObject([
    ...Array(2).fill({ source: 'import', createdAt: '2015-02-24T19:35:00.000Z' }),
    ...Array(3).fill({ source: 'import', createdAt: '2015-02-24T11:35:00.000Z' }),
  ]);
  expect(language.counters.records).toBe(3);
});

test("an archive's post gets the keys of a polled one, and a faulty file stores nothing", async () => {
  const id = String(firstIdAt(Date.parse('2026-03-06T13:02:05.123Z')));
  const tweet = {
    id_str: id,
    full_text: 'Good',
    lang: 'en',
    created_at: 'Fri Mar 06 13:02:05 +0000 2026',
  };
  const { user, load } = await paying({
    'tweets.js': `window.YTD.tweets.part0 = ${JSON.stringify([{ tweet }])}`,
    'dates.csv': 'date,text\n2026-01-01,Good\n01/02/2026,Good',
  });
  expect(await load('dates.csv', '--yes')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('--date-order'),
  });
  await load('tweets.js', '--yes');
  expect(await user.results()).toMatchObject([
    { source: 'twitter', postId: id, version: id, createdAt: '2026-03-06T13:02:05.123Z' },
  ]);
});

test('a dry run stores and spends nothing, and a file of skipped rows fails', async () => {
  const { user, language, load } = await paying({
    'a.csv': 'when,words\n2026-03-06 14:00,A good and quick kettle',
    'b.csv': 'text,date\nGood,someday',
  });
  const { stdout, status } = await load(
    'a.csv',
    '--dry-run',
    '--yes',
    '--timezone',
    'Europe/Berlin',
  );
  expect(status).toBe(0);
  expect(stdout).toMatch(/text from "words", date from "when".*2026-03-06T13:00.*quick kettle/s);
  expect(await load('b.csv', '--yes')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('Every row was skipped. Line 2: Its date cannot be read.'),
  });
  expect([await user.results(), language.counters.requests]).toEqual([[], 0]);
});

test('an export that is imported again changes nothing', async () => {
  const user = await closing(workspace());
  await user.run(['poll']);
  const before = await user.results();
  for (const format of ['csv', 'jsonl']) {
    const { stdout } = await user.run(['results', '--format', format]);
    writeFileSync(join(user.folder, `all.${format}`), stdout);
    expect((await user.run(['import', `all.${format}`])).stdout).toMatch(
      / 0 stored, [1-9].* 0 skipped/,
    );
  }
  expect(await user.results()).toEqual(before);
});
