import { DAY, LAST_DAY, SECOND } from '../../../util/time.ts';
import { EXCEL_EPOCH } from '../../dates.ts';
import type { Member } from '../types.ts';
import { findElements } from './xml.ts';

/** Day 0 in each of Excel's two date systems. */
export const EPOCHS = { 1900: EXCEL_EPOCH, 1904: Date.UTC(1904, 0, 1) };

/** The formats that a workbook uses without defining them (ECMA-376, 18.8.30), by what they show. */
const BUILT_IN: [first: number, last: number, code: string][] = [
  [14, 17, 'ymd'],
  [18, 21, 'hms'],
  [22, 22, 'ymd hm'],
  [27, 31, 'ymd'],
  [32, 35, 'hms'],
  [36, 36, 'ymd'],
  [45, 47, 'hms'],
  [50, 58, 'ymd'],
];

/** Each cell style's number format, without its literal text, colours and locale. */
export async function loadNumberFormats(styles: Member | undefined): Promise<string[]> {
  const elements = await findElements(styles, 'numFmt', 'xf');
  const under = (wanted: string) =>
    elements.filter(({ parent }) => parent === wanted).map(({ attributes }) => attributes);
  const defined = new Map(under('numFmts').map((one) => [one.numFmtId, one.formatCode]));
  return under('cellXfs').map(({ numFmtId }) => {
    const id = Number(numFmtId);
    const [, , builtIn = ''] = BUILT_IN.find(([first, last]) => id >= first && id <= last) ?? [];
    const code = (defined.get(numFmtId) ?? builtIn).slice(0, 255);
    return code.replace(/"[^"]*"|\[[^\]]*\]|[\\_*].|general/gi, '').toLowerCase();
  });
}

/** A date is a number of days that only its format tells apart. It has no zone, and is written with none. */
export function spellNumber(stored: string, format: string, epoch: number): string {
  const value = Number(stored);
  // A long id keeps its digits, or the exponent which shows that it was rounded.
  if (!stored.trim() || !(Math.abs(value) <= Number.MAX_SAFE_INTEGER)) return stored;

  const showsDay = /[yd]|mmm/.test(format);
  const showsClock = /[hs]/.test(format);
  const precision = format.includes('s.0') ? 1 : SECOND;
  const time = epoch + Math.round((value * DAY) / precision) * precision;
  if (!(showsDay || showsClock) || value < 0 || time > LAST_DAY) return String(value);

  const [day = '', clock = ''] = new Date(time).toISOString().split(/T|(?:\.000)?Z/);
  if (value < 1) return clock;
  return showsClock || !Number.isInteger(value) ? `${day} ${clock}` : day;
}
