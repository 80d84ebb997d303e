import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { readPosts } from './read-posts.ts';

const FOLDER = join(import.meta.dirname, 'files');
const expected = JSON.parse(readFileSync(join(FOLDER, 'expected.json'), 'utf8'));
const listWith = (key) => Object.keys(expected).filter((name) => key in expected[name]);

test.each(listWith('posts'))('%s gives its posts with no flags', async (name) => {
  const posts = await readPosts(join(FOLDER, name));
  expect(posts.map((post) => ({ ...post, postId: post.id }))).toMatchObject(expected[name].posts);
});

test.each(listWith('refuse'))('%s is refused', async (name) => {
  await expect(readPosts(join(FOLDER, name))).rejects.toThrow(expected[name].refuse);
});
