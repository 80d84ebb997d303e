import {
  type CallToolResult,
  createMcpHandler,
  type McpHttpHandler,
  McpServer,
} from '@modelcontextprotocol/server';
import { z } from 'zod';
import { version } from '../../../package.json';
import type { App } from '../../app/app.ts';
import { excerpt, InputError, ProblemError, toProblem } from '../../domain/problem.ts';
import { buildUnknownTopicError, loadTopicNames } from '../../queries/topics.ts';
import { ENDPOINTS, type Endpoint } from '../endpoints.ts';
import { loadBounded, type Query, type Reply } from './bounds.ts';
import { describeTool, writeInstructions, writePreface } from './guide.ts';

const MAX_ERROR_LENGTH = 2000;

const READ_ONLY = {
  readOnlyHint: true,
  destructiveHint: false,
  idempotentHint: true,
  openWorldHint: false,
};

/** Every route that answers in JSON is a tool. */
const TOOLS = Object.entries(ENDPOINTS)
  .filter(([, { reply }]) => reply)
  .map(([name, endpoint]) => ({ name, endpoint, inputSchema: buildInputSchema(endpoint) }));

/** Each request gets a server of its own, so any instance can answer it. */
export function createHandler(app: App): McpHttpHandler {
  // A subscription would hold a request open, and there is nothing to announce.
  return createMcpHandler(() => createServer(app), { maxSubscriptions: 0 });
}

function createServer(app: App): McpServer {
  const server = new McpServer(
    { name: 'moodwire', title: 'Moodwire', version },
    {
      instructions: writeInstructions(app.clock()),
      capabilities: { tools: { listChanged: false } },
    },
  );
  for (const { name, endpoint, inputSchema } of TOOLS) {
    const description = describeTool(name, endpoint);
    server.registerTool(name, { description, inputSchema, annotations: READ_ONLY }, (input) =>
      callTool(app, endpoint, toQuery(input)).catch((error) => toToolError(app, error)),
    );
  }
  return server;
}

/** Strict, because a misspelt filter that was ignored would give figures about other posts. */
function buildInputSchema({ query = z.object({}) }: Endpoint) {
  const names = Object.keys(query.shape).join(', ') || 'none';
  const strict = z.strictObject(query.shape, {
    error: (issue) =>
      issue.code === 'unrecognized_keys'
        ? `There is no parameter ${excerpt(issue.keys.join(', '))}. There are: ${names}.`
        : undefined,
  });
  return z.preprocess(normalizeArguments, strict);
}

/** As in a query string, an empty value is no value, and a number is its digits. */
function normalizeArguments(given: object): object {
  return Object.fromEntries(
    Object.entries(given)
      .filter(([, value]) => value !== null && value !== '')
      .map(([name, value]) => [name, typeof value === 'number' ? String(value) : value]),
  );
}

const toQuery = (input: object): Query =>
  Object.fromEntries(Object.entries(input).map(([name, value]) => [name, String(value)]));

async function callTool(app: App, { answer }: Endpoint, query: Query): Promise<CallToolResult> {
  if (query.topic) await checkTopic(app, query.topic);
  const reply = await loadBounded(query, (asked) => answer(app, asked) as Promise<Reply>);
  return {
    content: [
      { type: 'text', text: writePreface(app.clock(), reply) },
      { type: 'text', text: JSON.stringify(reply) },
    ],
    structuredContent: reply,
  };
}

/** A route counts no posts for a name that a model guessed, which would read as silence. */
async function checkTopic(app: App, topic: string): Promise<void> {
  const names = await loadTopicNames(app);
  if (!names.includes(topic)) throw buildUnknownTopicError(topic, names);
}

function toToolError({ log }: App, error: unknown): CallToolResult {
  const isExpected = error instanceof InputError || error instanceof ProblemError;
  if (!isExpected) {
    log.warn('problem', { problem: 'unexpected', message: toProblem(error).message });
  }
  const message = isExpected ? error.message : 'Something went wrong. The log says what.';
  return { isError: true, content: [{ type: 'text', text: excerpt(message, MAX_ERROR_LENGTH) }] };
}
