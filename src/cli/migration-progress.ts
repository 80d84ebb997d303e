import { sanitizeForTerminal } from '../output/terminal.ts';
import type { MigrationProgress } from '../storage/embedded/migration/migrate.ts';
import { printErr } from './print.ts';
import { createProgressBar } from './progress-bar.ts';

/** One line on standard error and, on a terminal, a bar below it. */
export function showMigrationProgress(): MigrationProgress {
  const bar = createProgressBar('Upgrading');
  return {
    start(folder) {
      printErr(sanitizeForTerminal(`Upgrading the store in ${folder}. This happens once.`));
      bar.start(1, 0);
    },
    update: (fraction) => bar.update(fraction),
    stop: () => bar.stop(),
  };
}
