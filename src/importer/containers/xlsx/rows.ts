import { checkWidth } from '../../limits.ts';
import { damagedError } from '../limits.ts';
import type { TextList } from '../scratch.ts';
import type { Member } from '../types.ts';
import { spellNumber } from './numbers.ts';
import { checkLength, readElements, type XmlElement } from './xml.ts';

/** What a workbook's cells refer to. */
export interface Lookups {
  strings: TextList;
  numberFormats: string[];
  epoch: number;
}

export interface Row {
  /** As the spreadsheet shows it. */
  number: number;
  /** With holes for the empty ones. */
  cells: (string | undefined)[];
}

/** Rich text comes in several runs. `rPh` is a guide to pronouncing them. */
const isTextRun = ({ name, parent }: XmlElement): boolean => name === 't' && parent !== 'rPh';

/** Excel writes a character that XML cannot hold as `_x000D_`. */
const unescapeText = (text: string): string =>
  text.replace(/_x([\da-fA-F]{4})_/g, (_, hex) => String.fromCharCode(Number.parseInt(hex, 16)));

export async function loadSharedStrings(part: Member | undefined, into: TextList): Promise<void> {
  let text = '';
  for await (const elements of readElements(part)) {
    for (const element of elements) {
      if (isTextRun(element)) text += element.text;
      if (element.name !== 'si') continue;
      into.add(unescapeText(text));
      text = '';
    }
    checkLength(text.length);
  }
}

/** A sheet's rows that are not empty. */
export async function* readRows(sheet: Member, lookups: Lookups): AsyncIterable<Row> {
  let number = 0;
  let cells: Row['cells'] = [];
  let length = 0;
  let column = -1;
  let stored = '';
  for await (const elements of readElements(sheet)) {
    for (const element of elements) {
      const { name, attributes } = element;
      if (name === 'v' || isTextRun(element)) {
        stored += element.text;
      } else if (name === 'c') {
        column = attributes.r ? parseColumn(attributes.r) : column + 1;
        const text = spellCell(stored, attributes, lookups);
        if (text) cells[checkColumn(column)] = text;
        length += text.length;
        stored = '';
      } else if (name === 'row') {
        number = Number(attributes.r) || number + 1;
        if (cells.length > 0) yield { number, cells };
        cells = [];
        length = 0;
        column = -1;
      }
      checkLength(length + stored.length);
    }
  }
}

/** `A7` is in column 0, and `AA7` in column 26. */
function parseColumn(reference: string): number {
  const letters = [...reference.toUpperCase().replace(/[^A-Z]/g, '')];
  return letters.reduce((sum, letter) => sum * 26 + letter.charCodeAt(0) - 64, 0) - 1;
}

function checkColumn(column: number): number {
  if (column < 0) throw damagedError('workbook', 'a cell has no column');
  checkWidth(column + 1);
  return column;
}

function spellCell(
  stored: string,
  { t: type = 'n', s: style = '0' }: XmlElement['attributes'],
  { strings, numberFormats, epoch }: Lookups,
): string {
  if (!stored) return '';
  if (type === 'n') return spellNumber(stored, numberFormats[Number(style)] ?? '', epoch);
  if (type === 'b') return String(stored === '1');
  // An error, such as #N/A, is no value.
  if (type === 'e') return '';
  if (type !== 's') return unescapeText(stored);
  const shared = strings.get(Number(stored));
  if (shared === undefined) throw damagedError('workbook', 'the text of a cell is missing');
  return shared;
}
