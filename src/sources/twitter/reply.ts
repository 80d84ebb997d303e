import type { IncomingHttpHeaders } from 'node:http';
import { z } from 'zod';
import { tryParseJson } from '../../util/json.ts';
import { SECOND } from '../../util/time.ts';
import { idText } from './ids.ts';

/** Whatever came back over HTTP. */
export interface Reply {
  status: number;
  headers: IncomingHttpHeaders;
  body: string;
}

/** One page of a search. */
export interface SearchPage {
  /** Everything that X returned, and so charged for, readable or not. */
  objects: unknown[];
  ids: bigint[];
  nextToken?: string;
  /** Set when this was the last request that the rate limit allows before that time. */
  limitedUntil?: number;
  /** By X's own clock. */
  sentAt?: number;
}

// Taking a body with neither for an empty last page would skip the rest of its range.
const envelope = z
  .object({
    data: z.array(z.unknown()).nullish(),
    meta: z.object({ next_token: z.string().nullish() }).nullish(),
  })
  .refine(({ data, meta }) => data || meta);

const identified = z.object({ id: idText.transform(BigInt) });

/** Returns nothing if the reply is not a page of search results. */
export function parseSearchPage(reply: Reply): SearchPage | undefined {
  const { data: page } = envelope.safeParse(tryParseJson(reply.body));
  if (reply.status !== 200 || !page) return undefined;
  const objects = page.data ?? [];
  return {
    objects,
    ids: objects.flatMap((object) => identified.safeParse(object).data?.id ?? []),
    nextToken: page.meta?.next_token || undefined,
    limitedUntil:
      reply.headers['x-rate-limit-remaining'] === '0' ? parseRateLimitReset(reply) : undefined,
    sentAt: Date.parse(reply.headers.date ?? '') || undefined,
  };
}

/** When the rate limit's window ends. */
export const parseRateLimitReset = ({ headers }: Reply): number | undefined =>
  Number(headers['x-rate-limit-reset']) * SECOND || undefined;
