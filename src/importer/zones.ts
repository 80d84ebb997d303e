import { DAY, HOUR, MINUTE } from '../util/time.ts';

/** Only names that mean one offset in practice, in hours. */
const OFFSETS = new Map(
  Object.entries({
    'z,utc,gmt,wet,coordinated universal time': 0,
    'cet,west,central european standard time,british summer time': 1,
    'cest,eet,central european summer time': 2,
    'eest,msk': 3,
    'india standard time': 5.5,
    'sgt,hkt,awst,china standard time': 8,
    'jst,kst': 9,
    aest: 10,
    aedt: 11,
    nzst: 12,
    nzdt: 13,
    'edt,eastern daylight time': -4,
    'est,cdt,eastern standard time,central daylight time': -5,
    'mdt,mountain daylight time': -6,
    'mst,pdt,mountain standard time,pacific daylight time': -7,
    'pst,pacific standard time': -8,
  }).flatMap(([names, hours]) => names.split(',').map((name) => [name, hours * HOUR] as const)),
);

/** How far a zone's clocks are ahead of UTC at a time. */
type Offset = (time: number) => number;

const MAX_REMEMBERED = 5000;
const zones = new Map<string, Offset | undefined>();

function remember<K, V>(cache: Map<K, V>, key: K, compute: () => V): V {
  if (cache.size > MAX_REMEMBERED) cache.clear();
  if (!cache.has(key)) cache.set(key, compute());
  return cache.get(key) as V;
}

const findZone = (name: string): Offset | undefined =>
  remember(zones, name, () => parseZone(name.trim().toLowerCase()));

export const isZone = (name: string): boolean => findZone(name) !== undefined;

/**
 * The time at which a zone's clocks showed `shown`, or nothing if the zone is unknown.
 * An hour that came twice is taken the first time, and one that was skipped is read by the old clock.
 */
export function toUtc(shown: number, zone: string): number | undefined {
  const offsetAt = findZone(zone);
  if (!offsetAt) return undefined;
  const before = offsetAt(shown - DAY);
  const after = offsetAt(shown + DAY);
  const fits = (offset: number): boolean => offsetAt(shown - offset) === offset;
  return shown - (before === after || fits(before) || !fits(after) ? before : after);
}

function parseZone(name: string): Offset | undefined {
  const fixed = OFFSETS.get(name) ?? parseOffset(name);
  if (fixed !== undefined) return () => fixed;
  // `Intl` knows abbreviations too, but takes BST for Bangladesh.
  if (!name.includes('/')) return undefined;
  try {
    return toOffset(new Intl.DateTimeFormat('en', { timeZone: name, timeZoneName: 'longOffset' }));
  } catch {
    return undefined;
  }
}

function toOffset(format: Intl.DateTimeFormat): Offset {
  const ask: Offset = (time) => parseOffset(format.format(time).split('GMT')[1] ?? '') ?? 0;
  // Asking is slow, and on most days the clocks do not change.
  const days = new Map<number, number>();
  const askForDay = (day: number): number => remember(days, day, () => ask(day * DAY));
  return (time) => {
    const day = Math.floor(time / DAY);
    return askForDay(day) === askForDay(day + 1) ? askForDay(day) : ask(time);
  };
}

function parseOffset(text: string): number | undefined {
  const [, sign, hours, minutes = 0] = /^(?:utc|gmt)? ?([+-])(\d\d?):?([0-5]\d)?$/.exec(text) ?? [];
  if (!sign || Number(hours) > 14) return undefined;
  return Number(`${sign}1`) * (Number(hours) * HOUR + Number(minutes) * MINUTE);
}
