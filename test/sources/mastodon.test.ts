import fc from 'fast-check';
import { expect, test } from 'vitest';
import { poll } from '../../src/pipeline/poll.ts';
import { DAY, HOUR, iso, MINUTE } from '../../src/pipeline/time.ts';
import { textOf } from '../../src/sources/mastodon/status.ts';
import { freshTables } from '../support/azurite.ts';
import { workspace } from '../support/cli.ts';
import { startMastodon } from '../support/mastodon-server.ts';
import { memoryTables } from '../support/memory-tables.ts';
import { closing, contextOn, NOON, never, stored } from '../support/parts.ts';
import { addPosts } from '../support/twitter-context.ts';

async function world(options, feed) {
  const context = contextOn(memoryTables());
  const server = await closing(startMastodon({ clock: context.clock, ...options }));
  server.follow(context, { cloud: ['azure', 'aws'] }, feed);
  async function pollAfter(wait) {
    context.now += wait;
    return (await poll(context, { stop: never }))[0];
  }
  return { context, server, pollAfter };
}

test.each([
  ['<p>a<br>b</p><p>c &amp; &lt;d&gt; &#39;e&#39;</p>', "a\nb\n\nc & <d> 'e'"],
  [
    '<p><a href="x" class="mention hashtag">#<span>Azure</span></a> <span><a href="y">@<span>me</span></a></span></p>',
    '#Azure @me',
  ],
  [
    '<a href="x"><span class="invisible">https://</span><span class="ellipsis">a.example/lo</span><span class="invisible">ng</span></a>',
    'https://a.example/long',
  ],
  ['see<br><a href="https://a.example/long">a.example/lo…</a> :wave:', 'see\nhttps://a.example/long :wave:'],
  ['<p>a</p>\n<ul><li>b</li><li>c</li></ul>', 'a\n\nb\nc'],
])('%s', (html, text) => expect(textOf(html)).toBe(text));

test('any typed text comes back from its HTML', () => {
  const line = fc.string({ unit: fc.constantFrom(...'a <>&;"#😀') }).map((text) => `x${text}x`);
  fc.assert(
    fc.property(fc.array(fc.array(line, { minLength: 1 })), (paragraphs) => {
      const escaped = (text) => text.replace(/[&<>"]/g, (mark) => `&#${mark.charCodeAt(0)};`);
      const html = paragraphs.map((lines) => `<p>${lines.map(escaped).join('<br />')}</p>`).join('');
      expect(textOf(html)).toBe(paragraphs.map((lines) => lines.join('\n')).join('\n\n'));
    }),
    { seed: 8 },
  );
});

test('a post with two tags counts once, a late one is caught, and another language is left out', async () => {
  const { context, server, pollAfter } = await world({}, { language: 'en' });
  server.add({ text: '#Azure late', at: NOON - 20 * MINUTE, arrives: NOON + 30 * MINUTE });
  server.add({ text: '#Azure #AWS', at: NOON - MINUTE, language: null });
  server.add({ text: '#Azure auf Deutsch', language: 'de' });
  expect([(await pollAfter(0)).posts, (await pollAfter(35 * MINUTE)).posts]).toEqual([1, 1]);
  expect(context.scorer.asked).toEqual(['#Azure #AWS', '#Azure late']);
});

test('what is over an hour old is not read again, even behind a post dated in the future', async () => {
  const { server, pollAfter } = await world();
  await pollAfter(0);
  server.add({ text: '#Azure', created_at: iso(NOON + 900 * DAY) });
  addPosts(server, 400, NOON + HOUR);
  await pollAfter(3 * HOUR);
  const before = server.counters.requests;
  await pollAfter(5 * MINUTE);
  expect(server.counters.requests - before).toBe(3);
});

test('a walk that the rate limit cuts short is never refused, and goes on later', async () => {
  const { context, server, pollAfter } = await world({ rateLimit: 6 });
  await pollAfter(0);
  addPosts(server, 400, NOON + HOUR);
  const before = server.counters.requests;
  expect(await pollAfter(3 * HOUR)).toMatchObject({ posts: 240, problem: { code: 'mastodon-rate-limit' } });
  expect(server.counters.requests - before).toBe(6);
  await pollAfter(6 * MINUTE);
  expect(await stored(context)).toHaveLength(400);
});

test.each([
  ['public', undefined, undefined],
  ['disabled', undefined, 'mastodon-closed'],
  ['authenticated', undefined, 'mastodon-closed'],
  ['authenticated', 'loopback-token', undefined],
])('an empty timeline that is %s, with the token %s, is reported as %s', async (access, token, code) => {
  const { server, pollAfter } = await world({}, { token });
  await pollAfter(0);
  server.options.access = access;
  expect((await pollAfter(5 * MINUTE)).problem?.code).toBe(code);
});

test('one line of settings follows a tag, and `status` and `doctor` tell when the server closes', async () => {
  const server = await closing(startMastodon());
  server.add({ text: 'I love #Rust, it is wonderful', at: Date.now() - MINUTE });
  const settings = {
    DATA_SOURCE: 'mastodon',
    MASTODON_TAGS: '#Rust, zig',
    MASTODON_SERVER: server.url,
    TABLES_CONNECTION: await freshTables(),
  };
  const user = await closing(workspace(settings));
  expect((await user.run(['poll'])).stdout).toBe('rust: 1 post from mastodon\n');
  expect(await user.results('--source', 'mastodon')).toMatchObject([{ sentiment: 'positive', authorId: '7' }]);

  server.options.access = 'disabled';
  expect((await user.run(['poll'])).status).toBe(1);
  for (const command of ['status', 'doctor'])
    expect((await user.run([command])).stdout).toContain('does not show its hashtag timelines');
});

test("a first poll reads the same day of every tag, and records what it leaves of a busy one's", async () => {
  const { context, server, pollAfter } = await world();
  for (const days of [0.5, 9]) server.add({ text: '#AWS', at: NOON - days * DAY });
  addPosts(server, 1100, NOON - HOUR);
  expect((await pollAfter(0)).posts).toBe(1001);
  expect(await context.store.gaps.list()).toMatchObject([{ from: iso(NOON - DAY), to: iso(NOON - HOUR - 999_000) }]);
});
