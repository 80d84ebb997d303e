import { excerpt, InputError } from '../../domain/problem.ts';
import { shortenLists } from './lists.ts';

/** Of a reply's JSON, all of which goes into a model's context. */
export const MAX_REPLY_BYTES = 50_000;
const MAX_TEXT_LENGTH = 500;

// No item of a list is under 50 bytes, so no longer list can fit.
const MAX_LIST_LENGTH = MAX_REPLY_BYTES / 50;

const TEXTS_WERE_CUT =
  `Texts over ${MAX_TEXT_LENGTH} characters are cut, and end in "…". For a whole one, call posts with limit=1, ` +
  'from=its time and search=its first words, or open its url.';
const PAGE_WAS_CUT = 'This page has fewer posts than `limit`. Send `cursor` back for the rest.';

export type Query = Record<string, string>;

/** A route's JSON. `cut` says what was left out of it, and how to get that. */
export type Reply = Record<string, unknown> & { cut?: string[] };

/** The route's own reply if that fits. Otherwise long texts are cut, and then long lists. */
export async function loadBounded(
  query: Query,
  load: (query: Query) => Promise<Reply>,
): Promise<Reply> {
  const whole = await load(query);
  if (fits(whole)) return whole;
  const clipped = clipTexts(whole);
  if (fits(clipped)) return clipped;

  const length = findLongestFit((tried) => shortenLists(clipped, tried));
  const { posts } = clipped;
  if (!Array.isArray(posts)) return shortenLists(clipped, length);

  // Dropping posts would leave the cursor beyond them, so the route is asked for a shorter page.
  const limit = Math.min(length, posts.length - 1);
  if (limit === 0) throw buildTooLargeError();
  return loadBounded({ ...query, limit: String(limit) }, async (shorter) => ({
    ...(await load(shorter)),
    cut: [PAGE_WAS_CUT],
  }));
}

const fits = (reply: Reply): boolean => Buffer.byteLength(JSON.stringify(reply)) <= MAX_REPLY_BYTES;

const buildTooLargeError = (): InputError =>
  new InputError(
    `Even when cut, the reply is over ${MAX_REPLY_BYTES} bytes. Ask for fewer topics or another range, or use the HTTP API.`,
  );

function clipTexts(reply: Reply): Reply {
  let wasClipped = false;
  const json = JSON.stringify(reply, (key, value: unknown) => {
    if (key !== 'text' || typeof value !== 'string') return value;
    wasClipped ||= value.length > MAX_TEXT_LENGTH;
    return excerpt(value, MAX_TEXT_LENGTH);
  });
  if (!wasClipped) return reply;
  return { ...JSON.parse(json), cut: [...(reply.cut ?? []), TEXTS_WERE_CUT] };
}

/** By bisection, the greatest length at which `shorten` gives a reply that fits. */
function findLongestFit(shorten: (length: number) => Reply): number {
  let fitting = 0;
  let tooLong = MAX_LIST_LENGTH;
  while (tooLong - fitting > 1) {
    const middle = Math.floor((fitting + tooLong) / 2);
    if (fits(shorten(middle))) fitting = middle;
    else tooLong = middle;
  }
  if (fitting === 0) throw buildTooLargeError();
  return fitting;
}
