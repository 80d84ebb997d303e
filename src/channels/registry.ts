import { listPlugins } from '../settings/define.ts';
import * as all from './all.ts';
import type { ChannelPlugin } from './define.ts';

export const CHANNELS: readonly ChannelPlugin[] = listPlugins({ ...all });
