import { isRelevant, type Result } from '../domain/result.ts';
import { clip, sanitizeForTerminal } from '../output/terminal.ts';
import { colorize } from './print.ts';

const COLOURS = {
  positive: 'green',
  neutral: 'dim',
  negative: 'red',
  mixed: 'yellow',
  unscored: 'magenta',
} as const;

type Shown = Pick<Result, 'text' | 'sentiment' | 'score' | 'reason' | 'relevant'>;

/** Columns of fixed width, so that rows can be printed as they come. The text gets what is left of the line. */
export function resultTable<T extends Shown>(
  leading: { title: string; width: number; cell(row: T): string }[],
): { header: string; line(row: T): string } {
  const used = leading.reduce((sum, { width }) => sum + width + 2, 'sentiment  score  '.length);
  const titles = leading.map(({ title, width }) => title.padEnd(width));
  return {
    header: `${colorize('bold', [...titles, 'sentiment', 'score', 'text'].join('  '))}\n`,
    line(row) {
      const label = row.sentiment ?? 'unscored';
      const note = isRelevant(row) ? row.reason : 'irrelevant';
      const text = sanitizeForTerminal(note ? `(${note}) ${row.text}` : row.text);
      const cells = [
        ...leading.map(({ cell, width }) => cell(row).padEnd(width)),
        colorize(COLOURS[label], label.padEnd(9)),
        (row.score?.toFixed(2) ?? '').padStart(5),
        clip(text, process.stdout.isTTY ? Math.max(20, process.stdout.columns - used) : Infinity),
      ];
      return `${cells.join('  ')}\n`;
    },
  };
}

export const storedTable = (topics: readonly string[]): ReturnType<typeof resultTable<Result>> =>
  resultTable<Result>([
    { title: 'createdAt', width: 20, cell: (row) => `${row.createdAt.slice(0, 19)}Z` },
    {
      title: 'topic',
      width: Math.max(5, ...topics.map((topic) => topic.length)),
      cell: (row) => row.topic,
    },
  ]);
