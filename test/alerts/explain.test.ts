import { expect, test } from 'vitest';
import { explain } from '../../src/alerts/explain.ts';
import { loadThemeReader } from '../../src/themes/reader.ts';
import { createThemeRules } from '../../src/themes/rules.ts';

const END = Date.parse('2026-12-21T12:00:00Z');
const readThemes = await loadThemeReader({});

let count = 0;
const makePosts = (length, sentiment, words) =>
  Array.from({ length }, () => ({
    topic: 'azure',
    createdAt: '2026-12-21T11:50:00.000Z',
    sentiment,
    text: `${words} ${++count}`,
  }));

function listComplaints(posts, earlier) {
  const detection = { kind: 'negative', slots: 3, posts, distinctPosts: 30, negative: 30 };
  const circumstances = { topic: 'azure', source: 'twitter', end: END, now: END, earlier };
  const rules = createThemeRules('azure');
  return explain(detection, { ...circumstances, rules, readThemes }).complaints;
}

test("neither the topic's name nor a handle is a complaint", () => {
  const posts = makePosts(30, 'negative', 'I hate the login of Azure @status.bsky.social');
  expect(listComplaints(posts, makePosts(50, 'positive', 'the portal rocks'))).toEqual(['login']);
});

test('an alert names what is new, and not what people always say', () => {
  const always = () => makePosts(40, 'negative', 'The price is too high');
  const posts = [...always(), ...makePosts(20, 'negative', 'They lost my files')];
  const earlier = [...always(), ...makePosts(40, 'positive', 'I like the portal')];
  expect(listComplaints(posts, earlier)).toEqual(['lost file']);
});

test('earlier complaints of the same incident do not hide the same ones now', () => {
  const complain = () => makePosts(30, 'negative', '#azure login');
  expect(listComplaints(complain(), complain())).toEqual(['login']);
});
