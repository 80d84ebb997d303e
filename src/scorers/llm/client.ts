// One request to the model: booked, sent, read and settled.

import { signIn } from '../../azure/sign-in.ts';
import type { Purse } from '../../domain/ports/budget.ts';
import { toProblem } from '../../domain/problem.ts';
import { MEGABYTE, NoReplyError, sendRequest } from '../../util/http.ts';
import { SECOND } from '../../util/time.ts';
import type { ScorerDeps } from '../define.ts';
import { wasNeverSent } from '../never-sent.ts';
import { buildParameters, type Dialect } from './dialect.ts';
import { type Fault, readFault } from './faults.ts';
import type { ModelSettings } from './index.ts';
import { signInFailed } from './problems.ts';
import { assignIds } from './prompt.ts';
import { type Labelled, readCompletion } from './replies.ts';
import { boundPrompt, capReply } from './tokens.ts';

const SCOPE = 'https://ai.azure.com/.default';
const SIGN_IN_TIME = 20 * SECOND;

export interface Question {
  instructions: string;
  texts: readonly string[];
  purse: Purse;
  /** Abandons the request. */
  signal?: AbortSignal;
}

export type Attempt =
  | Labelled
  | Exclude<Fault, { kind: 'refused-parameter' }>
  | { kind: 'no-budget' | 'too-many' }
  | { kind: 'stopped' };

export type Client = (question: Question) => Promise<Attempt>;

interface Exchange {
  result: Attempt | Fault;
  /** Absent when it is not known. */
  tokens?: number;
}

export function createClient(settings: ModelSettings, deps: ScorerDeps, timeoutMs: number): Client {
  const { endpoint, model, effort, signsIn } = settings;
  const dialect: Dialect = { refused: new Set(), thinks: effort !== 'none' };
  const credential = signIn(deps.credential, SIGN_IN_TIME, (why) =>
    signInFailed(deps.clock(), why),
  );

  async function buildHeaders(): Promise<Record<string, string>> {
    const bearer = signsIn ? (await credential.getToken(SCOPE))?.token : settings.key;
    return {
      'content-type': 'application/json',
      ...(bearer && { authorization: `Bearer ${bearer}` }),
    };
  }

  async function exchange(question: Question, parameters: object): Promise<Exchange> {
    const { instructions, texts, signal } = question;
    const posts = assignIds(texts);
    const messages = [
      { role: 'system', content: instructions },
      { role: 'user', content: JSON.stringify({ posts }) },
    ];
    const reply = await sendRequest(`${endpoint}/chat/completions`, {
      method: 'POST',
      headers: await buildHeaders(),
      body: JSON.stringify({ model, messages, ...parameters }),
      maxBytes: MEGABYTE,
      timeoutMs,
      signal,
    });
    if (reply.ok) {
      const ids = posts.map(({ id }) => id);
      const completion = readCompletion(reply.text(), ids);
      dialect.thinks ||= completion.thought;
      return completion;
    }

    const result = readFault(reply, deps.clock(), signsIn);
    // A gateway's time-out hides a reply, and a blocked prompt has been read.
    if (reply.status === 504) return { result };
    return { result, tokens: result.kind === 'filtered' ? boundPrompt(instructions, texts) : 0 };
  }

  return async function ask(question) {
    const { instructions, texts, purse } = question;
    const refusedBefore = new Set(dialect.refused);
    const thoughtBefore = dialect.thinks;
    const replyCap = capReply(texts.length, dialect.thinks);
    const parameters = buildParameters(dialect, effort, replyCap);

    const booking = await purse.book(boundPrompt(instructions, texts) + replyCap);
    if (!booking) return { kind: 'no-budget' };
    const { result, tokens } = await exchange(question, parameters).catch(explainNoReply);
    await booking.settle(tokens ?? booking.amount);

    const lackedRoomToThink = result.kind === 'unusable' && dialect.thinks && !thoughtBefore;
    if (lackedRoomToThink) return ask(question);
    if (result.kind !== 'refused-parameter') return result;
    if (refusedBefore.has(result.parameter)) {
      return { kind: 'unusable', reason: `The language model refuses ${result.parameter}.` };
    }
    dialect.refused.add(result.parameter);
    return ask(question);
  };
}

function explainNoReply(error: unknown): Exchange {
  if (!(error instanceof NoReplyError))
    return { result: { kind: 'denied', problem: toProblem(error) }, tokens: 0 };
  if (error.reason === 'aborted') return { result: { kind: 'stopped' } };
  const kind = error.reason === 'timeout' ? 'timed-out' : 'failed';
  const tokens = wasNeverSent(error.message) ? 0 : undefined;
  return { result: { kind, detail: error.message }, tokens };
}
