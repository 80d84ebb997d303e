import { setTimeout as sleep } from 'node:timers/promises';
import { eventFormat } from '../../src/hub/format.ts';
import { chunked } from '../../src/util/iterate.ts';
import { iso, MINUTE, SECOND } from '../../src/util/time.ts';
import { startAzurite } from '../../test/support/azurite.ts';
import { jsonLinesOf, workspace } from '../../test/support/cli.ts';
import type { LanguageOptions } from '../../test/support/language-server.ts';
import { startServices } from '../../test/support/services.ts';
import { startTableProxy } from '../../test/support/table-proxy.ts';
import { MEASURED, type Usage, usageIn } from './measure.ts';
import { texts } from './texts.ts';

const PARTITIONS = 10;

export interface Drained extends Usage {
  postsPerSecond: number;
  unscored: number;
}

export interface Rig extends Awaited<ReturnType<typeof startServices>> {
  tables: { count: number };
  /** Puts posts, ten seconds apart, into the hub, and runs `moodwire start` until it has stored them all. */
  drain(count: number): Promise<Drained>;
  /** Runs `moodwire poll`, which ends with upkeep. */
  poll(): Promise<Usage>;
}

/** The proxy that counts table operations takes processor time from the app, so a timed run goes without. */
export type Store = 'azurite' | 'azurite-counted' | 'embedded';

/** Runs `work` on services and an Azurite of its own, since Azurite slows down as it fills. */
export async function withRig<T>(
  language: LanguageOptions,
  work: (rig: Rig) => Promise<T>,
  store: Store = 'azurite-counted',
): Promise<T> {
  const azurite = await startAzurite();
  const tables = await startTableProxy(azurite.connectionString);
  const connectionStrings = {
    azurite: azurite.connectionString,
    'azurite-counted': tables.connectionString,
    embedded: '',
  };
  const services = await startServices({
    language,
    hub: { partitions: PARTITIONS },
    tables: connectionStrings[store],
  });
  const user = workspace({ ...services.settings, ...MEASURED });

  async function drain(count: number): Promise<Drained> {
    const first = Date.now() - count * 10 * SECOND;
    const bodies = texts(count).map((text, n) =>
      eventFormat.encode({
        topic: 'azure',
        source: 'twitter',
        id: String(n),
        text,
        language: 'en',
        createdAt: iso(first + n * 10 * SECOND),
      }),
    );
    let page = 0;
    for await (const posts of chunked(bodies, 100))
      services.hub.append(posts, { partition: String(page++ % PARTITIONS) });

    const service = await user.start();
    const began = Date.now();
    const batches = () =>
      jsonLinesOf(service.stderr.slice(0, service.stderr.lastIndexOf('\n'))).filter(
        ({ event }) => event === 'batch',
      );
    const sum = (field: string): number =>
      batches().reduce((total, line) => total + line[field], 0);
    while (sum('stored') < count) {
      if (Date.now() - began > 20 * MINUTE || service.status !== undefined)
        throw new Error(service.stderr.slice(-2000));
      await sleep(SECOND);
    }
    await service.stop();
    const seconds = (Date.parse(batches().at(-1).time) - began) / SECOND;
    return {
      ...usageIn(service.stderr),
      postsPerSecond: count / seconds,
      unscored: sum('unscored'),
    };
  }

  try {
    return await work({
      ...services,
      tables,
      drain,
      async poll() {
        const { status, stderr } = await user.run(['poll']);
        if (status !== 0) throw new Error(stderr);
        return usageIn(stderr);
      },
    });
  } finally {
    await user.close();
    await Promise.all([services.close(), tables.close(), azurite.close()]);
  }
}
