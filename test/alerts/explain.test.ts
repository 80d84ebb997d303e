import { expect, test } from 'vitest';
import { explain } from '../../src/alerts/explain.ts';

const END = Date.parse('2026-12-21T12:00:00Z');

let count = 0;
const makePosts = (length, sentiment, words) =>
  Array.from({ length }, () => ({ scorer: 'any-other', sentiment, text: `${words} ${++count}` }));

function listComplaints(posts, earlier) {
  const detection = { kind: 'negative', slots: 3, posts, distinctPosts: 30, negative: 30 };
  const circumstances = { topic: 'azure', source: 'twitter', end: END, now: END, earlier };
  return explain(detection, circumstances).complaints;
}

test("a word that the topic's posts always have is no complaint", () => {
  const posts = makePosts(30, 'negative', 'Azure portal login @status.bsky.social');
  expect(listComplaints(posts, makePosts(50, 'positive', 'portal rocks'))).toEqual(['login']);
});

test('earlier complaints do not hide the same ones now', () => {
  const complain = () => makePosts(30, 'negative', '#azure login');
  expect(listComplaints(complain(), complain())).toEqual(['login']);
});
