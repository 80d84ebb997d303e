import type { PhrasedResult } from '../../themes/reader.ts';
import type { Span } from '../../util/time.ts';
import type { Alert, Dispatch, TopicWatch } from '../alert.ts';
import type { Intent, Mark } from '../mark.ts';
import type { Part } from '../part.ts';
import type { Post, PostRef, SourceName } from '../post.ts';
import type { Problem } from '../problem.ts';
import type { Result } from '../result.ts';
import type { DirtyHour, Rollup, Volumes } from '../rollup.ts';
import type { Checkpoint, DeadLetter } from './hub.ts';
import type { Sentiment } from './scorer.ts';
import type { Gap, Progress, VolumeChange } from './source.ts';

/** All shared state. Every method throws a `ProblemError` when storage is down. */
export interface Store {
  results: Results;
  tombstones: Tombstones;
  rollups: Rollups;
  parts: Parts;
  volumes: VolumeStore;
  dirtyHours: DirtyHours;
  backlog: Backlog;
  outbox: Outbox;
  deadLetters: DeadLetters;
  gaps: GapStore;
  alerts: Alerts;
  /** By topic and source; and by topic alone, for what concerns all its sources. */
  detectors: Documents<TopicWatch & Leased>;
  cursors: Documents<PollState>;
  feeds: Documents<FeedMemory>;
  checkpoints: Documents<Checkpoint>;
  /** What each spender has used of a budget in one day. */
  spending: Documents<Record<string, number>>;
  health: Documents<ServiceHealth>;
  jobs: Documents<Job>;
  /** The date given to each file's undated posts, and that of the newest X post imported into each topic. */
  imports: Documents<string>;
}

/** As read from storage. Handing the `etag` back makes a write fail if another came between. */
export type Stored<T> = T & { etag: string };

export interface Results {
  /** The stored results of these posts, by `identifyPost`. */
  find(posts: readonly PostRef[]): Promise<Map<string, Stored<Result>>>;
  /** Writes each result unless a racing writer stored a better one. One that storage refuses fails alone. */
  save(
    changes: readonly Change[],
  ): Promise<{ saved: Result[]; refused: { result: Result; reason: string }[] }>;
  /** Newest first. */
  list(filter: Filter, paging?: Paging): AsyncIterable<Stored<PhrasedResult>>;
  remove(posts: readonly PostRef[]): Promise<void>;
  /** Every topic that has ever had a result. */
  topics(): Promise<string[]>;
}

export interface Change {
  result: Result;
  /** The stored result that it replaces, if there is one. */
  etag?: string;
}

export interface Filter {
  topic?: string;
  from?: string;
  to?: string;
  status?: Result['status'];
  sentiment?: Sentiment;
  source?: SourceName;
  language?: string;
  search?: string;
}

export interface Paging {
  /** Go on from just past this post. */
  after?: PostRef;
  /** How many rows to ask storage for at a time. */
  pageSize?: number;
  /** Leave out all but the columns that tell which post it is, and whose. */
  brief?: boolean;
  /** Add the phrases that were found in each post when it was saved. */
  phrases?: boolean;
}

/** `cleared` in bulk, which an import may undo; or `erased` by name, or by its author, for good. */
export type Removal = 'cleared' | 'erased';

/** The posts that were removed, so that a replay does not bring them back. */
export interface Tombstones {
  add(posts: readonly PostRef[], removal: Removal): Promise<void>;
  /** By `identifyPost`. */
  find(posts: readonly PostRef[]): Promise<Map<string, Removal>>;
}

export interface Rollups {
  /** Oldest first. The bulky columns come only if `detail` names them. */
  list(query: RollupQuery): Promise<Stored<Rollup>[]>;
  /** A rollup with its terms and tally as `list` would give them back: rounded, and cut to fit a row. */
  fit(rollup: Rollup): Rollup;
  /** Writes a day and some of its hours together, unless the day's ETag is no longer `etag`. */
  save(day: Rollup, hours: readonly Rollup[], etag?: string): Promise<boolean>;
}

export interface RollupQuery extends Pick<Filter, 'from' | 'to' | 'source'> {
  topic: string;
  period: Rollup['period'];
  detail?: ('terms' | 'slots' | 'tally' | 'models' | 'partStamps')[];
}

/** The counts of recent hours' slots, so that a recount reads back only the slots that changed. */
export interface Parts {
  list(hour: DirtyHour): Promise<Stored<KeptPart>[]>;
  /** Each `etag` is that of the part replaced. Returns false if another process wrote one of them first. */
  save(hour: DirtyHour, parts: readonly (KeptPart & { etag?: string })[]): Promise<boolean>;
  /** Removes those of every hour that starts earlier. */
  removeBefore(start: string): Promise<void>;
}

export interface KeptPart {
  /** Its index in the hour. */
  slot: number;
  /** Tells it from every other count of that slot. */
  stamp: string;
  /** Absent if it was too large for a row. */
  part?: Part;
}

/** What sources have counted, for the five-minute slots whose posts were not all read. */
export interface VolumeStore {
  /** Those of the UTC day in which `start` lies. */
  get(day: DirtyHour): Promise<Volumes>;
  set(of: Pick<PostRef, 'topic' | 'source'>, changes: readonly VolumeChange[]): Promise<void>;
  /** Every slot of a topic that has one. */
  list(topic: string): Promise<{ source: SourceName; start: string }[]>;
}

export interface DirtyHours {
  add(marks: readonly Mark[]): Promise<void>;
  /** By topic and source, oldest hour first. */
  list(): Promise<{ marks: Stored<Mark>[]; intents: Intent[] }>;
  /** Leaves a mark that was added again since it was read. */
  remove(marks: readonly Stored<Mark>[]): Promise<void>;
  /** It must have a mark. */
  addIntent(intent: Intent): Promise<void>;
  removeIntent(intent: Intent): Promise<void>;
}

/** The posts that wait for a score, so that upkeep need not search `results` for them. */
export interface Backlog {
  add(entries: readonly BacklogEntry[]): Promise<void>;
  /** Brings the entries that earlier versions wrote into `pages`. */
  migrate(stop: AbortSignal): Promise<void>;
  /** Lowest `rankPost` first, so that any number from the front are an even share. */
  pages(): AsyncIterable<Stored<BacklogEntry>[]>;
  isEmpty(): Promise<boolean>;
  count(): Promise<number>;
  /** Leaves an entry that was added again since it was read. */
  remove(entries: readonly Stored<BacklogEntry>[]): Promise<void>;
}

export interface BacklogEntry extends PostRef {
  tries: number;
}

/** Posts that were paid for, and that the hub did not take. */
export interface Outbox {
  add(posts: readonly Post[]): Promise<void>;
  pages(): AsyncIterable<Post[]>;
  remove(posts: readonly Post[]): Promise<void>;
}

export interface DeadLetters {
  add(letter: DeadLetter): Promise<void>;
  list(): AsyncIterable<DeadLetter>;
  count(): Promise<number>;
  remove(letter: DeadLetter): Promise<void>;
  /** Removes it so that it cannot be added again. */
  erase(letter: DeadLetter): Promise<void>;
}

export interface GapStore {
  /** Replaces a gap of the same topic and source with the same `from`. */
  add(gaps: readonly Gap[]): Promise<void>;
  list(topic?: string): Promise<Gap[]>;
}

export interface Alerts {
  /** Stores an alert, and then that each of these channels is to get it. */
  add(alert: Alert, channels: readonly string[]): Promise<void>;
  /** Newest first, by the end of their periods. */
  list(filter: Pick<Filter, 'topic' | 'from' | 'to'>): AsyncIterable<Alert>;
  /** Replaces a stored alert, wherever it is still due too. */
  rewrite(alert: Alert): Promise<void>;
  /** Oldest first. */
  due(): Promise<Dispatch[]>;
  postpone(dispatch: Dispatch): Promise<void>;
  settle(dispatch: Dispatch): Promise<void>;
}

/** Small JSON values by key. */
export interface Documents<T> {
  get(key: string): Promise<T | undefined>;
  /** Those whose key starts with `prefix`. */
  all(prefix?: string): Promise<Map<string, T>>;
  /**
   * Applies `change` exactly once, whoever else is writing, and returns the value that stands.
   * `change` may be called several times, and returns undefined to leave the value as it is.
   */
  update(key: string, change: (value: T | undefined) => T | undefined): Promise<T | undefined>;
}

export interface Leased {
  lease?: { holder: string; until: number };
}

/** Work that one process at a time does, over several runs of upkeep. */
export interface Job extends Leased {
  /** There is nothing to do before this time. */
  next?: string;
  /** The job's own JSON. */
  state?: unknown;
  problem?: Problem;
}

/** Where one topic stands with one source, and how its polls have gone. */
export interface PollState extends Leased, Partial<Progress> {
  firstPoll?: string;
  /** The time of the oldest post that a poll has read or counted. */
  earliest?: string;
  /** The time of the newest, which may still be on its way through the hub. */
  latest?: string;
  intake?: Intake;
  lastPoll?: string;
  lastGoodPoll?: string;
  problem?: Problem;
}

/** How many posts have lately come from a source that limits floods. */
export interface Intake {
  /** By the UTC day on which they were made. */
  days: Record<string, number>;
  /** The five-minute slots that last had any, the latest last. */
  slots: { start: string; seen: number; stored: number }[];
  /** Holds every slot that has dropped out of those. */
  forgotten?: Span;
}

/** The items that one of a topic's feeds has listed. */
export interface FeedMemory {
  /** The id and time that each is stored under. The last listed come last. */
  times: [id: string, time: number][];
  /** The places in `times` of those that may not be stored yet. */
  pending: number[];
}

/** What is wrong with a whole service. Empty when nothing is. */
export interface ServiceHealth {
  problem?: Problem;
  account?: string;
  since?: string;
}
