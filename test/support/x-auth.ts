import { createHmac } from 'node:crypto';

export const X_BEARER = { bearerToken: 'loopback-bearer%2Ftoken' };
export const X_OAUTH = {
  apiKey: 'loopback-api-key',
  apiSecret: 'loopback-api+secret',
  accessToken: '42-loopback-access-token',
  accessSecret: 'loopback-access/secret',
};

export type Caller = 'app' | 'user';

const encode = (text: string): string =>
  encodeURIComponent(text).replace(
    /[!'()*]/g,
    (c) => `%${c.charCodeAt(0).toString(16).toUpperCase()}`,
  );

/** Who signed a GET request, if anyone did. */
export function authenticate(
  url: URL,
  header: string,
  keys: typeof X_BEARER & typeof X_OAUTH,
): Caller | undefined {
  if (header === `Bearer ${keys.bearerToken}`) return 'app';
  if (!header.startsWith('OAuth ')) return undefined;

  const fields = [...header.matchAll(/(oauth_\w+)="([^"]*)"/g)].map(([, k, v = '']) => [
    k,
    decodeURIComponent(v),
  ]);
  const { oauth_signature: signature, ...oauth } = Object.fromEntries(fields);
  if (oauth.oauth_consumer_key !== keys.apiKey || oauth.oauth_token !== keys.accessToken)
    return undefined;

  // RFC 5849, section 3.4.
  const parameters = [...url.searchParams, ...Object.entries<string>(oauth)]
    .map(([name, value]) => [encode(name), encode(value)] as const)
    .sort(([a], [b]) => (a < b ? -1 : 1))
    .map((pair) => pair.join('='));
  const base = ['GET', url.origin + url.pathname, parameters.join('&')].map(encode).join('&');
  const key = `${encode(keys.apiSecret)}&${encode(keys.accessSecret)}`;
  return createHmac('sha1', key).update(base).digest('base64') === signature ? 'user' : undefined;
}
