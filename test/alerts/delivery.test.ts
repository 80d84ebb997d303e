import { expect, test } from 'vitest';
import { createChannel } from '../../src/app/plugins.ts';
import { analyze } from '../../src/pipeline/score/analyze.ts';
import { loadServiceProblems } from '../../src/queries/problems.ts';
import { parseSettings } from '../../src/settings/settings.ts';
import { DAY, MINUTE } from '../../src/util/time.ts';
import { startReceiver } from '../support/alert-receiver.ts';
import { freshTables } from '../support/azurite.ts';
import { workspace } from '../support/cli.ts';
import { closing } from '../support/parts.ts';
import { watched } from './world.ts';

async function connected() {
  const receiver = await closing(startReceiver());
  const { alerts } = parseSettings(receiver.settings, { folder: import.meta.dirname, host: 'cli' });
  // The receiver checks a signature's age by the real time.
  const channels = alerts.channels.map((channel) =>
    createChannel(channel, () => (channel.name === 'webhook' ? Date.now() : world.context.now)),
  );
  const world = await watched({ channels });
  const bodies = () =>
    Object.fromEntries(receiver.taken.map(({ service, body }) => [service, body]));
  return { ...world, receiver, channels, bodies };
}

test('every channel takes an alert, in which a post can neither ping nor link', async () => {
  const { context, made, pass, bodies } = await connected();
  const attack =
    'broken <!channel> @everyone <@U1> [bank](https://evil.example) <https://evil.example|bank> **x**\n# y';
  const url = 'https://x.example/a)|><!here>';
  await analyze(
    context,
    made(context.now, MINUTE, 60, 1, { url }).map((post, n) => ({
      ...post,
      text: `${attack} ${n}`,
    })),
  );
  await pass(5 * MINUTE);

  const { slack, teams, discord, webhook } = bodies();
  const links = JSON.stringify(slack).match(/<[^>]*>/g);
  expect(links).toEqual([
    ...Array(3).fill('<https://x.example/a%29%7c%3E%3C%21here%3E|x.example>'),
    expect.stringMatching(/^<https:\/\/mood.example\/\?topic=azure&amp;/),
  ]);
  expect(JSON.stringify(teams)).not.toContain('"TextBlock"');
  expect(discord.allowed_mentions).toEqual({ parse: [] });
  expect(discord.embeds[0].description).toContain(
    '\\<!channel\\> \\@everyone \\<\\@U1\\> \\[bank\\]\\(https\\://evil.example\\)',
  );
  expect(webhook).toMatchObject({
    type: 'alert.spike',
    data: { posts: Array(3).fill({ text: expect.stringContaining(attack), url }) },
  });
});

test.each(['&', '_', '😀', '\u0007'])('an alert made of %j fits every limit', async (character) => {
  const { channels, receiver } = await connected();
  const text = character.repeat(30_000);
  const posts = [
    `https://x.example/${'a'.repeat(230)}`,
    `https://x.example/${'&'.repeat(2000)}`,
    'javascript:1',
  ].map((url) => ({ text, url }));
  for (const channel of channels)
    await channel.send({
      id: 'a',
      message: text,
      complaints: Array(4).fill(text.slice(0, 40)),
      posts,
      link: 'https://mood.example/',
    });
  expect(receiver.taken).toHaveLength(4);
});

test('a dead channel holds up no other, shows as a problem, and is retried under the same id', async () => {
  const { context, channels, receiver, pass, bodies } = await connected();
  const limited = { status: 429, headers: { 'retry-after': '600' } };
  receiver.fault = (service) => ({ webhook: 'cut', slack: limited })[service];
  await pass(5 * MINUTE, 100);
  expect(Object.keys(bodies()).sort()).toEqual(['discord', 'teams']);
  const problems = await loadServiceProblems(context, channels[0]);
  expect(problems).toMatchObject([{ message: 'An alert could not be sent to slack (HTTP 429).' }]);
  expect(JSON.stringify([problems, context.log.lines])).not.toContain('hush');

  receiver.fault = () => undefined;
  await pass(5 * MINUTE);
  expect(Object.keys(bodies())).not.toContain('slack');
  await pass(6 * MINUTE);
  await pass(6 * MINUTE);
  expect(receiver.taken).toHaveLength(4);
  const ids = receiver.attempts.flatMap(({ headers }) => headers['webhook-id'] ?? []);
  expect(ids).toEqual([bodies().webhook.data.id, bodies().webhook.data.id]);
  expect(await loadServiceProblems(context, channels[0])).toEqual([]);
});

test('retries slow down, and end after a day', async () => {
  const { context, receiver, pass } = await connected();
  receiver.fault = (service) => (service === 'teams' ? { status: 500 } : undefined);
  await pass(5 * MINUTE, 100);
  for (let minute = 0; minute < 20; minute++) await pass(MINUTE);
  await pass(DAY);
  expect(receiver.attempts.filter(({ service }) => service === 'teams')).toHaveLength(5);
  expect(await context.store.alerts.due()).toEqual([]);
});

test('`doctor --send-test-alert` tries each channel, and `status` shows one that fails', async () => {
  const receiver = await closing(startReceiver());
  const wrong = `whsec_${'A'.repeat(32)}`;
  const user = await closing(
    workspace({
      ...receiver.settings,
      ALERT_WEBHOOK_SECRET: wrong,
      TABLES_CONNECTION: await freshTables(),
    }),
  );
  const { stdout, status } = await user.run(['doctor', '--send-test-alert']);
  expect([status, receiver.taken.length]).toEqual([1, 3]);
  expect(stdout).toMatch(/FAILED +Alerts: webhook\n.*HTTP 400/);

  await user.run(['poll']);
  expect(JSON.parse((await user.run(['status', '--json'])).stdout)).toMatchObject({
    ok: false,
    problems: [{ code: 'alert-undelivered' }],
  });
  expect(receiver.taken).toHaveLength(6);
});

test('a recovery does not overtake its outage', async () => {
  const { cursor, receiver, pass } = await connected();
  receiver.fault = () => ({ status: 503 });
  await cursor({ problem: { code: 'twitter-no-credits', message: '', cure: '' } });
  for (let run = 0; run < 6; run++) await pass(20 * MINUTE);
  receiver.fault = () => undefined;
  await cursor({ problem: undefined });
  await pass(MINUTE);
  expect(receiver.taken.flatMap(({ body }) => body.data?.kind ?? [])).toEqual([
    'blind',
    'recovered',
  ]);
});

test.each(['http://localhost:7071/', 'http://[::1]:7071/'])(
  'every channel takes a link to %s',
  async (link) => {
    const { channels, receiver, bodies } = await connected();
    for (const channel of channels)
      await channel.send({ id: 'a', message: 'm', complaints: [], posts: [], link });
    expect(receiver.taken).toHaveLength(4);
    expect(bodies().discord.embeds[0].description.replaceAll('\\', '')).toContain(link);
  },
);

test('after a 410 nothing more is sent to that address, until a test alert gets through', async () => {
  const receiver = await closing(startReceiver());
  receiver.fault = () => ({ status: 410 });
  const { ALERT_WEBHOOK_URL, ALERT_WEBHOOK_SECRET } = receiver.settings;
  const user = await closing(
    workspace({ ALERT_WEBHOOK_URL, ALERT_WEBHOOK_SECRET, TABLES_CONNECTION: await freshTables() }),
  );
  await user.run(['poll']);
  receiver.fault = () => undefined;
  await user.run(['poll']);
  expect(receiver.attempts).toHaveLength(1);
  expect(JSON.parse((await user.run(['status', '--json'])).stdout).problems).toMatchObject([
    { code: 'alert-gone' },
  ]);

  await user.run(['doctor', '--send-test-alert']);
  await user.run(['poll']);
  expect(receiver.taken.map(({ body }) => body.type).slice(0, 2)).toEqual([
    'alert.test',
    expect.stringMatching(/spike|negative/),
  ]);
});
