import { unescape as decodePercents } from 'node:querystring';
import { type HttpReply, NoReplyError, parseRetryAfter, sendRequest } from '../../util/http.ts';
import type { Clock } from '../../util/time.ts';
import { decodeFeed } from './decode.ts';
import { type Item, parseItems } from './items.ts';
import { FeedError } from './problems.ts';
import { isSafeRedirect, type Resolve } from './redirects.ts';

export interface Validators {
  etag?: string;
  lastModified?: string;
}

export interface Listing {
  items: Item[];
  validators: Validators;
  /** Where it was found, after any redirects. */
  url: URL;
}

export interface ClientDeps {
  clock: Clock;
  resolve?: Resolve;
  timeoutMs?: number;
}

const ACCEPT = 'application/atom+xml, application/rss+xml, application/feed+json, */*;q=0.8';
const MAX_VALIDATOR_LENGTH = 200;

/** What a feed lists, or nothing if it has not changed. Throws a `FeedError`. */
export async function fetchListing(
  address: string,
  validators: Validators,
  deps: ClientDeps,
  signal?: AbortSignal,
): Promise<Listing | undefined> {
  const reply = await send(address, validators, deps, signal);
  if (reply.status === 304 && (validators.etag || validators.lastModified)) return undefined;
  if (!reply.ok) throw toRefusal(reply, deps.clock());

  const { headers, bytes, url } = reply;
  const readValidator = (name: string): string | undefined => {
    const value = headers.get(name);
    return value && value.length <= MAX_VALIDATOR_LENGTH ? value : undefined;
  };
  return {
    items: parseItems(decodeFeed(bytes, headers.get('content-type') ?? ''), url),
    validators: { etag: readValidator('etag'), lastModified: readValidator('last-modified') },
    url,
  };
}

async function send(
  address: string,
  { etag, lastModified }: Validators,
  { resolve, timeoutMs }: ClientDeps,
  signal?: AbortSignal,
): Promise<HttpReply> {
  const url = new URL(address);
  const headers: Record<string, string> = { accept: ACCEPT, 'user-agent': 'Moodwire' };
  if (etag) headers['if-none-match'] = etag;
  if (lastModified) headers['if-modified-since'] = lastModified;
  if (url.username || url.password) {
    const credentials = Buffer.from(decodePercents(`${url.username}:${url.password}`));
    headers.authorization = `Basic ${credentials.toString('base64')}`;
    url.username = '';
    url.password = '';
  }
  const allowRedirect = async (to: URL, from: URL): Promise<boolean> => {
    if (await isSafeRedirect(to, from, resolve)) return true;
    throw new FeedError('unavailable', 'redirects to a private address, which is not followed');
  };
  try {
    return await sendRequest(url, { headers, signal, timeoutMs, allowRedirect });
  } catch (error) {
    if (!(error instanceof NoReplyError)) throw error;
    throw new FeedError('unavailable', `could not be fetched: ${error.message}`);
  }
}

function toRefusal({ status, headers }: HttpReply, now: number): FeedError {
  if (status === 410) return new FeedError('gone', 'is gone for good (status 410)');
  const wait = parseRetryAfter(headers.get('retry-after'), now);
  return status === 429
    ? new FeedError('rate-limit', 'asks for fewer requests', wait)
    : new FeedError('unavailable', `answered with status ${status}`, wait);
}
