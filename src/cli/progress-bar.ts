import { SingleBar } from 'cli-progress';

/** On standard error, and only on a terminal. It vanishes when it is stopped. */
export const createProgressBar = (label: string): SingleBar =>
  new SingleBar({
    format: `${label} {bar} {percentage}%, {duration_formatted}`,
    clearOnComplete: true,
    barCompleteChar: '█',
    barIncompleteChar: '░',
    // Otherwise Ctrl-C would leave the terminal with wrapping turned off.
    linewrap: true,
  });
