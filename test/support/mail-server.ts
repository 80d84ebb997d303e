import { once } from 'node:events';
import { buffer } from 'node:stream/consumers';
import PostalMime from 'postal-mime';
import { SMTPServer } from 'smtp-server';

export const MAIL_PASSWORD = 'hush/p@ss';

const refusal = (responseCode, message) => Object.assign(new Error(message), { responseCode });

/** An SMTP server on loopback. It wants a password, and its certificate is one that nobody trusts. */
export async function startMailServer(options = {}) {
  const server = new SMTPServer({
    allowInsecureAuth: true,
    disableReverseLookup: true,
    closeTimeout: 10,
    onAuth({ username, password }, _session, done) {
      mail.signIns++;
      if (password === MAIL_PASSWORD) done(null, { user: username });
      else done(refusal(535, `Wrong password ${password}`));
    },
    onRcptTo: ({ address }, _session, done) =>
      done(mail.refused.includes(address) ? refusal(550, 'No such user') : undefined),
    async onData(stream, { envelope }, done) {
      const parsed = await PostalMime.parse(await buffer(stream));
      mail.taken.push({ ...parsed, recipients: envelope.rcptTo.map(({ address }) => address) });
      done();
    },
    ...options,
  });
  // A client that refuses the certificate hangs up.
  server.on('error', () => {});
  await once(server.listen(0, '127.0.0.1'), 'listening');

  const { port } = server.server.address();
  const mail = {
    taken: [],
    refused: [],
    signIns: 0,
    settings: {
      SMTP_URL: `smtp://ada:${encodeURIComponent(MAIL_PASSWORD)}@127.0.0.1:${port}`,
      EMAIL_FROM: 'Moodwire <moodwire@example.com>',
      ALERT_EMAIL_TO: 'one@example.com, two@example.com',
    },
    close: () => new Promise((resolve) => server.close(resolve)),
  };
  return mail;
}
