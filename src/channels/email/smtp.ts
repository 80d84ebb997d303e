import { once } from 'node:events';
import { connect } from 'node:net';
import { createTransport } from 'nodemailer';
import { type Problem, ProblemError } from '../../domain/problem.ts';
import { withDeadline } from '../../util/deadline.ts';
import { SECOND } from '../../util/time.ts';
import { formatList } from '../../util/wording.ts';
import { PartlySentError } from '../attempt.ts';
import type { Mail } from './compose.ts';
import type { Mailbox, SmtpServer } from './settings.ts';

/** For the whole exchange, so that a server that drips its replies is cut off too. */
const TIMEOUT = 30 * SECOND;

export interface Route {
  server: SmtpServer;
  from: Mailbox;
  to: Mailbox[];
}

interface SmtpError {
  code?: string;
  responseCode?: number;
  rejected?: string[];
}

/** Resolves once the server has taken the mail for every recipient, or throws a `ProblemError`. */
export async function sendMail(route: Route, mail: Mail, timeout = TIMEOUT): Promise<void> {
  const refused = await withDeadline(timeout, (signal) => exchange(route, mail, signal)).catch(
    (error: SmtpError) => {
      throw new ProblemError(describeFailure(error));
    },
  );
  if (refused.length === 0) return;
  throw new PartlySentError({
    code: 'alert-recipient-refused',
    message: `The mail server refused ${formatList(refused)}. The other recipients got the message.`,
    cure: 'Check ALERT_EMAIL_TO, and try it with `moodwire doctor --send-test-alert`.',
  });
}

/** Returns the recipients that were refused. */
async function exchange(
  { server, from, to }: Route,
  { id, ...content }: Mail,
  signal: AbortSignal,
): Promise<string[]> {
  const { host, port, tls, auth } = server;
  // nodemailer cannot be aborted, but a socket that it is given can.
  const connection = connect({ host, port, signal });
  try {
    await once(connection, 'connect');
    const transport = createTransport({
      host,
      port,
      auth,
      connection,
      secure: tls === 'implicit',
      requireTLS: tls === 'starttls',
      ignoreTLS: tls === 'none',
      disableFileAccess: true,
      disableUrlAccess: true,
    });
    const { rejected } = await transport.sendMail({
      ...content,
      from,
      to,
      messageId: `<${id}@${from.address.split('@')[1]}>`,
      headers: { 'Auto-Submitted': 'auto-generated' },
    });
    return rejected.map(String);
  } finally {
    connection.destroy();
  }
}

const REASONS: Record<string, string> = {
  EAUTH: 'the user or password was refused',
  ETLS: 'the server offers no TLS that can be trusted',
  ESOCKET: 'the connection or its TLS failed',
  EENVELOPE: 'the sender was refused',
  EMESSAGE: 'the message was refused',
  ECONNREFUSED: 'the connection was refused',
  ENOTFOUND: 'the host is unknown',
};

/** The server's own words are left out, as they may echo the password. */
function describeFailure({ code, responseCode, rejected }: SmtpError): Problem {
  const cause = code ? (REASONS[code] ?? code) : 'no reply in time';
  const reason = rejected?.length ? `the server refused ${formatList(rejected)}` : cause;
  return {
    code: 'alert-undelivered',
    message: `An e-mail could not be sent: ${reason}${responseCode ? ` (SMTP ${responseCode})` : ''}.`,
    cure: 'Check SMTP_URL, EMAIL_FROM and ALERT_EMAIL_TO, and try them with `moodwire doctor --send-test-alert`.',
  };
}
