import type { Context, Run } from '../../domain/context.ts';
import type { ServiceHealth } from '../../domain/ports/store.ts';
import type { Problem } from '../../domain/problem.ts';
import { iso } from '../../util/time.ts';

/** An outside service, as signed in to. */
export interface Service {
  name: string;
  account: string;
}

const healthKey = ({ name, account }: Service): string => `${name}_${account}`;

/** What is wrong with a service, and since when. New credentials start with a clean slate. */
export async function loadHealthRecord(
  { store }: Pick<Context, 'store'>,
  service: Service,
): Promise<ServiceHealth> {
  const records = await store.health.all(service.name);
  // Format 1 kept one record for all of a service's accounts, under its bare name.
  const record = records.get(healthKey(service)) ?? records.get(service.name);
  return record && record.account === service.account ? record : {};
}

export async function loadHealth(
  context: Pick<Context, 'store'>,
  service: Service,
): Promise<Problem | undefined> {
  return (await loadHealthRecord(context, service)).problem;
}

/** Whether a problem forbids calling its service now. */
export function isBackingOff(
  { clock }: Context,
  problem: Problem,
  run: Pick<Run, 'manual'>,
): boolean {
  return iso(clock()) < (problem.holdUntil ?? '') && (problem.firm === true || !run.manual);
}

/** Records a service's problem for every process to see or, given none, that it is well again. */
export async function recordHealth(
  context: Pick<Context, 'store' | 'clock'>,
  service: Service,
  problem?: Problem,
): Promise<void> {
  const before = await loadHealthRecord(context, service);
  if (!problem && !before.problem) return;
  const since = before.since ?? iso(context.clock());
  const record = problem ? { problem, account: service.account, since } : {};
  await context.store.health.update(healthKey(service), () => record);
}
