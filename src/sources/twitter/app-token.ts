import { z } from 'zod';
import { type HttpRequest, sendRequest } from '../../util/http.ts';
import { tryParseJson } from '../../util/json.ts';
import type { Reply } from './reply.ts';
import type { TwitterApiSettings } from './settings.ts';

/** A redirect is never followed, so that the token stays with the API. */
export type AppRequest = Omit<HttpRequest, 'allowRedirect'>;

const granted = z.object({ access_token: z.string().min(1) });

// X refuses an app that asks for its token too often. All topics share one `api`, and so one token.
const tokens = new WeakMap<TwitterApiSettings, string>();

export const isApiAddress = (api: TwitterApiSettings, address: string): boolean =>
  new URL(address).origin === new URL(api.url).origin;

/**
 * Sends a request with app-only sign-in, for the routes that take no OAuth 1.0a. The token goes to the API's own
 * origin, and never to another. Returns the reply whatever its status, or else X's refusal to give a token.
 * Throws a `NoReplyError` if no whole reply came.
 */
export async function sendAsApp(
  api: TwitterApiSettings,
  address: string,
  request: AppRequest = {},
): Promise<Reply> {
  const { credentials } = api;
  if (!isApiAddress(api, address)) return exchange(address, request);
  if ('bearerToken' in credentials) return sendWithToken(address, request, credentials.bearerToken);

  const kept = tokens.get(api);
  if (kept) {
    const reply = await sendWithToken(address, request, kept);
    if (reply.status !== 401) return reply;
    tokens.delete(api);
  }

  const grant = await requestToken(api.url, credentials);
  const token = granted.safeParse(tryParseJson(grant.body)).data?.access_token;
  if (!token) return grant;
  tokens.set(api, token);
  return sendWithToken(address, request, token);
}

function requestToken(
  url: string,
  { apiKey, apiSecret }: { apiKey: string; apiSecret: string },
): Promise<Reply> {
  const pair = `${encodeURIComponent(apiKey)}:${encodeURIComponent(apiSecret)}`;
  return exchange(`${url}/oauth2/token`, {
    method: 'POST',
    headers: {
      authorization: `Basic ${Buffer.from(pair).toString('base64')}`,
      'content-type': 'application/x-www-form-urlencoded;charset=UTF-8',
    },
    body: 'grant_type=client_credentials',
  });
}

async function sendWithToken(address: string, request: AppRequest, token: string): Promise<Reply> {
  const headers = { ...request.headers, authorization: `Bearer ${token}` };
  const reply = await exchange(address, { ...request, headers });
  // A refusal may be quoted, and its reader does not know this secret.
  return reply.status < 400 ? reply : { ...reply, body: reply.body.replaceAll(token, '[secret]') };
}

/** Not through the SDK, whose sign-in has no deadline. */
async function exchange(address: string, request: AppRequest): Promise<Reply> {
  const reply = await sendRequest(address, request);
  return { status: reply.status, headers: Object.fromEntries(reply.headers), body: reply.text() };
}
