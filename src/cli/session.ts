import { type App, createApp } from '../app/app.ts';
import { readEnvironment } from '../settings/files/environment.ts';
import { createReader } from '../settings/reader.ts';
import { parseSettings } from '../settings/settings.ts';
import type { Settings } from '../settings/types.ts';
import { type EmbeddedStore, openEmbeddedStore } from '../storage/embedded/open.ts';
import { tableStore } from '../storage/store.ts';
import { EXIT } from './exit-codes.ts';
import { refuseVoidKeywords } from './keywords.ts';
import { stderrLog } from './log.ts';
import { showMigrationProgress } from './migration-progress.ts';
import { printErr } from './print.ts';

export function loadSettings({
  port,
  keywords,
}: {
  port?: number;
  keywords?: string;
} = {}): Settings {
  const folder = process.cwd();
  const place = { folder, host: 'cli', port } as const;
  const env = readEnvironment(folder, process.env);
  if (keywords === undefined) return parseSettings(env, place);

  refuseVoidKeywords(createReader(env, place));
  return parseSettings({ ...env, MOODWIRE_KEYWORDS: keywords }, place);
}

/** The embedded store is opened here, and not with the app, so that the deployment package carries no SQLite. */
export async function withApp(
  work: (app: App, embedded?: EmbeddedStore) => Promise<void>,
  settings: Settings = loadSettings(),
): Promise<void> {
  const { tables } = settings;
  const embedded =
    'folder' in tables
      ? await openEmbeddedStore(tables.folder, showMigrationProgress())
      : undefined;
  let app: App | undefined;
  try {
    app = await createApp(settings, {
      log: stderrLog(),
      ...(embedded && { store: tableStore(embedded.open) }),
    });
    await work(app, embedded);
  } finally {
    await app?.close();
    await embedded?.close();
  }
}

/** Aborted by Ctrl-C or SIGTERM, which then no longer end the process at once. A second one does. */
export function stopSignal(): AbortSignal {
  const controller = new AbortController();
  let askedAt: number | undefined;
  const stop = (): void => {
    // Under `npm start`, one Ctrl-C arrives twice: from the terminal, and passed on by npm.
    if (askedAt !== undefined && Date.now() - askedAt > 500) process.exit(EXIT.failed);
    if (askedAt === undefined)
      printErr('Finishing the work in hand. Press Ctrl-C again to stop at once.');
    askedAt ??= Date.now();
    controller.abort();
  };
  process.on('SIGINT', stop).on('SIGTERM', stop);
  return controller.signal;
}
