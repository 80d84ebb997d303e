import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Run } from '../../domain/context.ts';
import type { Documents, Leased } from '../../domain/ports/store.ts';
import { ProblemError } from '../../domain/problem.ts';
import { type Clock, SECOND } from '../../util/time.ts';

const LEASE_TIME = 20 * SECOND;
const RENEW_EVERY = 5 * SECOND;
const ASK_EVERY = SECOND / 2;

export interface Lease<T> {
  /** The document as it was when the lease was taken. */
  value: Partial<T>;
  /** Throws if the lease has passed to another holder, so a stalled process never undoes its successor's work. */
  save(patch: Partial<T>): Promise<void>;
}

const lost = (): ProblemError =>
  new ProblemError({
    code: 'lease-lost',
    message: 'This process stalled, and another took its work over.',
    cure: 'Nothing needs doing.',
    deferred: true,
  });

/**
 * Runs `work` as the only holder of a document, then saves what it returns and lets go.
 * Returns false, having done nothing, if another process holds it.
 */
export async function withLease<T extends Leased>(
  {
    documents,
    key,
    clock,
    run,
  }: { documents: Documents<Partial<T>>; key: string; clock: Clock; run: Run },
  work: (lease: Lease<T>) => Promise<Partial<T>>,
): Promise<boolean> {
  const holder = randomUUID();
  const fresh = (): Leased => ({ lease: { holder, until: clock() + LEASE_TIME } });
  const isOurs = (value?: Partial<T>): value is Partial<T> => value?.lease?.holder === holder;
  const write = (patch: Leased): Promise<Partial<T> | undefined> =>
    documents.update(key, (value) => (isOurs(value) ? { ...value, ...patch } : undefined));
  const take = (): Promise<Partial<T> | undefined> =>
    documents.update(key, (value = {}) =>
      (value.lease?.until ?? 0) > clock() ? undefined : { ...value, ...fresh() },
    );

  let value = await take();
  // Long enough to outlast the lease of a process that was killed.
  for (let asks = run.manual ? LEASE_TIME / ASK_EVERY + 2 : 0; asks > 0; asks--) {
    if (isOurs(value) || run.stop.aborted) break;
    await sleep(ASK_EVERY);
    value = await take();
  }
  if (!isOurs(value)) return false;

  const save = async (patch: Partial<T>): Promise<void> => {
    if (!isOurs(await write({ ...patch, ...fresh() }))) throw lost();
  };
  // A renewal that fails is made up for by the next one, or noticed by the next save.
  const renewal: NodeJS.Timeout = setTimeout(
    () => save({}).then(renewAgain, renewAgain),
    RENEW_EVERY,
  );
  const renewAgain = (): unknown => renewal.refresh();

  let last: Partial<T> = {};
  try {
    last = await work({ value, save });
  } finally {
    clearTimeout(renewal);
    await write({ ...last, lease: undefined });
  }
  return true;
}
