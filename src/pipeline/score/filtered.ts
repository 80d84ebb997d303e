import type { Context } from '../../domain/context.ts';
import type { FilteredTexts } from '../../domain/ports/scorer.ts';
import type { Job } from '../../domain/ports/store.ts';
import { fingerprint } from '../../util/fingerprint.ts';
import { once } from '../../util/once.ts';

const KEY = 'filtered_texts';

/** As many as fit one cell. By the time that one drops out, its post has long been stored. */
const MAX_REMEMBERED = 1500;

const digest = (text: string): string => fingerprint(text).slice(0, 16);

const listDigests = (job?: Job): string[] => (job?.state as string[] | undefined) ?? [];

/** Kept in the tables, so that no replay after a crash, and no copy, sends a blocked text again. */
export function openFilteredTexts({ store }: Pick<Context, 'store'>): FilteredTexts {
  const load = once(async () => new Set(listDigests(await store.jobs.get(KEY))));
  return {
    has: async (text) => (await load()).has(digest(text)),
    async add(text) {
      const append = (job?: Job): Job => ({
        state: [...listDigests(job), digest(text)].slice(-MAX_REMEMBERED),
      });
      // Failing here would throw away what was just bought.
      await store.jobs.update(KEY, append).catch(() => {});
    },
  };
}
