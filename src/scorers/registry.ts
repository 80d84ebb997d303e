import { listPlugins } from '../settings/define.ts';
import * as all from './all.ts';
import type { ScorerPlugin } from './define.ts';

export const SCORERS: readonly ScorerPlugin[] = listPlugins({ ...all });
