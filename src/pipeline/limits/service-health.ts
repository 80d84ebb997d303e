import type { Context, Run } from '../../domain/context.ts';
import type { Problem } from '../../domain/problem.ts';
import { iso } from '../../util/time.ts';

/** An outside service, as signed in to. */
export interface Service {
  name: string;
  account: string;
}

/** What was last wrong with a service. New credentials start with a clean slate. */
export async function loadHealth(
  { store }: Context,
  service: Service,
): Promise<Problem | undefined> {
  const trouble = await store.health.get(service.name);
  return trouble?.account === service.account ? trouble.problem : undefined;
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
  { store, clock }: Context,
  service: Service,
  problem?: Problem,
): Promise<void> {
  await store.health.update(service.name, (trouble) => {
    if (!problem) return trouble?.problem ? {} : undefined;
    return { problem, account: service.account, since: trouble?.since ?? iso(clock()) };
  });
}
