import { expect, it } from 'vitest';
import { toPost } from '../../../src/sources/twitter/post.ts';

const [FIRST, SECOND] = ['1000000000000000000', '1000000900000000000'];

it('names and dates an edited post by its first version', () => {
  const object = {
    id: SECOND,
    edit_history_tweet_ids: [FIRST, SECOND],
    created_at: '2018-05-25T13:09:28.000Z',
    text: 'Q&amp;A: is &amp;lt; the same as &lt;? &gt; &quot;',
    lang: 'qst',
    author_id: '12',
  };
  expect(toPost(object, 'azure')).toEqual({
    topic: 'azure',
    source: 'twitter',
    id: FIRST,
    version: SECOND,
    createdAt: '2018-05-25T13:05:53.758Z',
    text: 'Q&A: is &lt; the same as <? > &quot;',
    url: `https://x.com/i/status/${FIRST}`,
    language: 'qst',
    authorId: '12',
  });
});

it.each([
  { text: 'RT @a: typed by hand' },
  { text: 'a quote', referenced_tweets: [{ type: 'quoted', id: '1' }] },
  {
    text: 'odd extras',
    lang: null,
    note_tweet: {},
    edit_history_tweet_ids: ['x'],
    referenced_posts: 3,
  },
])('keeps %j', (object) => {
  expect(toPost({ id: FIRST, ...object }, 'azure')).toMatchObject({ id: FIRST, text: object.text });
});

it.each([
  { id: FIRST, text: 'RT @a: b', referenced_tweets: [{ type: 'retweeted', id: '1' }] },
  { id: FIRST, text: 'RT @a: b', referenced_posts: [{ type: 'reposted', id: '1' }] },
  { id: FIRST },
  { id: 1e18, text: 'a rounded id' },
  null,
])('drops %j', (object) => {
  expect(toPost(object, 'azure')).toBeUndefined();
});
