// How a change reaches upkeep, wherever its writer is killed.
import { randomUUID } from 'node:crypto';
import type { Context } from '../../domain/context.ts';
import type { Mark } from '../../domain/mark.ts';
import type { Stored } from '../../domain/ports/store.ts';
import { MINUTE } from '../../util/time.ts';

/** Storage gives up on a request within a minute, so a writer that is silent for this long is gone. */
export const TIME_TO_WRITE = 10 * MINUTE;

/**
 * Makes a change that nothing is sure to repeat, and marks it. A plain mark beforehand would not do: a recount could
 * clear it before the change is made. An intent stays until the marks that follow the change are stored.
 */
export async function changeAndMark<T>(
  { store: { dirtyHours }, clock }: Context,
  marks: Mark[],
  change: () => Promise<T>,
): Promise<T> {
  if (marks.length === 0) return change();
  const intent = { id: randomUUID(), marks, deadline: clock() + TIME_TO_WRITE };
  await dirtyHours.addIntent(intent);
  const outcome = await change();
  await dirtyHours.add(marks);
  await dirtyHours.removeIntent(intent);
  return outcome;
}

/** Every mark, and those of each intent too, as its writer may have been killed after its change. */
export async function loadMarks({ store, clock }: Context): Promise<Stored<Mark>[]> {
  const { dirtyHours } = store;
  const { marks, intents } = await dirtyHours.list();
  if (intents.length === 0) return marks;

  const overdue = intents.filter(({ deadline }) => deadline < clock());
  await dirtyHours.add(intents.flatMap((intent) => intent.marks));
  for (const intent of overdue) await dirtyHours.removeIntent(intent);
  return (await dirtyHours.list()).marks;
}
