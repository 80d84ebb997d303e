import type { Digest } from '../digest/digest.ts';
import type { AlertView } from '../queries/alerts.ts';
import type { Plugin, SettingTable, Values } from '../settings/define.ts';
import type { Reader } from '../settings/reader.ts';
import type { Clock } from '../util/time.ts';

/** Somewhere that alerts and digests go. */
export interface Channel {
  name: string;
  /** A fingerprint of its address. A hold placed on one account does not bind another. */
  account: string;
  /** Resolves once the service has taken the alert, or throws a `ProblemError`. */
  send(alert: AlertView): Promise<void>;
  sendDigest(digest: Digest): Promise<void>;
}

/** A channel's name in the tables, given its name in the settings. */
export const toStoredName = (name: string): string => `alert-${name}`;

export const toPlainName = ({ name }: Pick<Channel, 'name'>): string => name.replace('alert-', '');

/** Everything that the rest of Moodwire knows of a channel. */
export interface ChannelPlugin<
  Table extends SettingTable = SettingTable,
  Config extends object = object,
> extends Plugin<Table> {
  /** The setting that turns it on. */
  enabledBy: string;
  /** What `create` needs. Reports anything missing to `read.errors`. */
  configure(values: Values<Table>, read: Reader): Config;
  /** Import a library inside `send`, to keep start-up quick. */
  create(config: Config, deps: { clock: Clock }): Omit<Channel, 'name'>;
}

/** Infers the types of a channel's settings. */
export function defineChannel<Table extends SettingTable, Config extends object>(
  channel: ChannelPlugin<Table, Config>,
): ChannelPlugin {
  return channel as ChannelPlugin;
}
