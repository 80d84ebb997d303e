import { type App, createApp } from '../app/app.ts';
import { readEnvironment } from '../settings/files/environment.ts';
import { parseSettings } from '../settings/settings.ts';
import type { Settings } from '../settings/types.ts';
import { stderrLog } from './log.ts';
import { printErr } from './print.ts';

export function loadSettings(port?: number): Settings {
  const folder = process.cwd();
  return parseSettings(readEnvironment(folder, process.env), { folder, host: 'cli', port });
}

export async function withApp(
  work: (app: App) => Promise<void>,
  settings: Settings = loadSettings(),
): Promise<void> {
  const app = await createApp(settings, { log: stderrLog() });
  try {
    await work(app);
  } finally {
    await app.close();
  }
}

/** Aborted by Ctrl-C or SIGTERM, which then no longer end the process at once. A second one does. */
export function stopSignal(): AbortSignal {
  const controller = new AbortController();
  let askedAt: number | undefined;
  const stop = (): void => {
    // Under `npm start`, one Ctrl-C arrives twice: from the terminal, and passed on by npm.
    if (askedAt !== undefined && Date.now() - askedAt > 500) process.exit(1);
    if (askedAt === undefined)
      printErr('Finishing the work in hand. Press Ctrl-C again to stop at once.');
    askedAt ??= Date.now();
    controller.abort();
  };
  process.on('SIGINT', stop).on('SIGTERM', stop);
  return controller.signal;
}
