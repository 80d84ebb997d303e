import {
  AzureKeyCredential,
  TextAnalyticsClient,
  type TextAnalyticsOperationOptions,
} from '@azure/ai-text-analytics';
import type { TokenCredential } from '@azure/identity';
import { signIn } from '../../azure/sign-in.ts';
import type { Scored } from '../../domain/ports/scorer.ts';
import { withDeadline } from '../../util/deadline.ts';
import type { Clock } from '../../util/time.ts';
import type { Document } from './documents.ts';
import { classifyError, classifyResponse, type RawResponse, type RequestError } from './faults.ts';
import type { LanguageSettings } from './index.ts';
import { signInFailed } from './problems.ts';
import { getRawReply, setReplyAside } from './raw-reply.ts';
import { type Detected, parseLanguages, parseSentiments, type Reply } from './replies.ts';

export interface ClientOptions {
  credential: TokenCredential;
  clock: Clock;
  timeoutMs: number;
  /** A certificate to trust in place of the system's, in PEM. */
  ca?: string;
}

export type Attempt<T> = { kind: 'answered'; reply: Reply<T> } | RequestError;

/** Sends one request, once. Never throws. */
export type Operation<T> = (documents: Document[]) => Promise<Attempt<T>>;

export interface Client {
  detect: Operation<Detected>;
  analyze: Operation<Scored>;
}

export function createClient(settings: LanguageSettings, options: ClientOptions): Client {
  const { endpoint, key } = settings;
  const { clock, timeoutMs, ca } = options;
  const insecure = new URL(endpoint).protocol === 'http:';
  // Its deadline comes before the request's, so that a hang in signing in does not count as billed.
  const credential = key
    ? new AzureKeyCredential(key)
    : signIn(options.credential, 0.75 * timeoutMs, (why) => signInFailed(clock(), why));
  const sdk = new TextAnalyticsClient(endpoint, credential, {
    allowInsecureConnection: insecure,
    tlsOptions: ca ? { ca } : undefined,
    // The SDK would sleep through a Retry-After of days, and resend what may have been billed.
    retryOptions: { maxRetries: 0 },
    redirectOptions: { maxRetries: 0 },
    additionalPolicies: [setReplyAside],
  });

  async function attempt<T>(
    send: (options: TextAnalyticsOperationOptions) => Promise<unknown>,
    read: (body: string) => Reply<T> | undefined,
  ): Promise<Attempt<T>> {
    if (insecure && !key)
      return { kind: 'denied', problem: signInFailed(clock(), 'it needs an https endpoint') };

    let response: RawResponse | undefined;
    const onResponse = (raw: RawResponse) => {
      response = raw;
    };
    try {
      await withDeadline(timeoutMs, (abortSignal) =>
        send({ abortSignal, onResponse, disableServiceLogs: true }),
      );
    } catch (error) {
      if (!response) return classifyError(error, key);
    }
    if (response && response.status !== 200) return classifyResponse(response, key, clock());
    const reply = read(getRawReply(response));
    return reply ? { kind: 'answered', reply } : { kind: 'lost', detail: 'an unreadable reply' };
  }

  return {
    detect(documents) {
      // Without this, the service leans towards the languages of the United States.
      const unhinted = documents.map(({ id, text }) => ({ id, text, countryHint: 'none' }));
      return attempt((common) => sdk.detectLanguage(unhinted, common), parseLanguages);
    },
    analyze: (documents) =>
      attempt(
        (common) => sdk.analyzeSentiment(documents, { ...common, includeOpinionMining: true }),
        parseSentiments,
      ),
  };
}
