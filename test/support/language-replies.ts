import { analyzeSentiment, detectLanguage } from './language-model.ts';

export interface LanguageDocument {
  id: string;
  text: string;
  language?: string;
  countryHint?: string;
}

export interface LanguageRequest {
  /** Counts from 1. */
  number: number;
  operation: 'sentiment' | 'languages';
  documents: LanguageDocument[];
  opinionMining: boolean;
  bytes: number;
}

export interface Reply {
  status: number;
  headers?: Record<string, string>;
  /** A string is sent as it is, and anything else as JSON. */
  body?: unknown;
}

export const MODEL_VERSION = '2025-01-01';

const SUPPORTED = new Set(
  `af am ar as az be bg bn br bs ca cs cy da de el en eo es et eu fa fi fil fr fy ga gd gl gu ha he hi hr hu hy id it ja
  jv ka kk km kn ko ku ky la lo lt lv mg mk ml mn mr ms my ne nl no om or pa pl ps pt pt-br pt-pt ro ru sa sd si sk sl so
  sq sr su sv sw ta te th tr ug uk ur uz vi xh yi zh zh-hans zh-hant`.split(/\s+/),
);

const refusal = (status: number, message: string, code = String(status)): Reply => ({
  status,
  body: { error: { code, message } },
});

const nested = (code: string, innerCode: string, message: string) => ({
  code,
  message,
  innererror: { code: innerCode, message },
});

const invalid = (innerCode: string, message: string): Reply => ({
  status: 400,
  body: { error: nested('InvalidRequest', innerCode, message) },
});

export const throttled = (seconds?: number): Reply => ({
  ...refusal(429, 'Requests have exceeded the rate limit of your current pricing tier.'),
  headers: seconds === undefined ? {} : { 'retry-after': String(seconds) },
});

/** Whole requests refused, none of them billed. */
export const REFUSALS = {
  invalid: invalid('InvalidRequestBodyFormat', 'Request body format is wrong.'),
  unauthorized: refusal(
    401,
    'Access denied due to invalid subscription key or wrong API endpoint.',
  ),
  forbidden: refusal(403, 'Principal does not have access to API/Operation.', 'PermissionDenied'),
  quota: {
    ...refusal(403, 'Out of call volume quota for the F0 tier.'),
    headers: { 'retry-after': '186688' },
  },
  'not-found': refusal(404, 'Resource not found'),
  throttled: throttled(1),
  'throttled-bare': throttled(),
  error: refusal(500, 'Internal server error.', 'InternalServerError'),
  unavailable: refusal(503, 'The service is unavailable.', 'ServiceUnavailable'),
} satisfies Record<string, Reply>;

export const DOCUMENT_ERRORS = {
  'document-error': { code: 'InternalServerError', message: 'Internal server error.' },
  'document-invalid': nested(
    'InvalidArgument',
    'InvalidDocument',
    'Document text is empty or too long.',
  ),
  'document-unsupported': nested(
    'InvalidArgument',
    'UnsupportedLanguageCode',
    'Invalid language code.',
  ),
};

export function checkRequest({ operation, documents, bytes }: LanguageRequest): Reply | undefined {
  const most = operation === 'sentiment' ? 10 : 1000;
  if (bytes > 1_000_000)
    return { ...invalid('InvalidDocumentBatch', 'The request is over 1 MB.'), status: 413 };
  if (documents.length === 0) return invalid('MissingInputRecords', 'Missing input documents.');
  if (documents.length > most)
    return invalid('InvalidDocumentBatch', `Max ${most} records are permitted.`);
  if (new Set(documents.map(({ id }) => id)).size < documents.length) {
    return invalid('InvalidDocument', 'Request contains duplicated Ids.');
  }
  return undefined;
}

/** The reply's body, and the documents that it bills. `firstFails` makes the first one fail alone. */
export function answer(request: LanguageRequest, firstFails?: object) {
  const errors = [];
  const billed: LanguageDocument[] = [];
  for (const [index, document] of request.documents.entries()) {
    const error = (index === 0 && firstFails) || checkDocument(document, request.operation);
    if (error) errors.push({ id: document.id, error });
    else billed.push(document);
  }
  const documents: object[] = billed.map(({ id, text }, place) => ({
    id,
    ...(request.operation === 'sentiment'
      ? analyzeSentiment(text, place, request.opinionMining)
      : detectLanguage(text)),
    warnings: [],
  }));
  const records = billed.reduce((sum, { text }) => sum + Math.ceil(lengthOf(text) / 1000), 0);
  return { body: { documents, errors, modelVersion: MODEL_VERSION }, billed, records };
}

function checkDocument(
  { text, language = 'en', countryHint = '' }: LanguageDocument,
  operation: string,
) {
  if (!text?.trim() || lengthOf(text) > 5120) return DOCUMENT_ERRORS['document-invalid'];
  if (operation === 'sentiment' && !SUPPORTED.has(language.toLowerCase()))
    return DOCUMENT_ERRORS['document-unsupported'];
  if (!/^([a-z]{2})?$/i.test(countryHint))
    return nested('InvalidArgument', 'InvalidCountryHint', 'Invalid hint.');
  return undefined;
}

const graphemes = new Intl.Segmenter();

/** In graphemes, as the service counts. That is slow, and matters only past one record. */
const lengthOf = (text: string) =>
  text.length <= 1000 ? text.length : [...graphemes.segment(text)].length;
