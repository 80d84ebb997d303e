import { z } from 'zod';
import type { SettingTable } from '../../settings/define.ts';
import { isLoopback } from '../../settings/values.ts';

const MAX_RECIPIENTS = 50;
const URL_FAULT =
  'not a mail server. Use smtp://user:password@host:587 or smtps://user:password@host:465, with the user and password percent-encoded.';

export interface SmtpServer {
  host: string;
  port: number;
  tls: 'implicit' | 'starttls' | 'none';
  auth?: { user: string; pass: string };
}

/** The address is never handed to nodemailer, where its query could run a program or turn TLS off. */
function parseServer(text: string): SmtpServer | undefined {
  try {
    const url = new URL(text);
    const isBare =
      /^\/?$/.test(url.pathname) && !url.hash && /^(\?requireTLS=true)?$/.test(url.search);
    if (!/^smtps?:$/.test(url.protocol) || !url.hostname || !isBare) return undefined;
    const user = decodeURIComponent(url.username);
    const tls = chooseTls(url);
    return {
      host: url.hostname.replace(/^\[|\]$/g, ''),
      port: Number(url.port) || (tls === 'implicit' ? 465 : 587),
      tls,
      auth: user ? { user, pass: decodeURIComponent(url.password) } : undefined,
    };
  } catch {
    return undefined;
  }
}

function chooseTls(url: URL): SmtpServer['tls'] {
  if (url.protocol === 'smtps:') return 'implicit';
  return isLoopback(url) && !url.search ? 'none' : 'starttls';
}

const server = z.string().transform((text, context) => {
  const parsed = parseServer(text);
  if (!parsed) context.addIssue(URL_FAULT);
  return parsed ?? z.NEVER;
});

export interface Mailbox {
  name: string;
  address: string;
}

/** `ada@example.com` or `Ada <ada@example.com>`. No line break can match. */
function parseMailbox(text: string): Mailbox | undefined {
  const [, name = '', address = text] = /^([^<>\p{Cc}]*)<(.*)>$/u.exec(text) ?? [];
  const isAddress = z.regexes.html5Email.test(address);
  return isAddress ? { name: name.trim().replace(/^"(.*)"$/, '$1'), address } : undefined;
}

const mailbox = z.string().transform((text, context) => {
  const parsed = parseMailbox(text.trim());
  if (!parsed)
    context.addIssue(
      'not an e-mail address. Write it as team@example.com, or Team <team@example.com>.',
    );
  return parsed ?? z.NEVER;
});

const recipients = z
  .string()
  .transform((text) => text.split(',').filter((item) => item.trim()))
  .pipe(
    z
      .array(mailbox)
      .min(1, 'names nobody. Give addresses, with commas.')
      .max(MAX_RECIPIENTS, `more than ${MAX_RECIPIENTS} addresses. Use a mailing list.`),
  );

export const EMAIL_SETTINGS = {
  SMTP_URL: {
    schema: server,
    doc: 'The server for [e-mail](alerts.md#e-mail): `smtp://user:password@host:587` or `smtps://user:password@host:465`',
    secret: true,
  },
  EMAIL_FROM: { schema: mailbox, doc: 'The sender, such as `Moodwire <moodwire@example.com>`' },
  ALERT_EMAIL_TO: {
    schema: recipients,
    doc: `Up to ${MAX_RECIPIENTS} recipients of alerts and digests, with commas`,
  },
} satisfies SettingTable;
