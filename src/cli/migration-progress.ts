import { SingleBar } from 'cli-progress';
import { sanitizeForTerminal } from '../output/terminal.ts';
import type { MigrationProgress } from '../storage/embedded/migration/migrate.ts';
import { printErr } from './print.ts';

/** One line on standard error and, on a terminal, a bar below it. */
export function showMigrationProgress(): MigrationProgress {
  const bar = new SingleBar({
    format: 'Upgrading {bar} {percentage}%, {duration_formatted}',
    clearOnComplete: true,
    barCompleteChar: '█',
    barIncompleteChar: '░',
    // Otherwise Ctrl-C would leave the terminal with wrapping turned off.
    linewrap: true,
  });
  return {
    start(folder) {
      printErr(sanitizeForTerminal(`Upgrading the store in ${folder}. This happens once.`));
      bar.start(1, 0);
    },
    update: (fraction) => bar.update(fraction),
    stop: () => bar.stop(),
  };
}
