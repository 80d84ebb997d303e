import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const CLI = fileURLToPath(new URL('../../dist/cli.js', import.meta.url));

type Settings = Record<string, string | undefined>;

interface Command {
  stdout: string;
  stderr: string;
  /** Undefined while it runs, and null if a signal ended it. */
  status: number | null | undefined;
  done: Promise<Command>;
  stop(signal?: NodeJS.Signals): Promise<Command>;
}

/** A user's working folder and settings, from which the built command line is run. */
export function workspace(
  settings: Settings = {},
  files: Record<string, string | Uint8Array> = {},
  program = CLI,
) {
  const folder = mkdtempSync(join(tmpdir(), 'moodwire-'));
  for (const [name, content] of Object.entries(files)) writeFileSync(join(folder, name), content);
  const running = new Set<Command>();

  function launch(args: string[], env: Settings = {}, input: string | Uint8Array = '') {
    // Only these are passed on, so a developer's own keys never reach a test.
    const { PATH, NODE_OPTIONS, NODE_COMPILE_CACHE } = process.env;
    const child = spawn(process.execPath, [program, ...args], {
      cwd: folder,
      env: { PATH, NODE_OPTIONS, NODE_COMPILE_CACHE, ...settings, ...env },
    });
    const command: Command = {
      stdout: '',
      stderr: '',
      status: undefined,
      done: once(child, 'close').then(([status]) => {
        running.delete(command);
        return Object.assign(command, { status });
      }),
      stop(signal = 'SIGINT') {
        child.kill(signal);
        return command.done;
      },
    };
    running.add(command);
    child.stdin.on('error', () => {}).end(input);
    for (const name of ['stdout', 'stderr'] as const)
      child[name].setEncoding('utf8').on('data', (text) => (command[name] += text));
    return command;
  }

  const run = (...call: Parameters<typeof launch>) => launch(...call).done;
  return {
    folder,
    launch,
    run,
    async results(...filters: string[]) {
      const { stdout, stderr, status } = await run(['results', '--format', 'jsonl', ...filters]);
      if (status !== 0) throw new Error(stderr);
      return jsonLinesOf(stdout);
    },
    /** `moodwire start`, once it listens. */
    async start(env: Settings = {}, args: string[] = []) {
      const command = launch(['start', '--port', '0', ...args], env);
      for (;;) {
        const url = /running at (\S+)/.exec(command.stderr)?.[1];
        if (url) return Object.assign(command, { url });
        if (command.status !== undefined) throw new Error(command.stderr);
        await new Promise((resolve) => setTimeout(resolve, 25));
      }
    },
    async close() {
      await Promise.all([...running].map((command) => command.stop()));
      rmSync(folder, { recursive: true, force: true, maxRetries: 5 });
    },
  };
}

export const jsonLinesOf = (text: string) =>
  text
    .split('\n')
    .filter((line) => line.startsWith('{'))
    .map((line) => JSON.parse(line));
