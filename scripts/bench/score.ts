// How `moodwire score` grows with its file.
import { spawnSync } from 'node:child_process';
import { stringify } from 'csv-stringify/sync';
import { CLI, workspace } from '../../test/support/cli.ts';
import { MEASURED, ratio, type Usage, usageIn } from './measure.ts';
import { texts } from './texts.ts';

async function measure(rows: number): Promise<Usage> {
  const file = stringify(
    texts(rows).map((text, id) => ({ id, text })),
    { header: true },
  );
  const user = workspace({}, { 'posts.csv': file });
  const { stderr, status } = spawnSync(
    process.execPath,
    [CLI, 'score', 'posts.csv', '--format', 'jsonl'],
    {
      cwd: user.folder,
      env: MEASURED,
      stdio: ['ignore', 'ignore', 'pipe'],
      encoding: 'utf8',
    },
  );
  await user.close();
  if (status !== 0) throw new Error(stderr);
  return usageIn(stderr);
}

const [small, large] = [await measure(50_000), await measure(500_000)];
ratio('score, 500,000 ÷ 50,000 rows: processor time', large.cpu / small.cpu, { most: 11 });
ratio('score, 500,000 ÷ 50,000 rows: peak memory', large.memory / small.memory, { most: 1.5 });
