import { Cron } from 'croner';
import { z } from 'zod';

const CURE = 'Use six cron fields, seconds first, such as "0 */5 * * * *".';

const MONTHS =
  'january february march april may june july august september october november december'.split(
    ' ',
  );
const WEEKDAYS = 'sunday monday tuesday wednesday thursday friday saturday'.split(' ');

interface Field {
  max: number;
  names?: string[];
}

const FIELDS: Field[] = [
  { max: 59 },
  { max: 59 },
  { max: 23 },
  { max: 31 },
  { max: 12, names: MONTHS },
  { max: 6, names: WEEKDAYS },
];

/** A schedule that a Functions timer takes, spelled so that croner takes it too. */
export const schedule = z.string().transform((text, context) => {
  const pattern = respell(text);
  const fault = pattern ? findFault(pattern) : 'not a schedule that a Functions timer takes.';
  if (pattern && !fault) return pattern;
  context.addIssue(`${fault} ${CURE}`);
  return z.NEVER;
});

function findFault(pattern: string): string | undefined {
  try {
    return nextRun(pattern, Date.now()) < Infinity ? undefined : 'this never fires.';
  } catch {
    return 'a number, range or step is out of bounds.';
  }
}

function respell(text: string): string | undefined {
  const parts = text.split(/\s+/);
  if (parts.length !== 5 && parts.length !== 6) return undefined;
  const fields = FIELDS.slice(-parts.length).map((field, at) =>
    (parts[at] ?? '').split(',').map((item) => respellItem(item, field)),
  );
  return fields.flat().includes(undefined)
    ? undefined
    : fields.map((items) => items.join(',')).join(' ');
}

/** Refuses what only croner knows: `?`, `L`, `W`, `#`, `@daily`, and 7 for Sunday. */
function respellItem(item: string, { max, names = [] }: Field): string | undefined {
  const [, from, to, step = ''] = /^(\*|\w+)(?:-(\w+))?(\/\d+)?$/.exec(item) ?? [];
  if (from === undefined) return undefined;
  if (from === '*') return to ? undefined : item;

  const isValue = (value: string) =>
    /^\d+$/.test(value)
      ? Number(value) <= max
      : names.some((name) => [name, name.slice(0, 3)].includes(value.toLowerCase()));
  // croner knows only the short names, and wants `0/5` written as `0-59/5`.
  const ends = [from, to ?? (step && String(max))].filter(Boolean);
  return ends.every(isValue)
    ? ends.map((end) => end.replace(/^([a-z]{3}).*/i, '$1')).join('-') + step
    : undefined;
}

export function nextRun(pattern: string, after: number, timezone = 'UTC'): number {
  // Unlike Unix cron, a Functions timer needs both the day and the weekday to match.
  const cron = new Cron(pattern, { timezone, domAndDow: true });
  let next = cron.nextRun(new Date(after));
  // In the hour that repeats when clocks go back, a local time may name a moment that has passed.
  while (next && next.getTime() <= after) next = cron.nextRun(next);
  return next?.getTime() ?? Infinity;
}
