import { expect, test } from 'vitest';
import { workspace } from '../support/cli.ts';
import { closing } from '../support/parts.ts';

test('every command explains itself, whatever the settings', async () => {
  const user = await closing(workspace({ DATA_SOURCE: 'nonsense' }));
  const commands = [
    ...(await user.run(['--help'])).stdout.matchAll(/^ {2}(?!help)([a-z]+) /gm),
  ].map(([, name]) => name);
  expect(commands).toEqual(expect.arrayContaining(['start', 'poll', 'tail', 'results']));
  for (const command of commands) {
    expect(await user.run([command, '--help'])).toMatchObject({
      status: 0,
      stdout: expect.stringContaining(`Usage: moodwire ${command}`),
    });
  }
});

test.each([
  [['poll'], { DATA_SOURCE: 'reddit' }, 'DATA_SOURCE'],
  [
    ['poll'],
    { TWITTER_API_KEY: 'k', TWITTER_API_SECRET: 's', TWITTER_ACCESS_TOKEN: 't' },
    'TWITTER_ACCESS_SECRET',
  ],
  [['start'], { POLL_SCHEDULE: 'often' }, 'POLL_SCHEDULE'],
  [['poll'], { MOODWIRE_TOPICS: 'broken.json' }, 'broken.json'],
  [['tail'], {}, 'EVENTHUB_CONNECTION'],
  [['results', '--limit', 'ten'], {}, '--limit'],
  [['results', '--from', 'yesterday'], {}, '--from'],
  [['dance'], {}, 'dance'],
])('%j with %j exits 2 and names %s', async (args, settings, name) => {
  const user = await closing(workspace(settings, { 'broken.json': '{ "topics": [' }));
  expect(await user.run(args)).toMatchObject({
    status: 2,
    stdout: '',
    stderr: expect.stringContaining(name),
  });
});
