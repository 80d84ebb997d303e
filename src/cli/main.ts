#!/usr/bin/env node
import { CommanderError } from 'commander';
import { getMessage, InputError } from '../domain/problem.ts';
import { sanitizeForTerminal } from '../output/terminal.ts';
import { limitHeapGrowth } from '../util/heap.ts';
import { EXIT } from './exit-codes.ts';
import { printErr } from './print.ts';
import { program } from './program.ts';

limitHeapGrowth();

// `moodwire results | head` closes the pipe, which is no failure.
process.stdout.on('error', (error: NodeJS.ErrnoException) =>
  process.exit(error.code === 'EPIPE' ? EXIT.done : EXIT.failed),
);

try {
  await program.parseAsync();
} catch (error) {
  if (error instanceof CommanderError) {
    process.exitCode = error.exitCode === 0 ? EXIT.done : EXIT.wrongInput;
  } else {
    printErr(getMessage(error).split('\n').map(sanitizeForTerminal).join('\n'));
    process.exitCode = error instanceof InputError ? EXIT.wrongInput : EXIT.failed;
  }
}
