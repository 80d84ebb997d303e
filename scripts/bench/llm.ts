// Posts stored a second with a language model that answers in 500 ms, and what its instructions cost.
import { mkdtemp, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { POSTS_PER_REQUEST } from '../../src/scorers/llm/tokens.ts';
import { SECOND } from '../../src/util/time.ts';
import { jsonLinesOf, workspace } from '../../test/support/cli.ts';
import { startModelServer } from '../../test/support/model-server.ts';
import { ratio, timed } from './measure.ts';
import { texts } from './texts.ts';

const POSTS = 10_000;
const DELAY_MS = 500;

const folder = await mkdtemp(join(tmpdir(), 'moodwire-bench-'));
const file = join(folder, 'posts.txt');
await writeFile(file, texts(POSTS).join('\n'));

// Azure's dialect, which counts the schema among the tokens sent.
const server = await startModelServer({ dialect: 'azure', delayMs: DELAY_MS });
const user = workspace({ ...server.settings, MOODWIRE_ABOUT: "Azure, Microsoft's cloud" });
try {
  const ms = await timed(() => user.run(['import', file, '--topic', 'azure', '--yes']));
  const listed = await user.run(['results', '--format', 'jsonl', '--limit', String(POSTS)]);
  const scored = jsonLinesOf(listed.stdout).filter(({ scorer }) => scorer === 'llm').length;

  const oneAtATime = POSTS_PER_REQUEST / (DELAY_MS / SECOND);
  const { promptTokens, postTokens } = server.counters;
  ratio('Share of posts scored', scored / POSTS, { least: 1 });
  ratio('Posts stored a second ÷ one request at a time', scored / (ms / SECOND) / oneAtATime, {
    least: 5,
  });
  ratio('Instructions and schema ÷ tokens sent', 1 - postTokens / promptTokens, { most: 0.333 });
} finally {
  await Promise.all([user.close(), server.close(), rm(folder, { recursive: true })]);
}
