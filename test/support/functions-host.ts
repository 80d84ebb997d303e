// Runs a built function app as the Functions host would: through its real registration, in a process of its own.
// It leaves out the host's routing, key checks, schedules and retries. A test names the function to invoke.
import { fork } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { existsSync, readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { httpMessage, hubMessage, type TriggerEvent, timerMessage } from './functions-messages.ts';

export interface LogLine {
  level: string;
  category: string;
  message: string;
  invocationId?: string;
}

export interface Invocation {
  /** The message of what the handler threw. */
  error?: string;
  logs: LogLine[];
}

export type FunctionsHost = Awaited<ReturnType<typeof startFunctionsHost>>;

const WORKER = fileURLToPath(new URL('functions-worker.mjs', import.meta.url));

/** Core Tools puts these under the environment of the host, and so of the worker. It never reads `.env`. */
function readLocalSettings(folder?: string) {
  const path = folder && resolve(folder, 'local.settings.json');
  return path && existsSync(path) ? JSON.parse(readFileSync(path, 'utf8')).Values : {};
}

/**
 * The app sees only `env`, the `local.settings.json` in `cwd`, PATH and NODE_OPTIONS.
 * Rejects if the entry point or an `appStart` hook throws.
 */
export async function startFunctionsHost(
  entry: string,
  options: { env?: NodeJS.ProcessEnv; cwd?: string } = {},
) {
  const { PATH, NODE_OPTIONS } = process.env;
  const worker = fork(WORKER, {
    cwd: options.cwd,
    env: {
      PATH,
      NODE_OPTIONS,
      FUNCTIONS_WORKER_RUNTIME: 'node',
      ...readLocalSettings(options.cwd),
      ...options.env,
    },
    execArgv: [],
    serialization: 'advanced',
    silent: true,
  });
  const logs: LogLine[] = [];
  const waiting = new Map();
  let output = '';
  for (const stream of [worker.stdout, worker.stderr]) {
    stream.setEncoding('utf8').on('data', (text) => {
      output += text;
    });
  }
  worker.on('message', ({ log, id, ...reply }) => (log ? logs.push(log) : waiting.get(id)(reply)));
  const exited = once(worker, 'exit').then(
    ([code, signal]) => `The worker exited with ${code ?? signal}.`,
  );

  function ask(command: string, argument?: unknown) {
    const id = randomUUID();
    const reply = new Promise((resolve) => waiting.set(id, resolve));
    // A send fails only when the worker has gone, which `exited` reports.
    worker.send({ id, command, argument }, () => {});
    const death = exited.then((how) => ({ error: `${how}\n${output}` }));
    return Promise.race([reply, death]).finally(() => waiting.delete(id));
  }

  async function kill() {
    worker.kill('SIGKILL');
    await exited;
  }

  const started = await ask('start', resolve(entry));
  if (started.error !== undefined) {
    await kill();
    throw new Error(started.error);
  }
  const { capabilities } = started.result;
  /** By name: `bindings` and `retryOptions` as registered, and the `trigger` binding picked out. */
  const functions = Object.fromEntries(
    started.result.functions.map((metadata) => {
      const trigger = Object.values(metadata.bindings).find(({ type }) => type.endsWith('Trigger'));
      return [metadata.name, { ...metadata, trigger }];
    }),
  );

  function triggerOf(name: string, type: string) {
    if (functions[name]?.trigger.type !== type)
      throw new Error(`The app has no ${type} named "${name}".`);
    return functions[name].trigger;
  }

  async function invoke(name: string, { data, ...request }, invocationId = randomUUID()) {
    const inputData = [{ name: functions[name].trigger.name, data }];
    const { result, error } = await ask('invoke', { name, invocationId, inputData, ...request });
    return { result, error, logs: logs.filter((line) => line.invocationId === invocationId) };
  }

  /** With `enableHttpStream`, the request and response bypass the worker and go through the library's own server. */
  async function stream(name: string, request: Request, message): Promise<Response> {
    const id = randomUUID();
    const { host, protocol, pathname, search } = new URL(request.url);
    const forwarded = {
      'x-ms-invocation-id': id,
      'x-forwarded-host': host,
      'x-forwarded-proto': protocol.slice(0, -1),
    };
    const response = fetch(
      `http://127.0.0.1:${new URL(capabilities.HttpUri).port}${pathname}${search}`,
      {
        method: request.method,
        headers: { ...message.data.http.headers, ...forwarded },
        body: message.data.http.body?.bytes,
        redirect: 'manual',
      },
    );
    const failed = invoke(name, message, id).then(({ error }) =>
      error === undefined ? response : serverError(error),
    );
    return Promise.race([response, failed]);
  }

  function serverError(message: string): Response {
    logs.push({ level: 'error', category: 'system', message });
    return new Response(null, { status: 500 });
  }

  return {
    functions,
    capabilities,
    /** Everything logged through the host so far. */
    logs,
    /** What the app wrote to standard output and error. */
    output: () => output,

    async timer(name: string, { isPastDue = false } = {}): Promise<Invocation> {
      triggerOf(name, 'timerTrigger');
      const { error, logs } = await invoke(name, timerMessage(isPastDue));
      return { error, logs };
    },

    /** Takes the test hub's stored events as they are. */
    async hubBatch(
      name: string,
      events: TriggerEvent[],
      { partition = '0', retryCount = 0 } = {},
    ): Promise<Invocation> {
      const message = hubMessage(triggerOf(name, 'eventHubTrigger'), events, partition);
      const { retryOptions } = functions[name];
      const retryContext = retryOptions && {
        retryCount,
        maxRetryCount: retryOptions.maxRetryCount,
      };
      const { error, logs } = await invoke(name, { ...message, retryContext });
      return { error, logs };
    },

    /** A handler that throws gives a 500, and its error goes to `logs`. */
    async http(
      name: string,
      path: string,
      init: RequestInit & { params?: Record<string, string> } = {},
    ) {
      const { methods } = triggerOf(name, 'httpTrigger');
      const request = new Request(new URL(path, 'http://localhost:7071'), init);
      if (methods && !methods.includes(request.method)) return new Response(null, { status: 404 });
      const message = await httpMessage(request, init.params ?? {});
      if (capabilities.HttpUri) return stream(name, request, message);

      const { result, error } = await invoke(name, message);
      if (error !== undefined) return serverError(error);
      const { statusCode = 204, headers, body } = result.returnValue?.http ?? {};
      return new Response(body?.bytes?.length ? body.bytes : null, {
        status: Number(statusCode),
        headers,
      });
    },

    /** Runs the `appTerminate` hooks, then ends the worker. */
    async close() {
      const { error } = worker.connected ? await ask('terminate') : {};
      if (worker.connected) worker.disconnect();
      await exited;
      if (error !== undefined) throw new Error(error);
    },

    /** Ends the worker as a dying instance does, with no hooks. */
    kill,
  };
}
