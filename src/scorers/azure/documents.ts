/** One text as the service takes it. */
export interface Document {
  id: string;
  text: string;
  language?: string;
}

/** Tests the service for free: an empty document passes the sign-in and the quota, then fails alone, unbilled. */
export const PROBE: Document = { id: '0', text: '', language: 'en' };

/** The service's own limits on a request. */
export const SENTIMENT_LIMITS = { documents: 10, characters: 5120 };
/** It takes longer texts too, but these cost one record, and tell a language as well. */
export const DETECTION_LIMITS = { documents: 1000, characters: 1000 };

const RECORD_CHARACTERS = 1000;
const REQUEST_BYTES = 990_000;
/** Room for a document's id, language and punctuation. */
const WRAPPING_BYTES = 64;

const SENTIMENT_LANGUAGES = new Set(
  `af am ar as az be bg bn br bs ca cs cy da de el en eo es et eu fa fi fil fr fy ga gd gl gu ha he hi hr hu hy id it ja
  jv ka kk km kn ko ku ky la lo lt lv mg mk ml mn mr ms my ne nl no om or pa pl ps pt ro ru sa sd si sk sl so sq sr su
  sv sw ta te th tr ug uk ur uz vi xh yi zh-hans zh-hant`.split(/\s+/),
);

export const hasSentiment = (language: string): boolean => SENTIMENT_LANGUAGES.has(language);

/** The service counts graphemes, of which a text never has more than its `length`. */
export const countRecords = (text: string): number => Math.ceil(text.length / RECORD_CHARACTERS);

export function truncate(text: string, characters: number): string {
  if (text.length <= characters) return text.toWellFormed();
  return text
    .trimStart()
    .slice(0, characters)
    .replace(/[\ud800-\udbff]$/, '')
    .toWellFormed();
}

/** Fills each request as far as its count and its size allow. */
export function splitIntoBatches(
  documents: readonly Document[],
  maxDocuments: number,
): Document[][] {
  const batches: Document[][] = [];
  let bytes = 0;
  for (const document of documents) {
    const size = Buffer.byteLength(JSON.stringify(document.text)) + WRAPPING_BYTES;
    const batch = batches.at(-1);
    if (batch && batch.length < maxDocuments && bytes + size <= REQUEST_BYTES) {
      batch.push(document);
      bytes += size;
    } else {
      batches.push([document]);
      bytes = size;
    }
  }
  return batches;
}
