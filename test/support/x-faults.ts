import type { ServerResponse } from 'node:http';

/** A string body is sent as it is, and anything else as JSON. */
export interface XReply {
  status: number;
  body: unknown;
  headers?: Record<string, string | number>;
}

/** A way of never finishing a reply. The search has been run by then, and its posts are billed. */
export type XBreak = (response: ServerResponse) => void;

const PROBLEMS = 'https://api.x.com/2/problems';
const OLD_PROBLEMS = 'https://api.twitter.com/2/problems';

export const invalid = (message: string, parameters: Record<string, unknown[]> = {}): XReply => ({
  status: 400,
  body: {
    errors: [{ parameters, message }],
    title: 'Invalid Request',
    detail: 'One or more parameters to your request was invalid.',
    type: `${OLD_PROBLEMS}/invalid-request`,
  },
});

export const problem = (status: number, title: string, type: string, more = {}): XReply => ({
  status,
  body: { title, detail: title, type, status, ...more },
});

const SPENT = { 'x-rate-limit-remaining': 0 };

const REPLIES = {
  'bad-query': invalid('There were errors processing your request: no viable alternative', {
    query: ['?'],
  }),
  unauthorized: problem(401, 'Unauthorized', 'about:blank'),
  'unauthorized-text': { status: 401, body: 'Unauthorized' },
  forbidden: problem(403, 'Client Forbidden', `${OLD_PROBLEMS}/client-forbidden`),
  'not-found': problem(404, 'Not Found', 'about:blank'),
  'credits-depleted': problem(402, 'CreditsDepleted', `${OLD_PROBLEMS}/credits`),
  'payment-required': problem(402, 'Payment Required', `${PROBLEMS}/credits-depleted`),
  'spend-cap': problem(403, 'Forbidden', `${PROBLEMS}/spend-cap-reached`),
  'rate-limit': {
    ...problem(429, 'Too Many Requests', `${PROBLEMS}/rate-limit-exceeded`),
    headers: SPENT,
  },
  'rate-limit-88': {
    status: 429,
    body: { errors: [{ code: 88, message: 'Rate limit exceeded' }] },
    headers: SPENT,
  },
  'rate-limit-text': { status: 429, body: 'Too Many Requests', headers: SPENT },
  'usage-cap': problem(429, 'UsageCapExceeded', `${OLD_PROBLEMS}/usage-capped`, {
    period: 'Monthly',
    scope: 'Product',
  }),
  '500': problem(500, 'Internal Server Error', 'about:blank'),
  text: { status: 503, body: 'upstream connect error' },
  html: { status: 502, body: '<!DOCTYPE html><html><body>Bad gateway</body></html>' },
  'html-200': {
    status: 200,
    body: '<!DOCTYPE html><html><body>Sign in to this network</body></html>',
  },
} satisfies Record<string, XReply>;

function begin(response: ServerResponse, then?: () => void): void {
  response.writeHead(200, { 'content-type': 'application/json' }).write('{"data":[', then);
}

const BREAKS = {
  garbled: (response: ServerResponse) => begin(response, () => response.end()),
  hang: () => {},
  trickle(response: ServerResponse) {
    begin(response);
    const timer = setInterval(() => response.write(' '), 10);
    response.on('close', () => clearInterval(timer));
  },
  reset: (response: ServerResponse) => void response.destroy(),
  cut: (response: ServerResponse) => begin(response, () => response.destroy()),
};

export const X_FAULTS = { ...REPLIES, ...BREAKS };

/** `empty-page` is a page with no posts that still has a token, and `repeat` answers the search before it once more. */
export type XFault = keyof typeof X_FAULTS | 'empty-page' | 'repeat' | XReply;
