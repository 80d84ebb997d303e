import { expect, test } from 'vitest';
import { workspace } from '../support/cli.ts';
import { startLanguage } from '../support/language-server.ts';
import { startModelServer } from '../support/model-server.ts';
import { closing } from '../support/parts.ts';

const FILE = `text,lang,label
I love this wonderful thing,en,1
I hate this awful thing,en,0
What a great and happy day,en,0
Dit is goed,nl,1
Nobody labelled this,en,
`;

test('`evaluate` says how it read the labels, and what it left out', async () => {
  const user = await closing(workspace({}, { 'a.csv': FILE }));
  const { stdout, stderr, status } = await user.run(['evaluate', 'a.csv']);
  expect([status, stderr]).toEqual([0, 'Reading 0 as negative, 1 as positive.\n']);
  expect(stdout.replace(/ +/g, ' ').split('\n')).toEqual(
    expect.arrayContaining([
      '5 rows read: 3 scored, 1 unscored, 1 skipped.',
      ' 1 at line 6: It has no label.',
      'Accuracy 66.7% (95% interval: 20.8% to 93.9%)',
      ' positive negative unscored recall',
      'positive 1 0 1 100.0%',
      'negative 1 1 0 50.0%',
      'negative 66.7% 33.3%',
      'The figures leave out 1 unscored post. With unscored as wrong, accuracy is 50.0%.',
    ]),
  );
});

test('it asks before it spends, and keeps to the budget', async () => {
  const language = await closing(startLanguage());
  const settings = {
    LANGUAGE_ENDPOINT: language.url,
    LANGUAGE_KEY: language.key,
    LANGUAGE_DAILY_RECORDS: '2',
  };
  const user = await closing(workspace(settings, { 'a.csv': FILE }));
  expect(await user.run(['evaluate', 'a.csv'])).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/4 text records.*\n.*left unscored.\n.*--yes/),
  });
  expect(language.counters.requests).toBe(0);
  const { stdout } = await user.run(['evaluate', 'a.csv', '--yes']);
  expect(stdout).toContain('2 scored, 2 unscored');
  expect(stdout).toContain('2 at lines 4, 5: LANGUAGE_DAILY_RECORDS');
});

test('of two columns that could be the labels, the user chooses', async () => {
  const record = { id: '1234567890123456789', text: 'I love it', label: 'pos', sentiment: 'neg' };
  const user = await closing(workspace({}, { 'a.json': JSON.stringify([record]) }));
  expect((await user.run(['evaluate', 'a.json'])).stderr).toContain('Name one with --label-column');
  const { stdout } = await user.run(['evaluate', 'a.json', '--label-column', 'label']);
  expect(stdout).toMatch(/Accuracy +100.0%/);
});

test('the language model is told the topic, from the setting or from --topic', async () => {
  const model = await closing(startModelServer());
  const topics = ['zed', 'acme'].map((name) => ({ name, about: `${name} inc`, keywords: [name] }));
  const files = {
    'a.csv': 'text,label\nI love it,pos\nA blue sky,irrelevant\n',
    'two.json': JSON.stringify({ topics }),
  };
  const user = await closing(workspace(model.settings, files));
  const run = (env, ...flags) => user.run(['evaluate', 'a.csv', '--yes', ...flags], env);
  const readInstructions = () => model.requests.at(-1).body.messages[0].content;

  expect((await run({ MOODWIRE_ABOUT: 'the cloud' })).stdout).toMatch(/Accuracy +100.0%/);
  expect(readInstructions()).toContain('the cloud');
  expect((await run({ MOODWIRE_TOPICS: 'two.json' })).stderr).toContain('--topic');
  await run({ MOODWIRE_TOPICS: 'two.json' }, '--topic', 'acme');
  expect(readInstructions()).toContain('acme inc');
});
