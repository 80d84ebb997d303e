import { once } from 'node:events';
import { styleText } from 'node:util';
import type { Problem } from '../domain/problem.ts';
import { sanitizeForTerminal } from '../output/terminal.ts';
import { EXIT } from './exit-codes.ts';

export function colorize(
  style: Parameters<typeof styleText>[0],
  text: string,
  stream: NodeJS.WriteStream = process.stdout,
): string {
  return stream.isTTY && stream.hasColors()
    ? styleText(style, text, { validateStream: false })
    : text;
}

/** To standard output, no faster than its reader takes it. */
export async function print(chunks: AsyncIterable<string> | Iterable<string>): Promise<void> {
  for await (const chunk of chunks) {
    if (!process.stdout.write(chunk)) await once(process.stdout, 'drain');
  }
}

/** To standard error, which is for people. */
export function printErr(line: string): void {
  process.stderr.write(`${line}\n`);
}

/** Says what held a command up. It has failed, unless its work was only put off. */
export function reportProblem(problem: Problem | undefined, prefix = ''): void {
  if (!problem) return;
  printErr(sanitizeForTerminal(`${prefix}${problem.message} ${problem.cure}`));
  if (!problem.deferred) process.exitCode = EXIT.failed;
}

export function warnAll(warnings: readonly string[]): void {
  for (const warning of warnings)
    printErr(colorize('yellow', `Warning: ${sanitizeForTerminal(warning)}`, process.stderr));
}
