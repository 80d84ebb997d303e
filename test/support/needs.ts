// Tells from a test file's imports what it needs, so that no list of tests has to be kept.
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { basename, dirname, join, resolve, sep } from 'node:path';

const TESTS = resolve('test');

/** Most tests import this file, and only those that call `proxiedTables` use its servers. */
const PARTS = join(TESTS, 'support', 'parts.ts');

/** A test file and all the helpers under test/ that it imports, directly or not, as one text. */
function readWithHelpers(testFile: string): string {
  const files = new Set([resolve(testFile)]);
  let code = '';
  for (const file of files) {
    const text = readFileSync(file, 'utf8');
    code += text;
    for (const [, path = ''] of text.matchAll(/(?:from |import\(?\s*)'(\.[^']+)'/g)) {
      const helper = join(dirname(file), path);
      if (helper.startsWith(TESTS + sep) && helper !== PARTS && existsSync(helper))
        files.add(helper);
    }
  }
  return code;
}

export const needsAzurite = (testFile: string): boolean =>
  /\b(freshTables|proxiedTables)\b/.test(readWithHelpers(testFile));

export const needsBuild = (testFile: string): boolean => /\bdist\b/.test(readWithHelpers(testFile));

/** A unit test starts no server and no process. */
export const isUnitTest = (testFile: string): boolean =>
  !/'node:(child_process|https?|net|tls)'/.test(readWithHelpers(testFile)) &&
  !needsAzurite(testFile) &&
  !needsBuild(testFile);

export const listTestFiles = (): string[] =>
  readdirSync('test', { recursive: true, encoding: 'utf8' })
    .filter((path) => basename(path).endsWith('.test.ts'))
    .map((path) => `test/${path.replaceAll(sep, '/')}`);
