import { toTerminalSafeJson } from '../output/terminal.ts';
import type { Fields, Log } from '../util/log.ts';
import { colorize } from './print.ts';

/** To standard error: JSON for a log collector, `key=value` for a person at a terminal. */
export function stderrLog(): Log {
  const write = (level: 'info' | 'warn', event: string, fields: Fields = {}): void => {
    const time = new Date().toISOString();
    if (!process.stderr.isTTY)
      return void process.stderr.write(
        `${toTerminalSafeJson({ time, level, event, ...fields })}\n`,
      );

    const pairs = Object.entries(fields).flatMap(([key, value]) =>
      value === undefined
        ? []
        : `${key}=${/^[\w.:-]+$/.test(String(value)) ? value : toTerminalSafeJson(value)}`,
    );
    const line = [time.slice(11, 19), event, ...pairs].join(' ');
    process.stderr.write(
      `${colorize(level === 'warn' ? 'yellow' : 'dim', line, process.stderr)}\n`,
    );
  };
  return { info: (...line) => write('info', ...line), warn: (...line) => write('warn', ...line) };
}
