import { DAY, HOUR, isStorableTime, MINUTE, SECOND } from '../util/time.ts';
import type { DateOrder } from './types.ts';

const MONTHS = 'jan feb mar apr may jun jul aug sep oct nov dec'.split(' ');
const MONTH =
  /\b(?:jan(?:uary)?|feb(?:ruary)?|mar(?:ch)?|apr(?:il)?|may|june?|july?|aug(?:ust)?|sep(?:t|tember)?|oct(?:ober)?|(?:nov|dec)(?:ember)?)\b/;
const CLOCK =
  /(?:t|\b)(\d{1,2}):(\d\d)(?::(\d\d)(?:[.,](\d+))?)?\s*(?:([ap])\.?m\b\.?)?\s*(?:z\b|utc|gmt)?\s*(?:([+-])(\d\d?):?(\d\d)?\b)?/;
const FILLER = /\b(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*|at)\b|(?<=\d)(?:st|nd|rd|th)\b/g;

// Only those that name one offset in practice.
const ZONES: Record<string, number> = {
  edt: -4,
  est: -5,
  cdt: -5,
  mdt: -6,
  mst: -7,
  pdt: -7,
  pst: -8,
  cet: 1,
  cest: 2,
};
const ZONE = new RegExp(`\\b(?:${Object.keys(ZONES).join('|')})\\b`);

const MAX_DATE_LENGTH = 80;
const EXCEL_EPOCH = Date.UTC(1899, 11, 30);

/** Milliseconds since 1970, or nothing if it is no date. A time without a zone is UTC. */
export function parseDate(spelling: string, order: DateOrder): number | undefined {
  const text = spelling.trim().toLowerCase();
  if (text.length > MAX_DATE_LENGTH) return undefined;
  const isNumber = /^\d+([.,]\d+)?$/.test(text);
  const time = isNumber ? parseNumericDate(text) : parseWrittenDate(text, order);
  return time !== undefined && isStorableTime(time) ? time : undefined;
}

function parseNumericDate(text: string): number | undefined {
  // As Unix times these would lie in 1976, or after 2033.
  const compact = /^(20\d\d)(\d\d)(\d\d)(\d\d)(\d\d)?(\d\d)?$/.exec(text);
  if (compact)
    return parseWrittenDate(
      `${compact.slice(1, 4).join('-')} ${compact[4]}:${compact[5] ?? '00'}:${compact[6] ?? '00'}`,
      'dmy',
    );
  const value = Number(text.replace(',', '.'));
  const digits = Math.floor(value).toString().length;
  if (digits === 5) return EXCEL_EPOCH + Math.round((value * DAY) / SECOND) * SECOND;
  if (digits === 8)
    return dayAt(Math.floor(value / 10_000), Math.floor(value / 100) % 100, value % 100);
  if (digits === 9 || digits === 10) return Math.round(value * SECOND);
  return digits === 12 || digits === 13 ? Math.round(value) : undefined;
}

function parseWrittenDate(text: string, order: DateOrder): number | undefined {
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
  const zone = ZONE.exec(text)?.[0] ?? '';
  const offset = sign
    ? Number(`${sign}1`) * (Number(hours) * HOUR + Number(minutes) * MINUTE)
    : (ZONES[zone] ?? 0) * HOUR;

  // A zone's name in brackets may be passed over only where its offset is given too.
  const rest = text
    .replace(clock, ' ')
    .replace(/\(([a-z ]+)\)/, sign ? ' ' : '$1')
    .replace(/\b(utc|gmt)\b/, ' ');
  const day = parseDay(rest.replace(ZONE, ' ').replace(FILLER, ' '), order);
  if (day === undefined) return undefined;
  const hours24 = half ? (Number(hour) % 12) + (half === 'p' ? 12 : 0) : Number(hour);
  const milliseconds = Number(String(fraction).padEnd(3, '0').slice(0, 3));
  return (
    day + hours24 * HOUR + Number(minute) * MINUTE + Number(second) * SECOND + milliseconds - offset
  );
}

function parseDay(text: string, order: DateOrder): number | undefined {
  const name = MONTH.exec(text)?.[0] ?? '';
  const parts = text
    .replace(name, ' ')
    .split(/[\s,./·-]+/)
    .filter(Boolean);
  if (parts.length !== (name ? 2 : 3) || parts.some((part) => !/^(\d\d?|\d{4})$/.test(part)))
    return undefined;

  const [a = 0, b = 0, c = 0] = parts.map(Number);
  const yearFirst = parts[0]?.length === 4;
  if (name) {
    const month = MONTHS.indexOf(name.slice(0, 3)) + 1;
    return yearFirst ? dayAt(a, month, b) : dayAt(b, month, a);
  }
  if (yearFirst) return dayAt(a, b, c);
  return order === 'dmy' ? dayAt(c, b, a) : dayAt(c, a, b);
}

function dayAt(year: number, month: number, day: number): number | undefined {
  const date = new Date(Date.UTC(year < 70 ? year + 2000 : year, month - 1, day));
  return date.getUTCMonth() === month - 1 && date.getUTCDate() === day ? date.getTime() : undefined;
}
