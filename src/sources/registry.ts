import { listPlugins } from '../settings/define.ts';
import * as all from './all.ts';
import type { SourcePlugin } from './define.ts';

export const SOURCES: readonly SourcePlugin[] = listPlugins({ ...all });

/** Every value of the column `source`. The last three are the demo, others' events in the hub, and files. */
export const SOURCE_NAMES = [...SOURCES.map(({ name }) => name), 'test', 'hub', 'import'];

export const SOURCE_LABELS: Record<string, string> = Object.fromEntries(
  SOURCES.map(({ name, label }) => [name, label]),
);
