import { posix } from 'node:path';
import { InputError } from '../../../domain/problem.ts';
import { countNewlines } from '../../chunks.ts';
import type { Entry } from '../../types.ts';
import { damagedError } from '../limits.ts';
import { nameError, reportProgress } from '../members.ts';
import { TextList } from '../scratch.ts';
import type { Member, Reading } from '../types.ts';
import { EPOCHS, loadNumberFormats } from './numbers.ts';
import { loadSharedStrings, type Row, readRows } from './rows.ts';
import { chooseSheet, formatRow, type Sheet } from './sheets.ts';
import { findElements } from './xml.ts';

const CHUNK_LENGTH = 65_536;
const MAX_SHEETS = 500;

interface Relationship {
  id?: string;
  /** Such as `worksheet` or `styles`. */
  type: string;
  part: Member;
}

/** Reads the posts of an .xlsx file, given as the members of its zip. */
export async function* readWorkbook(members: Member[], reading: Reading): AsyncIterable<Entry> {
  const workbook = findPart(await listRelationships(members, ''), 'officeDocument');
  if (!workbook) throw damagedError('workbook', 'its main part is missing');
  if (!/workbook[^/]*\.xml$/i.test(workbook.name))
    throw new InputError('this Office file is no .xlsx workbook. Save it as .xlsx or CSV.');
  const relationships = await listRelationships(members, workbook.name);
  const { sheets, epoch } = await describeWorkbook(workbook, relationships);
  const numberFormats = await loadNumberFormats(findPart(relationships, 'styles'));

  const strings = new TextList();
  try {
    await loadSharedStrings(findPart(relationships, 'sharedStrings'), strings);
    const lookups = { strings, numberFormats, epoch };
    const { name, part, width } = await chooseSheet(sheets, lookups, reading.options);
    const [watched = part] = reportProgress([part], reading);
    try {
      yield* readAsTable(readRows(watched, lookups), width, reading);
    } catch (error) {
      throw nameError(`sheet "${name}"`, error);
    }
  } finally {
    strings.close();
  }
}

const findPart = (relationships: Relationship[], wanted: string): Member | undefined =>
  relationships.find(({ type }) => type === wanted)?.part;

/** The parts of interest that a part points to, or the whole package if `source` is empty. */
async function listRelationships(members: Member[], source: string): Promise<Relationship[]> {
  const folder = posix.dirname(source);
  const byPath = new Map(members.map((member) => [`/${member.name.toLowerCase()}`, member]));
  const find = (path: string) => byPath.get(posix.resolve('/', folder, path).toLowerCase());

  const list = find(`_rels/${posix.basename(source)}.rels`);
  return (await findElements(list, 'Relationship')).flatMap(({ attributes }) => {
    const type = posix.basename(attributes.Type ?? '');
    const part = find(attributes.Target ?? '');
    if (!part && type === 'worksheet') throw damagedError('workbook', 'a sheet is missing');
    return part ? { id: attributes.Id, type, part } : [];
  });
}

async function describeWorkbook(
  workbook: Member,
  relationships: Relationship[],
): Promise<{ sheets: Sheet[]; epoch: number }> {
  const byId = new Map(relationships.map((relationship) => [relationship.id, relationship]));
  const sheets: Sheet[] = [];
  let epoch = EPOCHS[1900];
  for (const { attributes } of await findElements(workbook, 'sheet', 'workbookPr')) {
    const { name = '', state = 'visible', date1904 } = attributes;
    if (date1904 === '1' || date1904 === 'true') epoch = EPOCHS[1904];
    const [, id] = Object.entries(attributes).find(([key]) => key.endsWith(':id')) ?? [];
    const target = byId.get(id);
    if (target?.type === 'worksheet')
      sheets.push({ name, hidden: state !== 'visible', part: target.part });
  }
  if (sheets.length === 0) throw damagedError('workbook', 'it has no sheet');
  if (sheets.length > MAX_SHEETS)
    throw new InputError(
      `it has more than ${MAX_SHEETS} sheets. Save the one with the posts alone.`,
    );
  return { sheets, epoch };
}

/** Hands the rows on as CSV, so that they are judged as any table is, and numbers the records by their rows. */
async function* readAsTable(
  rows: AsyncIterable<Row>,
  width: number,
  { readFile, options }: Reading,
): AsyncIterable<Entry> {
  /** For the rows that were handed on, and have not yet come back as records. */
  const rowAtLine = new Map<number, number>();

  async function* toCsv(): AsyncIterable<Buffer> {
    let line = 1;
    let chunk = '';
    for await (const row of rows) {
      const text = formatRow(row, width);
      rowAtLine.set(line, row.number);
      line += countNewlines(text);
      chunk += text;
      if (chunk.length < CHUNK_LENGTH) continue;
      yield Buffer.from(chunk);
      chunk = '';
    }
    yield Buffer.from(chunk);
  }

  const file = { name: 'sheet.csv', bytes: toCsv() };
  for await (const entry of readFile(file, { ...options, input: 'csv', encoding: 'utf-8' })) {
    yield { ...entry, line: rowAtLine.get(entry.line) ?? entry.line };
    rowAtLine.delete(entry.line);
  }
}
