import { DAY, HOUR } from '../../util/time.ts';
import { readAnyDate } from '../dates.ts';
import { type Column, isDate, isNumber, keepBest, measureShare } from './column.ts';
import { ASIDE_WORDS, DATE_WORDS, NOT_DATE_WORDS, OTHER_DATE_WORDS, rankName } from './names.ts';

const EARLIEST_LIKELY = Date.UTC(2000, 0);

/** The columns that could be the date: those with a usual name, or else any that holds dates. */
export function findDateColumns(columns: readonly Column[]): Column[] {
  const dated = columns.filter(holdsDates);
  const named = keepBest(dated, rankAsDate);
  const unnamed = dated.filter(
    (column) =>
      !ASIDE_WORDS.test(column.words) &&
      !OTHER_DATE_WORDS.test(column.words) &&
      (DATE_WORDS.test(column.words) || !holdsNumbers(column)),
  );
  const found = named.length > 0 ? named : unnamed;
  if (found.length === 0) return keepBest(columns, rankAsDate).slice(0, 1);
  return tellSameTimes(found) ? keepBest(found, rankPrecision) : found;
}

/** A column that may be the date after all. Dating its rows today instead would go unnoticed. */
export function findDoubtfulDate(columns: readonly Column[]): Column | undefined {
  const isNamedSo = (column: Column): boolean =>
    /\b(date|day|created|timestamp)\b/.test(column.words) &&
    !NOT_DATE_WORDS.test(column.words) &&
    measureShare(column, (value) => /\d/.test(value)) > 0;
  return columns.find(holdsDates) ?? columns.find(isNamedSo);
}

/** Whether these are spellings of one time, perhaps in different zones, or of its day. */
export function tellSameTimes(columns: readonly Column[]): boolean {
  const [first, ...others] = columns;
  return others.every(({ cells }) =>
    cells.every((cell, row) => {
      const [a, b] = [readAnyDate(first?.cells[row]), readAnyDate(cell)];
      if (!a || !b) return true;
      const gap = Math.abs(a.time - b.time);
      if (!a.hasClock || !b.hasClock) return a.hasClock === b.hasClock ? gap === 0 : gap < DAY;
      return a.hasZone === b.hasZone ? gap < 1000 : gap <= 14 * HOUR;
    }),
  );
}

const rankAsDate = ({ plain, leaf }: Column): number | undefined =>
  rankName('date', plain) ?? rankName('date', leaf);

function rankPrecision({ values, words }: Column): number {
  const date = readAnyDate(values[0]);
  if (!date?.hasClock) return 2;
  return date.hasZone || /\b(utc|gmt)\b/.test(words) ? 0 : 1;
}

const holdsNumbers = (column: Column): boolean => measureShare(column, isNumber) > 0.5;

function holdsDates(column: Column): boolean {
  if (rankAsDate(column) !== undefined) return measureShare(column, isDate) >= 0.5;
  if (NOT_DATE_WORDS.test(column.words)) return false;
  const isNamedSo = DATE_WORDS.test(column.words);
  const isLikely = (value: string): boolean => {
    const time = readAnyDate(value)?.time;
    if (time === undefined || isNamedSo) return time !== undefined;
    if (isNumber(value)) return value.length > 7 && time > EARLIEST_LIKELY && time < Date.now();
    // A version such as 8.1.10 is also a way to write a date.
    return !/^\d\.\d+\.\d\d$|^\d+\.\d\.\d\d$/.test(value);
  };
  return measureShare(column, isLikely) >= 0.5;
}
