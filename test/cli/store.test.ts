// The embedded store's folder, as a user of the command line meets it.
import { execFileSync, spawnSync } from 'node:child_process';
import { chmodSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { createRandom } from '../../src/util/random.ts';
import { DAY, iso } from '../../src/util/time.ts';
import { CLI, workspace } from '../support/cli.ts';
import { closing } from '../support/parts.ts';

const IMPORT = ['import', 'posts.jsonl', '--topic', 'tea'];

/** Posts of many lengths and in no order, so that rows move between pages. Each text has its own mark. */
function makePosts(count) {
  const random = createRandom(count);
  return Array.from({ length: count }, (_, id) => {
    const age = random.pick([1, 2, 3, 20, 21, 22]);
    return {
      id: String(id),
      age,
      // A link, since the counts keep a post's words and never its links.
      text: `Good tea https://example.com/mark${id}x ${'and more '.repeat(random.pick([0, 3, 9, 40, 600]))}`,
      lang: 'en',
      author_id: random.pick(['1', '2']),
      date: iso(Date.now() - age * DAY - ((id * 7_919_000) % DAY)),
    };
  });
}

async function setUp(posts = makePosts(200)) {
  const lines = posts.map((post) => JSON.stringify(post)).join('\n');
  const user = await closing(workspace({}, { 'posts.jsonl': lines }));
  const data = join(user.folder, '.moodwire');
  return { user, data, posts, file: join(data, 'moodwire.db') };
}

/** In a process of its own, as libsql holds a file until its statements are collected. */
const runSql = (file, sql) =>
  execFileSync(process.execPath, [
    '-e',
    'new (require("libsql"))(process.argv[1]).exec(process.argv[2])',
    file,
    sql,
  ]);

const rewrite = (file, change) => writeFileSync(file, change(readFileSync(file)));

describe('a file that cannot be used is named, and left as it is', () => {
  test.each([
    ['empty', 'is damaged', (file) => writeFileSync(file, '')],
    ['text', 'is damaged', (file) => writeFileSync(file, 'Dear diary\n'.repeat(500))],
    [
      'cut short',
      'is damaged',
      (file) => rewrite(file, (bytes) => bytes.subarray(0, bytes.length / 2)),
    ],
    [
      'overwritten after its first page',
      'is damaged',
      (file) => rewrite(file, (bytes) => bytes.fill(7, 4096)),
    ],
    ["another program's", "not Moodwire's", (file) => runSql(file, 'PRAGMA application_id = 0')],
    [
      'of a newer format',
      'newer Moodwire (format 3)',
      (file) => runSql(file, 'PRAGMA user_version = 3'),
    ],
  ])('%s', async (_, cause, spoil) => {
    const { user, file } = await setUp();
    await user.run(IMPORT);
    spoil(file);
    const before = readFileSync(file);
    for (const command of [['results'], ['poll']]) {
      const { status, stderr } = await user.run(command);
      expect(stderr).toContain(cause);
      expect([status, readFileSync(file).equals(before)]).toEqual([1, true]);
    }
  });

  test('with a row whose bytes have changed', async () => {
    const { user, file } = await setUp();
    await user.run(IMPORT);
    runSql(file, "UPDATE entities SET cells = substr(cells, 2) WHERE tableName = 'results'");
    for (const filter of [[], ['--sentiment', 'positive']])
      expect((await user.run(['results', ...filter])).stderr).toContain('is damaged');
  });

  test('gone, with its journal left behind', async () => {
    const { user, data, file } = await setUp();
    mkdirSync(data);
    writeFileSync(`${file}-wal`, 'The last writes before a kill');
    expect((await user.run(['results'])).stderr).toContain('is missing');
    expect(readdirSync(data)).not.toContain('moodwire.db');
  });
});

// Root may write anywhere, and Windows has no such modes.
test.runIf(process.getuid?.())('a read-only folder is named', async () => {
  const { user, data } = await setUp();
  mkdirSync(data);
  chmodSync(data, 0o555);
  expect(await user.run(['poll'])).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('read-only'),
  });
});

test.skipIf(process.platform === 'win32').each([8, 2000])(
  'with room for %i blocks, an import says that the disk is full, and can go on later',
  async (blocks) => {
    const { user, data, posts } = await setUp(makePosts(2000));
    const { status, stderr } = spawnSync(
      'sh',
      ['-c', `ulimit -f ${blocks}; exec "$@"`, 'sh', process.execPath, CLI, ...IMPORT],
      {
        cwd: user.folder,
        env: { NODE_OPTIONS: process.env.NODE_OPTIONS },
        encoding: 'utf8',
      },
    );
    expect([status, stderr]).toEqual([1, expect.stringMatching(/disk.* is full/)]);
    expect(await user.run(IMPORT)).toMatchObject({ status: 0 });
    expect(await user.results()).toHaveLength(posts.length);
    expect(readdirSync(data).filter((name) => !/-(wal|shm)$/.test(name))).toEqual(['moodwire.db']);
  },
);

describe.each([false, true])(
  'with `start` running: %s, no file holds the text of a post',
  (isServing) => {
    const listMarks = (data) => {
      const bytes = readdirSync(data).map((name) => readFileSync(join(data, name), 'latin1'));
      return new Set(Array.from(bytes.join().matchAll(/\/mark(\d+)x/g), ([, id]) => id));
    };

    test.each([
      [
        'that was purged',
        ['purge', '--topic', 'tea', '--author', '1', '--yes'],
        {},
        (post) => post.author_id !== '1',
      ],
      ['past retention', ['poll'], { RETENTION_DAYS: '10' }, (post) => post.age < 10],
    ])('%s', { timeout: 120_000 }, async (_, command, settings, isKept) => {
      const { user, data, posts } = await setUp(makePosts(5000));
      if (isServing) await user.start();
      await user.run(IMPORT);
      expect(await user.run(command, settings)).toMatchObject({ status: 0 });
      const kept = new Set(posts.filter(isKept).map(({ id }) => id));
      const marks = listMarks(data);
      expect([...marks].filter((id) => !kept.has(id))).toEqual([]);
      // A few marks straddle two pages.
      expect(marks.size).toBeGreaterThan(0.95 * kept.size);
    });
  },
);
