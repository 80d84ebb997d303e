import { once } from 'node:events';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import { createServer as createTlsServer } from 'node:https';
import type { AddressInfo } from 'node:net';
import { buffer } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';
import { loopbackCertificate } from './language-certificate.ts';
import { type Rate, rateLimiter } from './language-rate.ts';
import {
  answer,
  checkRequest,
  DOCUMENT_ERRORS,
  type LanguageDocument,
  type LanguageRequest,
  REFUSALS,
  type Reply,
  throttled,
} from './language-replies.ts';

/**
 * A refusal, or a reply of the test's own making, is not billed. The rest do the work, bill it, and then go wrong:
 * `hang`, `cut` and `garbled` for the whole reply; `missing`, `malformed` and `document-…` for its first document.
 */
export type LanguageFault =
  | keyof typeof REFUSALS
  | Reply
  | keyof typeof DOCUMENT_ERRORS
  | 'hang'
  | 'cut'
  | 'garbled'
  | 'missing'
  | 'malformed';

export interface LanguageOptions {
  /** How long the work takes. Refusals come at once, as from a gateway. */
  delayMs?: number;
  rate?: Rate;
  /** Asked about each request for which no fault is queued. */
  fault?: (request: LanguageRequest) => LanguageFault | undefined;
  /** Serve https, with a certificate made now and given as `ca`. */
  tls?: boolean;
}

export type LanguageServer = Awaited<ReturnType<typeof startLanguage>>;

const ROUTE = /^\/text\/analytics\/v3\.1\/(sentiment|languages)$/;
const KEY = 'language-test-key';
const TOKEN = 'language-test-token';

/** Text Analytics v3.1 on loopback. */
export async function startLanguage(options: LanguageOptions = {}) {
  const admit = options.rate && rateLimiter(options.rate);
  const queued: LanguageFault[] = [];
  const counters = {
    requests: 0,
    /** Text records billed. */
    records: 0,
    /** Requests answered with 429. */
    refused: 0,
    /** Requests that did not opt out of logging. */
    logged: 0,
    mostInFlight: 0,
    /** The documents billed for sentiment and for detection, repeats included. */
    scored: [] as LanguageDocument[],
    detected: [] as LanguageDocument[],
  };
  let inFlight = 0;

  async function handle(incoming: IncomingMessage, response: ServerResponse): Promise<void> {
    const send = ({ status, headers, body = '' }: Reply) => {
      if (status === 429) counters.refused += 1;
      response.writeHead(status, { 'content-type': 'application/json; charset=utf-8', ...headers });
      response.end(typeof body === 'string' ? body : JSON.stringify(body));
    };
    const number = ++counters.requests;
    const { pathname, searchParams } = new URL(incoming.url ?? '', 'http://127.0.0.1');
    const bytes = await buffer(incoming);

    const operation = ROUTE.exec(pathname)?.[1] as LanguageRequest['operation'] | undefined;
    if (!operation || incoming.method !== 'POST') return send(REFUSALS['not-found']);
    const { authorization, 'ocp-apim-subscription-key': key } = incoming.headers;
    if (key !== KEY && authorization !== `Bearer ${TOKEN}`) return send(REFUSALS.unauthorized);
    if (searchParams.get('loggingOptOut') !== 'true') counters.logged += 1;

    const wait = admit?.(Date.now());
    if (wait)
      return send(
        throttled(options.rate?.retryAfter === false ? undefined : Math.ceil(wait / 1000)),
      );

    const documents = documentsIn(bytes);
    if (!documents) return send(REFUSALS.invalid);
    const opinionMining = searchParams.get('opinionMining') === 'true';
    const request = { number, operation, documents, opinionMining, bytes: bytes.length };

    const fault = queued.shift() ?? options.fault?.(request);
    if (typeof fault === 'object') return send(fault);
    const refusal = named(REFUSALS, fault) ?? checkRequest(request);
    if (refusal) return send(refusal);

    const { body, billed, records } = answer(request, named(DOCUMENT_ERRORS, fault));
    counters.records += records;
    counters[operation === 'sentiment' ? 'scored' : 'detected'].push(...billed);
    counters.mostInFlight = Math.max(counters.mostInFlight, ++inFlight);
    if (options.delayMs) await sleep(options.delayMs);
    inFlight -= 1;

    if (fault === 'hang') return;
    if (fault === 'cut') return void response.destroy();
    if (fault === 'missing') body.documents.shift();
    if (fault === 'malformed') body.documents[0] = { id: billed[0]?.id };
    const usage = `CognitiveServices.TextAnalytics.BatchScoring=${billed.length},CognitiveServices.TextAnalytics.TextRecords=${records}`;
    send({
      status: 200,
      headers: { 'csp-billing-usage': usage },
      body: fault === 'garbled' ? '{"documents":[' : body,
    });
  }

  const certificate = options.tls ? await loopbackCertificate() : undefined;
  const server = certificate ? createTlsServer(certificate) : createServer();
  // Node's five seconds would race the client's reuse of a connection, and pass for a fault.
  server.keepAliveTimeout = 0;
  server.on('request', (incoming, response) =>
    handle(incoming, response).catch((error) => {
      // A client that is killed mid-request is no error of the server's.
      if (incoming.complete) throw error;
    }),
  );
  await once(server.listen(0, '127.0.0.1'), 'listening');

  return {
    url: `${certificate ? 'https' : 'http'}://127.0.0.1:${(server.address() as AddressInfo).port}`,
    key: KEY,
    token: TOKEN,
    ca: certificate?.cert,
    counters,
    /** Queues faults, one for each of the next requests. */
    fail(...faults: LanguageFault[]): void {
      queued.push(...faults);
    },
    async close(): Promise<void> {
      const closed = new Promise((resolve) => server.close(resolve));
      server.closeAllConnections();
      await closed;
    },
  };
}

const named = <T>(table: Record<string, T>, name = ''): T | undefined => table[name];

function documentsIn(body: Buffer): LanguageDocument[] | undefined {
  try {
    const { documents } = JSON.parse(body.toString());
    return Array.isArray(documents) ? documents : undefined;
  } catch {
    return undefined;
  }
}
