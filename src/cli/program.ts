import { Command } from 'commander';
import { version } from '../../package.json';
import { backtest } from './backtest.ts';
import { digest } from './digest.ts';
import { doctor } from './doctor.ts';
import { evaluate } from './evaluate.ts';
import { importFile } from './import.ts';
import { poll } from './poll.ts';
import { purge } from './purge.ts';
import { results } from './results.ts';
import { retry } from './retry.ts';
import { score } from './score.ts';
import { start } from './start.ts';
import { status } from './status.ts';
import { tail } from './tail.ts';

/** Every command. docs/commands.md is generated from it. */
export const program = new Command('moodwire')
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
