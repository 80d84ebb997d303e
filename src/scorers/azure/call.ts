import type { LimitFunction } from 'p-limit';
import pRetry from 'p-retry';
import type { Unscored } from '../../domain/ports/scorer.ts';
import type { Problem } from '../../domain/problem.ts';
import type { Throttle, Throttled } from '../../util/throttle.ts';
import type { Clock } from '../../util/time.ts';
import { unscored } from '../unscored.ts';
import type { Attempt, Operation } from './client.ts';
import { countRecords, type Document, PROBE } from './documents.ts';
import { allRejected, outage, rateLimited, unavailable } from './problems.ts';

/** What all the calls of one scorer share. */
export interface SharedLimits {
  clock: Clock;
  inFlight: LimitFunction;
  throttle: Throttle;
}

/** The requests made for one list of texts: what they cost, and whether the service is worth asking further. */
export interface Call {
  /** Answers by id. A document has none if the service was at fault, and then there is a problem. */
  ask<T>(operation: Operation<T>, batches: Document[][]): Promise<Map<string, T | Unscored>>;
  billed(): number;
  problem(): Problem | undefined;
}

type Unthrottled<T> = Exclude<Attempt<T>, Throttled>;

const RETRIES = { retries: 2, minTimeout: 200, factor: 3, randomize: true };
/** With this many texts rejected one by one, and none accepted, it is not the texts. */
const MAX_REJECTED = 10;

const MISSING = unscored('limited', 'Text Analytics left this text out of its reply.');
const REJECTED = unscored('limited', 'Text Analytics rejected the request for this text.');
const CAUSES_ERROR = unscored('limited', 'Text Analytics fails on this text.');

export function startCall({ clock, inFlight, throttle }: SharedLimits): Call {
  const stop = new AbortController();
  const counts = { started: 0, answered: 0, rejected: 0, billed: 0 };
  /** The requests that got no answer, by their place in the order of sending. */
  const unanswered = new Set<number>();
  /** The ids of documents that were rejected when sent alone. */
  let rejected: string[] = [];
  /** The ids of documents that, sent alone, met a server error. */
  let serverErrors: string[] = [];
  let lastError: Problem | undefined;
  let fatal: Problem | undefined;

  function halt(problem: Problem): void {
    fatal ??= problem;
    stop.abort();
  }

  /** A single cut connection is normal. Three requests in a row are an outage. */
  function noteUnanswered(requestIndex: number, detail: string): void {
    unanswered.add(requestIndex);
    lastError = unavailable(detail);
    const startsRunOfThree = (first: number): boolean =>
      unanswered.has(first) && unanswered.has(first + 1) && unanswered.has(first + 2);
    const possibleStarts = [requestIndex - 2, requestIndex - 1, requestIndex];
    if (possibleStarts.some(startsRunOfThree)) halt(outage(clock(), lastError));
  }

  function bill(documents: Document[]): void {
    for (const { text } of documents) counts.billed += countRecords(text);
  }

  async function sendInTurn<T>(
    operation: Operation<T>,
    batch: Document[],
  ): Promise<Unthrottled<T> | undefined> {
    const attempt = await throttle<Unthrottled<T>>(() => operation(batch), stop.signal);
    if (attempt?.kind !== 'rate-limited') return attempt;
    return { kind: 'denied', problem: rateLimited(attempt.until) };
  }

  async function send<T>(
    operation: Operation<T>,
    batch: Document[],
    answers: Map<string, T | Unscored>,
  ) {
    if (stop.signal.aborted) return;
    const requestIndex = counts.started;
    counts.started += 1;
    const attempt = await withRetries(() => sendInTurn(operation, batch));

    switch (attempt?.kind) {
      case 'answered': {
        const { answers: given, errors } = attempt.reply;
        counts.answered += 1;
        bill(batch.filter(({ id }) => given.has(id) || !errors.has(id)));
        for (const { id } of batch) answers.set(id, given.get(id) ?? errors.get(id) ?? MISSING);
        break;
      }
      case 'invalid':
        await bisectRejected(operation, batch, answers);
        break;
      case 'lost':
        bill(batch);
        noteUnanswered(requestIndex, attempt.detail);
        break;
      case 'failed':
        noteUnanswered(requestIndex, attempt.detail);
        if (attempt.status === 500) await sendOneByOne(operation, batch, answers);
        break;
      case 'denied':
        halt(attempt.problem);
    }
  }

  /** A rejected request is free, so halve it until the document at fault stands alone. */
  async function bisectRejected<T>(
    operation: Operation<T>,
    batch: Document[],
    answers: Map<string, T | Unscored>,
  ) {
    if (batch.length > 1) {
      const middle = Math.ceil(batch.length / 2);
      await send(operation, batch.slice(0, middle), answers);
      await send(operation, batch.slice(middle), answers);
      return;
    }
    counts.rejected += 1;
    if (counts.rejected >= MAX_REJECTED && counts.answered === 0) {
      halt(allRejected(clock()));
    } else {
      rejected.push(...batch.map(({ id }) => id));
    }
  }

  /** One text can break a whole request, every time. Not by halves, which would look like an outage. */
  async function sendOneByOne<T>(
    operation: Operation<T>,
    batch: Document[],
    answers: Map<string, T | Unscored>,
  ) {
    if (batch.length === 1) serverErrors.push(...batch.map(({ id }) => id));
    else for (const document of batch) await send(operation, [document], answers);
  }

  /** A text is blamed for a rejection only if the service accepts a request that has no text to mind. */
  async function acceptsProbe<T>(operation: Operation<T>): Promise<boolean> {
    const attempt = await withRetries(() => sendInTurn(operation, [PROBE]));
    if (attempt?.kind === 'invalid') halt(allRejected(clock()));
    if (attempt?.kind === 'denied') halt(attempt.problem);
    if (attempt?.kind === 'failed' || attempt?.kind === 'lost')
      lastError = unavailable(attempt.detail);
    return attempt?.kind === 'answered';
  }

  return {
    async ask<T>(operation: Operation<T>, batches: Document[][]) {
      const answers = new Map<string, T | Unscored>();
      await inFlight.map(batches, (batch) => send(operation, batch, answers));
      if (rejected.length > 0 && !fatal) {
        const areTextsAtFault = answers.size > 0 || (await acceptsProbe(operation));
        if (areTextsAtFault) setAll(answers, rejected, REJECTED);
      }
      const isServiceWorking = !fatal && counts.answered > 0;
      if (isServiceWorking) setAll(answers, serverErrors, CAUSES_ERROR);
      rejected = [];
      serverErrors = [];
      return answers;
    },
    billed: () => counts.billed,
    problem() {
      if (fatal) return fatal;
      if (lastError && counts.answered === 0) return outage(clock(), lastError);
      return lastError;
    },
  };
}

function setAll<T>(answers: Map<string, T>, ids: string[], answer: T): void {
  for (const id of ids) answers.set(id, answer);
}

/** Tries again only what the service surely did not bill. */
function withRetries<T>(
  send: () => Promise<Unthrottled<T> | undefined>,
): Promise<Unthrottled<T> | undefined> {
  return pRetry(async (tries) => {
    const attempt = await send();
    if (attempt?.kind === 'failed' && tries <= RETRIES.retries) throw new Error(attempt.detail);
    return attempt;
  }, RETRIES);
}
