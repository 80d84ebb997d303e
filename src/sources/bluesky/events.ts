// Jetstream's frames. Every post on the network passes here, so they are checked by hand and not by a schema.
import { tryParseJson } from '../../util/json.ts';

export const COLLECTION = 'app.bsky.feed.post';

/** `time` is when the host saw it, in milliseconds. It differs a little between hosts. */
export type StreamEvent = { time: number } & (
  | { kind: 'post'; uri: string; record: unknown; version?: string }
  | { kind: 'delete'; uri: string }
  | { kind: 'other' }
);

/** A property of what may be any JSON value. */
export const getField = (value: unknown, name: string): unknown =>
  (value as Record<string, unknown> | null | undefined)?.[name];

/** Gives nothing for a frame that is no event. */
export function parseEvent(frame: string): StreamEvent | undefined {
  const event = tryParseJson(frame);
  const microseconds = getField(event, 'time_us');
  if (typeof microseconds !== 'number' || microseconds < 1e15) return undefined;
  const time = Math.floor(microseconds / 1000);

  const commit = getField(event, 'commit');
  const [did, rkey] = [getField(event, 'did'), getField(commit, 'rkey')];
  const isPost = getField(commit, 'collection') === COLLECTION;
  if (!isPost || typeof did !== 'string' || typeof rkey !== 'string')
    return { kind: 'other', time };

  const uri = `at://${did}/${COLLECTION}/${rkey}`;
  const operation = getField(commit, 'operation');
  if (operation === 'delete') return { kind: 'delete', time, uri };
  const version = operation === 'update' ? readRevision(commit) : undefined;
  return { kind: 'post', time, uri, record: getField(commit, 'record'), version };
}

/** It rises with each change to the author's repository, and is the same on every host. */
function readRevision(commit: unknown): string | undefined {
  const revision = getField(commit, 'rev');
  return typeof revision === 'string' && revision.length <= 64 ? revision : undefined;
}

const POST_URI =
  /^at:\/\/(did:[a-z]{1,16}:[\w.:%-]{0,100}[\w.-])\/app\.bsky\.feed\.post\/(?!\.\.?$)([\w.:~-]{1,100})$/;

/** Gives nothing for a malformed address, for which the API would refuse a whole request. */
export function parseUri(uri: string): { did: string; rkey: string } | undefined {
  const [, did, rkey] = POST_URI.exec(uri) ?? [];
  return did && rkey ? { did, rkey } : undefined;
}
