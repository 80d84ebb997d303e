import { z } from 'zod';
import type { EventFormat } from '../domain/ports/hub.ts';
import { type Delivery, type Post, STORED_TOPIC_NAME } from '../domain/post.ts';
import { SOURCE_NAMES } from '../sources/registry.ts';
import { fingerprint } from '../util/fingerprint.ts';
import { tryParseJson } from '../util/json.ts';
import { iso, isStorableTime } from '../util/time.ts';

type Decoded = ReturnType<EventFormat['decode']>;

// Each field words its own error, so that a reason never repeats what was sent.
const limitedText = (max: number) =>
  z.string(`must be a string of at most ${max} characters`).max(max);
const optional = (max: number) =>
  limitedText(max)
    .nullish()
    .transform((value) => value || undefined);

const eventSchema = z.object({
  v: z.literal(1, 'must be 1'),
  topic: z.string('must be 1 to 40 of a-z, 0-9 and -').regex(STORED_TOPIC_NAME),
  source: z.enum(SOURCE_NAMES, `must be one of ${SOURCE_NAMES.join(', ')}`),
  id: limitedText(256).min(1, 'must not be empty'),
  text: z.string('must be a string'),
  createdAt: z.iso
    .datetime({ offset: true, error: 'must be an ISO 8601 time with Z or an offset' })
    .transform(Date.parse)
    .refine(isStorableTime, 'must lie in the years 1970 to 9999')
    .transform(iso),
  language: optional(35),
  url: optional(2048),
  authorId: optional(256),
  version: optional(64),
});

// Also drops a leading byte order mark.
const utf8 = new TextDecoder('utf-8', { fatal: true });

export const eventFormat: EventFormat = {
  encode({ topic, source, id, text, createdAt, language, url, authorId, version }) {
    return Buffer.from(
      JSON.stringify({
        v: 1,
        topic,
        source,
        id,
        text,
        createdAt,
        language,
        url,
        authorId,
        version,
      }),
    );
  },

  decode({ body, ...delivery }) {
    const content = decodeUtf8(body);
    if (content === undefined) return { reason: 'The body is not UTF-8.' };

    const json = tryParseJson(content);
    if (typeof json === 'object' && json !== null && !Array.isArray(json))
      return fromObject(json, delivery);

    // The JavaScript SDK puts quotes around a string body.
    const text = typeof json === 'string' ? json : content;
    if (text.trim() === '') return { reason: 'The body is empty or blank.' };
    return { post: fromText(text, body, delivery) };
  },
};

function fromObject(json: object, delivery: Delivery): Decoded {
  const parsed = eventSchema.safeParse(json);
  if (!parsed.success) {
    const faults = parsed.error.issues.map(({ path, message }) => `${path.join('.')} ${message}`);
    return { reason: `The JSON object is not a post: ${faults.join('; ')}.` };
  }
  const { v: _, ...post } = parsed.data;
  return { post: { ...post, delivery } };
}

function fromText(text: string, body: Uint8Array, delivery: Delivery): Post {
  const enqueued = Date.parse(delivery.enqueuedAt ?? '');
  const createdAt = iso(isStorableTime(enqueued) ? enqueued : Date.now());
  // Not the partition or the offset: the Functions host may give neither, and both hosts must agree on the id.
  const id = fingerprint(createdAt, delivery.sequenceNumber, body);
  return { topic: 'inbox', source: 'hub', id, text, createdAt, delivery };
}

function decodeUtf8(body: Uint8Array): string | undefined {
  try {
    return utf8.decode(body);
  } catch {
    return undefined;
  }
}
