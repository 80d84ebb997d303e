import type { TokenCredential } from '@azure/identity';
import type { Scorer } from '../domain/ports/scorer.ts';
import type { Plugin, SettingTable, Values } from '../settings/define.ts';
import type { Reader } from '../settings/reader.ts';
import type { Topic } from '../settings/topic.ts';
import type { Clock } from '../util/time.ts';

/** Everything that the rest of Moodwire knows of a scorer. */
export interface ScorerPlugin<
  Table extends SettingTable = SettingTable,
  Config extends object = object,
> extends Plugin<Table> {
  /** What a user must set to have it, for a message. */
  requires: string;
  /** Whether the settings call for this scorer though `SCORER` does not name it. */
  isImplied?(read: Reader): boolean;
  /** What `create` needs. Reports anything missing to `read.errors`. */
  configure(values: Values<Table>, read: Reader, topics: ScorerTopics): Config;
  /** Import the scorer's code here, to keep start-up quick. */
  create(config: Config, deps: ScorerDeps): Promise<Scorer>;
}

export interface ScorerTopics {
  topics: readonly Topic[];
  areFromFile: boolean;
}

export interface ScorerDeps {
  clock: Clock;
  credential: TokenCredential;
}

/** Infers the types of a scorer's settings. */
export function defineScorer<Table extends SettingTable, Config extends object>(
  scorer: ScorerPlugin<Table, Config>,
): ScorerPlugin {
  return scorer as ScorerPlugin;
}
