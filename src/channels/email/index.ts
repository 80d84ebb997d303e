import { fingerprint } from '../../util/fingerprint.ts';
import { defineChannel } from '../define.ts';
import { composeAlert, composeDigest, type Mail } from './compose.ts';
import { EMAIL_SETTINGS } from './settings.ts';
import type { Route } from './smtp.ts';

export const email = defineChannel({
  name: 'email',
  label: 'E-mail',
  order: 5,
  settings: EMAIL_SETTINGS,
  enabledBy: 'SMTP_URL',
  configure({ SMTP_URL: server, EMAIL_FROM: from, ALERT_EMAIL_TO: to }, read) {
    for (const name of ['EMAIL_FROM', 'ALERT_EMAIL_TO']) {
      if (!read.isSet(name)) read.errors.add(`${name}: missing. Set it, or unset SMTP_URL.`);
    }
    // A value that is missing has been reported, so the channel is never created.
    return { server, from, to } as Route;
  },
  create({ server, from, to }) {
    async function send(mail: Mail): Promise<void> {
      const { sendMail } = await import('./smtp.ts');
      await sendMail({ server, from, to }, mail);
    }
    return {
      account: fingerprint(JSON.stringify([server.host, server.port, server.auth?.user, from, to])),
      send: (alert) => send(composeAlert(alert)),
      sendDigest: (digest) => send(composeDigest(digest)),
    };
  },
});
