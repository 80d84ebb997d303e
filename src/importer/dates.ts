import { DAY, HOUR, isStorableTime, MINUTE, SECOND } from '../util/time.ts';
import type { DateOrder } from './types.ts';
import { toUtc } from './zones.ts';

const MONTHS = 'jan feb mar apr may jun jul aug sep oct nov dec'.split(' ');
const MONTH =
  /\b(?:jan(?:uary)?|feb(?:ruary)?|mar(?:ch)?|apr(?:il)?|may|june?|july?|aug(?:ust)?|sep(?:t|tember)?|oct(?:ober)?|(?:nov|dec)(?:ember)?)\b/;
const CLOCK =
  /(?:t|\b)(\d{1,2}):(\d\d)(?::(\d\d)(?:[.,](\d+))?)?\s*(?:([ap])\.?m\b\.?)?\s*(?:z\b|utc|gmt)?\s*(?:([+-])(\d\d?):?(\d\d)?\b)?/;
const FILLER = /\b(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*|at)\b|(?<=\d)(?:st|nd|rd|th)\b/g;

const IANA_ZONE = /\[?\b([a-z]{3,}(?:\/[a-z_-]{3,})+)\]?/;
const ZONE_NAME = /\(?\b((?:[a-z.]+ ){1,4}time|(?!sat\b|oct\b|sept\b|at\b)[a-z]{1,4}t|msk)\b\)?/;
const ISO_UTC = /^\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d\.\d{3}Z$/;

const MAX_DATE_LENGTH = 100;
/** Two days before 1900, since Excel counts from 1 and takes that year for a leap year. */
export const EXCEL_EPOCH = Date.UTC(1899, 11, 30);

/** What a date's spelling says. */
export interface StatedDate {
  /** Milliseconds since 1970. Without `hasZone`, as if its clock showed UTC. */
  time: number;
  hasClock: boolean;
  hasZone: boolean;
  /** The name of a zone whose offset is not known, such as IST. */
  unknownZone?: string;
}

/** Milliseconds since 1970, or nothing if it is no date. A time without a zone is UTC. */
export function parseDate(spelling: string, order: DateOrder): number | undefined {
  const date = readDate(spelling, order);
  return date?.unknownZone ? undefined : date?.time;
}

export function readDate(spelling: string, order: DateOrder): StatedDate | undefined {
  if (spelling.length > MAX_DATE_LENGTH) return undefined;
  const date = readIsoDate(spelling) ?? readOtherDate(spelling, order);
  return date && isStorableTime(date.time) ? date : undefined;
}

/** For telling what a column holds, before the order of its days and months is known. */
export const readAnyDate = (spelling = ''): StatedDate | undefined =>
  readDate(spelling, 'dmy') ?? readDate(spelling, 'mdy');

/** The commonest spelling has a short cut. */
function readIsoDate(spelling: string): StatedDate | undefined {
  if (!ISO_UTC.test(spelling)) return undefined;
  const date = new Date(spelling);
  // `Date` takes 30 February for a day in March.
  const isReal = date.getUTCDate() === Number(spelling.slice(8, 10));
  return isReal ? { time: date.getTime(), hasClock: true, hasZone: true } : undefined;
}

function readOtherDate(spelling: string, order: DateOrder): StatedDate | undefined {
  const text = spelling
    .toLowerCase()
    .replace(/^(="|b')?[\s"'“”‘’]*|[\s"'“”‘’]+$/g, '')
    .replace(/^(reviewed|posted|written)( in [a-z ]+)?( on)? /, '');
  return /^\d+([.,]\d+)?$/.test(text) ? readNumericDate(text) : readWrittenDate(text, order);
}

function readNumericDate(text: string): StatedDate | undefined {
  // As Unix times these would lie in 1976, or after 2033.
  const compact = /^(20\d\d)(\d\d)(\d\d)(\d\d)(\d\d)?(\d\d)?$/.exec(text);
  if (compact)
    return readWrittenDate(
      `${compact.slice(1, 4).join('-')} ${compact[4]}:${compact[5] ?? '00'}:${compact[6] ?? '00'}`,
      'dmy',
    );
  const value = Number(text.replace(',', '.'));
  const digits = Math.floor(value).toString().length;
  if (digits === 5) {
    const time = EXCEL_EPOCH + Math.round((value * DAY) / SECOND) * SECOND;
    return { time, hasClock: !Number.isInteger(value), hasZone: false };
  }
  if (digits === 8)
    return readWrittenDate(text.replace(/^(\d{4})(\d\d)(\d\d).*/, '$1-$2-$3'), 'dmy');
  const isInMicroseconds = digits === 16;
  if (isInMicroseconds) return { time: Math.floor(value / 1000), hasClock: true, hasZone: true };
  if (![9, 10, 12, 13].includes(digits)) return undefined;
  return { time: Math.round(digits > 10 ? value : value * SECOND), hasClock: true, hasZone: true };
}

function readWrittenDate(text: string, order: DateOrder): StatedDate | undefined {
  const [
    clock = '',
    hour = '0',
    minute = 0,
    second = 0,
    fraction = 0,
    half,
    sign,
    hours = 0,
    minutes = 0,
  ] = CLOCK.exec(text) ?? [];
  if (
    Number(hour) > (half ? 12 : 23) ||
    Number(minute) > 59 ||
    Number(second) > 59 ||
    Number(hours) > 14
  )
    return undefined;

  const rest = text.replace(clock, ' ').replace(/\(?\b(utc|gmt)\b\)?(?! [a-z]+ time)/, ' ');
  const [zoneSpelling = '', zone] = IANA_ZONE.exec(rest) ?? ZONE_NAME.exec(rest) ?? [];
  const dayText = rest.replace(zoneSpelling, ' ').replace(/\([a-z ]+\)/, sign ? ' ' : '$&');
  const day = parseDay(dayText.replace(FILLER, ' '), order);
  if (day === undefined) return undefined;
  const hours24 = half ? (Number(hour) % 12) + (half === 'p' ? 12 : 0) : Number(hour);
  const milliseconds = Number(String(fraction).padEnd(3, '0').slice(0, 3));
  const shown =
    day + hours24 * HOUR + Number(minute) * MINUTE + Number(second) * SECOND + milliseconds;

  const hasClock = clock !== '';
  if (sign) {
    const offset = Number(`${sign}1`) * (Number(hours) * HOUR + Number(minutes) * MINUTE);
    return { time: shown - offset, hasClock, hasZone: true };
  }
  if (!zone) return { time: shown, hasClock, hasZone: /(\d\s*z|utc|gmt)\b/.test(text) };
  const time = toUtc(shown, zone);
  return time === undefined
    ? { time: shown, hasClock, hasZone: false, unknownZone: zone }
    : { time, hasClock, hasZone: true };
}

function parseDay(text: string, order: DateOrder): number | undefined {
  const name = MONTH.exec(text)?.[0] ?? '';
  const parts = text
    .replace(name, ' ')
    .split(/[\s,./·-]+/)
    .filter(Boolean);
  if (parts.length !== (name ? 2 : 3) || parts.some((part) => !/^(\d\d?|\d{4})$/.test(part)))
    return undefined;

  const [a = '', b = '', c = ''] = parts;
  const yearFirst = a.length === 4;
  if (name) {
    const month = MONTHS.indexOf(name.slice(0, 3)) + 1;
    return yearFirst ? dayAt(a, month, Number(b)) : dayAt(b, month, Number(a));
  }
  if (yearFirst) return dayAt(a, Number(b), Number(c));
  return order === 'dmy' ? dayAt(c, Number(b), Number(a)) : dayAt(c, Number(a), Number(b));
}

function dayAt(yearDigits: string, month: number, day: number): number | undefined {
  let year = Number(yearDigits);
  if (yearDigits.length === 2) year += year < 70 ? 2000 : 1900;
  // The 0 of version 8.16.0 is no year, and nor is the 0001 that stands for a missing date.
  if (year < 1900) return undefined;
  const date = new Date(Date.UTC(year, month - 1, day));
  return date.getUTCMonth() === month - 1 && date.getUTCDate() === day ? date.getTime() : undefined;
}
