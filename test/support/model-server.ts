// Chat completions on loopback, with the limits and errors of Azure, OpenAI, Ollama and llama.cpp.
import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { json } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';
import pLimit from 'p-limit';

export interface ModelOptions {
  dialect?: 'azure' | 'openai' | 'ollama' | 'llama.cpp';
  key?: string;
  delayMs?: number;
  /** How many requests it works on at once. */
  slots?: number;
  contextTokens?: number;
  /** What Azure's content filter blocks. */
  blocks?: RegExp;
  /** Spent on thinking, by a model that cannot be told not to. */
  thinkingTokens?: number;
  /** Spoils the labels. */
  tamper?(labels: object[], posts: SentPost[]): object[];
  /** Replaces the reply, or drops the connection. */
  intercept?(posts: SentPost[], reply: Reply): Reply | 'drop' | undefined;
}

interface SentPost {
  id: string;
  text: string;
}

interface Schema {
  type: string;
  items?: Schema;
  properties?: Record<string, Schema>;
  required?: string[];
  additionalProperties?: boolean;
}

interface Body {
  model: string;
  messages: { content: string }[];
  max_tokens?: number;
  max_completion_tokens?: number;
  temperature?: number;
  reasoning_effort?: string;
  response_format?: { json_schema?: { name: string; schema: Schema } };
}

interface Received {
  body: Body;
  posts: SentPost[];
  status?: number;
}

interface Reply {
  status: number;
  body: object;
  headers?: Record<string, string>;
}

export const MODEL = 'small';

export const countTokens = (text: string): number => Math.ceil(Buffer.byteLength(text) / 4);

export const failure = (status: number, error: object, headers = {}): Reply => ({
  status,
  headers,
  body: {
    error: { message: '', type: 'invalid_request_error', param: null, code: null, ...error },
  },
});

function label({ id, text }: SentPost) {
  const sentiment =
    [/love.*hate/.test(text) && 'mixed', /love/.test(text) && 'positive'].find(Boolean) ||
    (/hate/.test(text) ? 'negative' : 'neutral');
  const target = /the (\w+)/.exec(text)?.[1];
  const aspects = target && sentiment !== 'neutral' ? [target] : [];
  return { id, relevant: !/sky/.test(text), sentiment, aspects };
}

function isStrict(schema: Schema): boolean {
  if (['maxItems', 'minItems', 'maxLength', 'pattern'].some((key) => key in schema)) return false;
  if (schema.items) return isStrict(schema.items);
  if (!schema.properties) return true;
  const hasAll = Object.keys(schema.properties).every((key) => schema.required?.includes(key));
  const isClosed = schema.additionalProperties === false;
  return hasAll && isClosed && Object.values(schema.properties).every(isStrict);
}

/** The hosted dialects are those of a reasoning model. */
function checkParameters(body: Body, { dialect, thinkingTokens }: ModelOptions): Reply | undefined {
  const refuse = (param: string, code: string) => failure(400, { param, code });
  if (dialect === 'llama.cpp') return undefined;
  if (dialect === 'ollama') {
    const wantsThought = body.reasoning_effort && body.reasoning_effort !== 'none';
    const message = `"${MODEL}" does not support thinking`;
    return wantsThought ? failure(400, { message }) : undefined;
  }
  if ('max_tokens' in body) return refuse('max_tokens', 'unsupported_parameter');
  if ((body.temperature ?? 1) !== 1) return refuse('temperature', 'unsupported_value');
  if (thinkingTokens && body.reasoning_effort === 'none')
    return refuse('reasoning_effort', 'unsupported_value');
  const format = body.response_format?.json_schema;
  if (format && !(/^[\w-]{1,64}$/.test(format.name) && isStrict(format.schema)))
    return refuse('response_format', 'invalid_json_schema');
}

export async function startModelServer(given: ModelOptions = {}) {
  const options: ModelOptions = { dialect: 'llama.cpp', ...given };
  const inSlot = pLimit(options.slots ?? Number.POSITIVE_INFINITY);
  const requests: Received[] = [];
  const counters = { tokens: 0, promptTokens: 0, postTokens: 0 };

  function answer(body: Body, posts: SentPost[], authorization?: string): Reply {
    const { dialect, key, blocks, contextTokens = 4096, thinkingTokens = 0 } = options;
    if (key && authorization !== `Bearer ${key}`)
      return failure(401, { code: 'invalid_api_key', message: `Incorrect key: ${authorization}` });
    if (body.model !== MODEL && dialect !== 'llama.cpp')
      return failure(404, { code: dialect === 'azure' ? 'DeploymentNotFound' : null });
    const refusal = checkParameters(body, options);
    if (refusal) return refusal;

    const prompt = body.messages.map(({ content }) => content).join('\n');
    if (blocks?.test(prompt))
      return failure(400, { type: null, param: 'prompt', code: 'content_filter', status: 400 });
    // Hosted services bill the schema too.
    const schema = dialect === 'azure' || dialect === 'openai' ? body.response_format : '';
    const promptTokens = countTokens(prompt + JSON.stringify(schema));
    const isTooLong = promptTokens > contextTokens;
    if (isTooLong && dialect === 'llama.cpp')
      return failure(400, { code: 400, type: 'exceed_context_size_error' });
    if (isTooLong && dialect !== 'ollama') return failure(400, { code: 'context_length_exceeded' });

    // Ollama drops the start of a long prompt, and the ids with it.
    const labels = isTooLong ? [] : posts.map(label);
    const whole = JSON.stringify({ posts: options.tamper?.(labels, posts) ?? labels });
    const newCap = dialect === 'ollama' ? undefined : body.max_completion_tokens;
    const cap = newCap ?? body.max_tokens ?? Number.POSITIVE_INFINITY;
    const content = whole.slice(0, Math.max(0, cap - thinkingTokens) * 4);
    const completionTokens = Math.min(cap, thinkingTokens + countTokens(content));
    const usage = {
      prompt_tokens: promptTokens,
      completion_tokens: completionTokens,
      total_tokens: promptTokens + completionTokens,
    };
    counters.tokens += usage.total_tokens;
    counters.promptTokens += promptTokens;
    counters.postTokens += countTokens(JSON.stringify({ posts }));
    const choice = {
      index: 0,
      finish_reason: content === whole ? 'stop' : 'length',
      message: { role: 'assistant', content },
    };
    return {
      status: 200,
      body: { object: 'chat.completion', model: MODEL, choices: [choice], usage },
    };
  }

  const closed = new AbortController();
  const server = createServer(async (request, response) => {
    if (request.url !== '/v1/chat/completions') return void response.writeHead(404).end();
    // A client that is killed mid-request is no error of the server's.
    const body = (await json(request).catch(() => undefined)) as Body | undefined;
    if (!body) return void response.writeHead(400).end();
    const { posts } = JSON.parse(body.messages.at(-1)?.content ?? '');
    const { authorization } = request.headers;
    const record: Received = { body, posts };
    requests.push(record);

    const usual = answer(body, posts, authorization);
    const reply = options.intercept?.(posts, usual) ?? usual;
    if (reply === 'drop') return void response.destroy();
    record.status = reply.status;
    if (reply.status === 200 && options.delayMs) {
      const signal = AbortSignal.any([closed.signal]);
      await inSlot(() => sleep(options.delayMs, undefined, { signal }).catch(() => {}));
    }
    response.writeHead(reply.status, { 'content-type': 'application/json', ...reply.headers });
    response.end(JSON.stringify(reply.body));
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');

  const endpoint = `http://127.0.0.1:${(server.address() as AddressInfo).port}/v1`;
  return {
    options,
    requests,
    counters,
    settings: { SCORER: 'llm', LLM_ENDPOINT: endpoint, LLM_MODEL: MODEL, LLM_KEY: options.key },
    async close() {
      closed.abort();
      server.closeAllConnections();
      await new Promise((resolve) => server.close(resolve));
    },
  };
}
