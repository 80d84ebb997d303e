import type { ThemeRules } from '../themes/rules.ts';
import type { Log } from '../util/log.ts';
import type { Clock } from '../util/time.ts';
import type { Alert } from './alert.ts';
import type { Budget } from './ports/budget.ts';
import type { EventFormat, Hub } from './ports/hub.ts';
import type { Outcome, Scorer } from './ports/scorer.ts';
import type { Page, Source } from './ports/source.ts';
import type { Job, Store } from './ports/store.ts';
import type { Result } from './result.ts';
import type { DirtyHour } from './rollup.ts';

/** The parts that the pipeline works with. */
export interface Context {
  sources: Source[];
  /** Without one, a poll hands each page straight to `analyze`. */
  hub?: Hub;
  format: EventFormat;
  scorer: Scorer;
  /** Absent when the scorer is free. */
  scorerBudget?: Budget;
  /** Absent to keep posts for ever. */
  retentionDays?: number;
  /** By topic, for those in the settings. */
  themeRules?: ReadonlyMap<string, ThemeRules>;
  /** For times in messages. UTC if absent. */
  timeZone?: string;
  store: Store;
  /** What upkeep does once the rollups are up to date, in order. */
  tasks: UpkeepTask[];
  paidButUnsaved: PaidButUnsaved;
  clock: Clock;
  log: Log;
  /** Told of results once they are stored. */
  onResults?(results: readonly Result[]): void;
  onAlert?(alert: Alert): void;
}

export interface UpkeepTask {
  /** A problem that the task stores in the job of this name is shown in `status`. */
  name: string;
  /** The source that it serves, if it serves one. */
  source?: string;
  /** If it fails, the hours in `recounted` stay marked, so that it is given them again. */
  needsEveryRecount?: boolean;
  run(context: Context, run: Run, state: UpkeepState): Promise<void>;
}

/** What one run of upkeep has found out, so that its tasks need not ask the tables again. */
export interface UpkeepState {
  /** The hours of the last day that have just changed. */
  recounted: readonly DirtyHour[];
  /** Whether posts were waiting for a score. */
  waiting: boolean;
  jobs: ReadonlyMap<string, Job>;
}

/** What was paid for and is not stored yet. It outlives a storage outage, so that the retry buys nothing again. */
export interface PaidButUnsaved {
  pages: Map<string, { after: unknown; page: Page }>;
  outcomes: Map<string, Outcome>;
}

/** How one poll or upkeep goes about its work. */
export interface Run {
  /** Once aborted, the work in hand is finished and no more is begun. */
  stop: AbortSignal;
  /** A person asked for it, perhaps having just mended something: try held services, and wait for leases. */
  manual?: boolean;
  /** Its posts come from the user's file, and so may be ones that the user cleared before. */
  importing?: boolean;
}
