import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { listCode, PAGES, readText } from './pages.ts';

const readProse = (page: string): string => readText(page).replace(/^```[\s\S]*?^```/gm, '');

/** As GitHub makes them from the headings. */
function listAnchors(page: string): string[] {
  return [...readProse(page).matchAll(/^#+ (.+)$/gm)].map(([, heading = '']) =>
    heading
      .toLowerCase()
      .replace(/[^\p{L}\p{N} _-]/gu, '')
      .replaceAll(' ', '-'),
  );
}

function listRelativeLinks(page: string): string[] {
  return [...readProse(page).matchAll(/\]\(([^)\s]+)\)/g)]
    .map(([, link = '']) => link)
    .filter((link) => !/^https?:/.test(link));
}

function resolves(link: string, page: string): boolean {
  const [path, anchor] = link.split('#');
  const target = path ? join(dirname(page), path) : page;
  return existsSync(target) && (!anchor || listAnchors(target).includes(anchor));
}

test.each(PAGES)('every relative link and anchor in %s resolves', (page) => {
  expect(listRelativeLinks(page).filter((link) => !resolves(link, page))).toEqual([]);
});

test.each(PAGES)('no two headings in %s share an anchor', (page) => {
  const anchors = listAnchors(page);
  expect(anchors).toEqual([...new Set(anchors)]);
});

test('a missing page and a missing anchor are both noticed', () => {
  expect(resolves('docs/commands.md#exit-codes', 'README.md')).toBe(true);
  expect(resolves('docs/commands.md#no-such-heading', 'README.md')).toBe(false);
  expect(resolves('docs/no-such-page.md', 'README.md')).toBe(false);
});

test('every page that code or a message names exists', () => {
  const files = ['package.json', ...['src', 'scripts', 'infra', 'emulator'].flatMap(listCode)];
  const links = files.flatMap((file) => readText(file).match(/docs\/[\w-]+\.md(#[\w-]+)?/g) ?? []);
  expect(links).toContain('docs/deploy.md');
  expect(links.filter((link) => !resolves(link, 'README.md'))).toEqual([]);
});

test('the README lists every page', () => {
  const linked = ['README.md', ...listRelativeLinks('README.md')];
  expect(PAGES.filter((page) => !linked.includes(page))).toEqual([]);
});

test('the package holds every page', () => {
  const { files } = JSON.parse(readText('package.json'));
  // npm always adds the README.
  const packed = ['README.md', ...files];
  expect(PAGES.filter((page) => !packed.includes(page.split('/')[0]))).toEqual([]);
});

test("the topics schema's descriptions have no links, which an editor could not follow", () => {
  expect(readText('topics.schema.json')).not.toMatch(/\]\(\w+\.md/);
});
