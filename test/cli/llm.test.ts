import { expect, test } from 'vitest';
import { jsonLinesOf, workspace } from '../support/cli.ts';
import { startModelServer } from '../support/model-server.ts';
import { closing } from '../support/parts.ts';

test('doctor and score take their tokens from the budget that status shows', async () => {
  const server = await closing(startModelServer());
  const user = await closing(workspace({ ...server.settings, MOODWIRE_ABOUT: 'Azure, the cloud' }));

  const doctor = await user.run(['doctor']);
  expect(doctor.stdout).toContain(`took ${server.counters.tokens} tokens`);
  const input = 'I love the portal\nI love the sky\n';
  const scored = await user.run(['score', '-', '--format', 'jsonl'], {}, input);
  expect(jsonLinesOf(scored.stdout).map(({ relevant }) => relevant)).toEqual([true, false]);
  expect((await user.run(['status'])).stdout).toContain(`${server.counters.tokens} tokens`);
});
