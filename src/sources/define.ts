import type { z } from 'zod';
import type { UpkeepTask } from '../domain/context.ts';
import type { Budget } from '../domain/ports/budget.ts';
import type { Source } from '../domain/ports/source.ts';
import type { Store } from '../domain/ports/store.ts';
import type { Plugin, SettingTable, Values } from '../settings/define.ts';
import type { Reader } from '../settings/reader.ts';
import type { Topic } from '../settings/topic.ts';
import type { Subscription } from '../settings/types.ts';
import type { Clock } from '../util/time.ts';

/** Schemas of keys in topics.json. Each is optional, and described with `.describe()`. */
type TopicKeys = Record<string, z.ZodType>;

type KeyValues<Keys extends TopicKeys> = { [Key in keyof Keys]?: z.output<Keys[Key]> };

/** Everything that the rest of Moodwire knows of a source. */
export interface SourcePlugin<
  Table extends SettingTable = SettingTable,
  Keys extends TopicKeys = TopicKeys,
  Config extends object = object,
> extends Plugin<Table> {
  topicKeys: Keys;
  /** Whether a topic asks for this source. */
  follows(topic: Topic & KeyValues<Keys>): boolean;
  /** How the settings describe a topic when there is no topics file. */
  singleTopic: {
    /** The setting that holds the query. */
    setting: string;
    /** The topic's keys, and a name for it unless `TOPIC` gives one. */
    describe(values: Values<NoInfer<Table>>): {
      keys: KeyValues<Keys> & Partial<Topic>;
      name?: string;
    };
    /** The keys of the example topic, for a user who has named none. */
    example?: KeyValues<Keys>;
  };
  /** For a source that cannot be read without signing in. Each form is a set of settings that is enough. */
  credentials?: { forms: string[][]; cure: string };
  /** Whether the settings call for this source though `DATA_SOURCE` does not name it. */
  isImplied?(read: Reader): boolean;
  /** Reports what is wrong with settings taken together. */
  checkSettings?(read: Reader): void;
  /** What `create` needs to follow one topic. */
  configure(topic: Topic & KeyValues<Keys>, values: Values<Table>): Config;
  /** Makes a source for each subscription. Import the source's code here, to keep start-up quick. */
  create(subscriptions: (Subscription & Config)[], deps: SourceDeps): Promise<Source[]>;
  /** Work for upkeep while any topic follows this source. */
  createTasks?(subscriptions: (Subscription & Config)[]): Promise<UpkeepTask[]>;
}

export interface SourceDeps {
  clock: Clock;
  store: Store;
  retentionDays?: number;
  /** Present for a source that declares a meter. */
  budget?: Budget;
}

/** Infers the types of a source's settings and topic keys. */
export function defineSource<
  Table extends SettingTable,
  Keys extends TopicKeys,
  Config extends object,
>(source: SourcePlugin<Table, Keys, Config>): SourcePlugin {
  return source as SourcePlugin;
}
