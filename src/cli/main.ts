#!/usr/bin/env node
import { Command, CommanderError } from 'commander';
import { version } from '../../package.json';
import { getMessage, InputError } from '../domain/problem.ts';
import { sanitizeForTerminal } from '../output/terminal.ts';
import { backtest } from './backtest.ts';
import { digest } from './digest.ts';
import { doctor } from './doctor.ts';
import { evaluate } from './evaluate.ts';
import { importFile } from './import.ts';
import { poll } from './poll.ts';
import { printErr } from './print.ts';
import { purge } from './purge.ts';
import { results } from './results.ts';
import { retry } from './retry.ts';
import { score } from './score.ts';
import { start } from './start.ts';
import { status } from './status.ts';
import { tail } from './tail.ts';

const program = new Command('moodwire')
  .description('Tells you how people feel about a topic online, and warns you when that changes.')
  .version(version)
  .exitOverride();
for (const command of [
  start,
  poll,
  tail,
  results,
  score,
  importFile,
  evaluate,
  digest,
  status,
  doctor,
  retry,
  purge,
  backtest,
])
  program.addCommand(command.copyInheritedSettings(program));

// `moodwire results | head` closes the pipe, which is no failure.
process.stdout.on('error', (error: NodeJS.ErrnoException) =>
  process.exit(error.code === 'EPIPE' ? 0 : 1),
);

try {
  await program.parseAsync();
} catch (error) {
  if (error instanceof CommanderError) {
    process.exitCode = error.exitCode === 0 ? 0 : 2;
  } else {
    printErr(getMessage(error).split('\n').map(sanitizeForTerminal).join('\n'));
    process.exitCode = error instanceof InputError ? 2 : 1;
  }
}
