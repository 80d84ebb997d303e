import { expect, test } from 'vitest';
import { sendMail } from '../../src/channels/email/smtp.ts';
import { loadStatus } from '../../src/queries/status.ts';
import { DAY, HOUR, iso } from '../../src/util/time.ts';
import { instance, settingsOf } from '../digest/world.ts';
import { startMailServer } from '../support/mail-server.ts';
import { closing, NOON } from '../support/parts.ts';

const ALERT = {
  id: 'abc',
  kind: 'spike',
  topic: 'azure',
  at: iso(NOON),
  from: iso(NOON),
  to: iso(NOON),
  message: 'azure is spiking.',
  complaints: [],
  posts: [],
  link: 'https://mood.example/',
};

const ADDRESSES = { EMAIL_FROM: 'a@example.com', ALERT_EMAIL_TO: 'b@example.com' };
const routeOf = (env) => settingsOf({ ...ADDRESSES, ...env }).alerts.channels[0];

async function connected() {
  const mail = await closing(startMailServer());
  const world = await instance(mail.settings);
  return { ...world, mail, email: world.context.channels[0] };
}

test('a post stays text, and reaches no header', async () => {
  const { mail, email } = await connected();
  const text = '<b>hi</b>\r\nBcc: other@example.com\r\n.\r\n';
  await email.send({ ...ALERT, source: 'mastodon', complaints: [text], posts: [{ text }] });
  const [{ headers, html, ...taken }] = mail.taken;
  expect(taken).toMatchObject({
    subject: 'Moodwire alert on azure: a spike in posts',
    messageId: '<abc@example.com>',
    recipients: ['one@example.com', 'two@example.com'],
    text: expect.stringContaining('<b>hi</b> Bcc:'),
  });
  expect(JSON.stringify(headers)).not.toContain('other@');
  expect(html).toContain('&#60;b&#62;hi');
});

test('a post from X is a link alone, in an alert and in a digest', async () => {
  const { mail, email, add, lastDay } = await connected();
  await email.send({
    ...ALERT,
    source: 'twitter',
    posts: [{ text: 'says number 1', url: 'https://x.example/1' }],
  });
  await add(NOON - DAY, DAY, 40, 0.5);
  await email.sendDigest(await lastDay());
  expect(mail.taken[1].subject).toContain('digest');
  for (const part of mail.taken.flatMap(({ text, html }) => [text, html])) {
    expect(part).toContain('https://x.example/');
    expect(part).not.toMatch(/says number|<img|<script/);
  }
});

test('a refused recipient shows in status, and the others get no second copy', async () => {
  const { mail, email, context, upkeepAt } = await connected();
  mail.refused = ['two@example.com'];
  await context.store.alerts.add(ALERT, [email.name]);
  await upkeepAt();
  await upkeepAt(NOON + HOUR);
  expect(mail.taken).toMatchObject([{ recipients: ['one@example.com'] }]);
  expect((await loadStatus(context)).problems).toMatchObject([
    { code: 'alert-recipient-refused', message: expect.stringContaining('two@example.com') },
  ]);
});

test('an alert that no recipient got is retried', async () => {
  const { mail, email, context, upkeepAt } = await connected();
  mail.refused = ['one@example.com', 'two@example.com'];
  await context.store.alerts.add(ALERT, [email.name]);
  await upkeepAt();
  expect((await loadStatus(context)).problems[0].message).toContain('refused one@example.com and');
  mail.refused = [];
  await upkeepAt(NOON + HOUR);
  expect(mail.taken).toHaveLength(1);
});

test.each([
  [
    'a wrong password',
    {},
    (url) => url.replace('hush', 'hushed'),
    /password was refused \(SMTP 535\)/,
    1,
  ],
  ['no STARTTLS', { disabledCommands: ['STARTTLS'] }, (url) => `${url}?requireTLS=true`, /TLS/, 0],
  ['an untrusted STARTTLS', {}, (url) => `${url}?requireTLS=true`, /TLS/, 0],
  ['an untrusted certificate', { secure: true }, (url) => url.replace('smtp', 'smtps'), /TLS/, 0],
  ['a server that never greets', { onConnect() {} }, (url) => url, /no reply in time/, 0],
])('%s is told, without the password', async (_, options, change, said, signIns) => {
  const mail = await closing(startMailServer(options));
  const route = routeOf({ SMTP_URL: change(mail.settings.SMTP_URL) });
  const error = await sendMail(route, { id: 'a', text: 'b' }, options.onConnect && 200).catch(
    (error) => error,
  );
  expect(error.message).toMatch(said);
  expect(error.message).not.toContain('hush');
  expect([mail.signIns, mail.taken]).toEqual([signIns, []]);
});

test('TLS is required beyond loopback', () => {
  expect(routeOf({ SMTP_URL: 'smtp://mail.example' }).server).toMatchObject({
    tls: 'starttls',
    port: 587,
  });
  expect(routeOf({ SMTP_URL: 'smtps://mail.example' }).server).toMatchObject({
    tls: 'implicit',
    port: 465,
  });
});

test.each([
  ['SMTP_URL', 'smtp://a:hush@mail.example?sendmail=true'],
  ['SMTP_URL', 'smtp://a:hush@mail.example?requireTLS=false'],
  ['SMTP_URL', 'smtp://a:hush%@mail.example'],
  ['SMTP_URL', 'https://a:hush@mail.example'],
  ['EMAIL_FROM', 'A\r\nBcc: hush <a@example.com>'],
  ['EMAIL_FROM', ''],
  ['ALERT_EMAIL_TO', 'a@example.com\nBcc: hush@example.com'],
  ['ALERT_EMAIL_TO', ','],
  ['MOODWIRE_TIMEZONE', 'Mars/hush'],
])('%s=%j is refused, and not quoted', (name, value) => {
  expect(() => routeOf({ SMTP_URL: 'smtp://mail.example', [name]: value })).toThrow(
    new RegExp(`^(?!.*hush)${name}: `, 's'),
  );
});
