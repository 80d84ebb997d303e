import { formatNumber } from '../util/wording.ts';

const LINES_SHOWN = 10;

/** `2 at lines 4, 9`: how many of a file's rows, and where the first few are. */
export function formatLines(all: readonly number[]): string {
  const lines = [...new Set(all)].sort((a, b) => a - b);
  const shown = lines.slice(0, LINES_SHOWN).join(', ');
  const more =
    lines.length > LINES_SHOWN ? ` and ${formatNumber(lines.length - LINES_SHOWN)} more` : '';
  return `${formatNumber(all.length)} at line${lines.length > 1 ? 's' : ''} ${shown}${more}`;
}
