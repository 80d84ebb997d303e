import { buffer } from 'node:stream/consumers';
import { ZipFile } from 'yazl';
import { readInput } from '../../src/importer/containers/index.ts';
import type { FileOptions } from '../../src/importer/types.ts';
import { collect } from '../../src/util/iterate.ts';

type Files = Record<string, string | Buffer>;

export function buildZip(files: Files, { compress = true, zip64 = false } = {}): Promise<Buffer> {
  const zip = new ZipFile();
  const options = { compress, forceZip64Format: zip64, mtime: new Date(2024, 0) };
  for (const [name, content] of Object.entries(files))
    zip.addBuffer(Buffer.from(content), name, options);
  zip.end();
  return buffer(zip.outputStream);
}

export const escapeXml = (text: string): string =>
  text.replaceAll('&', '&amp;').replaceAll('<', '&lt;');

export const textCell = (text: string): string =>
  `<c t="inlineStr"><is><t xml:space="preserve">${escapeXml(text)}</t></is></c>`;

export const textRows = (...rows: string[][]): string =>
  rows.map((cells) => `<row>${cells.map(textCell).join('')}</row>`).join('');

/** Sheets are given as the XML of their rows. Style `n` has the number format `formats[n - 1]`. */
export function buildWorkbook(
  sheets: Record<string, string>,
  {
    strings = [] as string[],
    formats = [] as (string | number)[],
    date1904 = false,
    hidden = '',
  } = {},
): Promise<Buffer> {
  const relate = (...targets: [type: string, target: string][]): string => {
    const items = targets.map(
      ([type, target], at) =>
        `<Relationship Id="r${at}" Type="http://schemas.openxmlformats.org/officeDocument/2006/relationships/${type}" Target="${target}"/>`,
    );
    return `<Relationships>${items.join('')}</Relationships>`;
  };
  const names = Object.keys(sheets);
  const list = names.map(
    (name, at) =>
      `<sheet name="${name}" ${name === hidden ? 'state="hidden"' : ''} r:id="r${at}"/>`,
  );
  const defined = formats.map((code, at) =>
    typeof code === 'string' ? `<numFmt numFmtId="${164 + at}" formatCode='${code}'/>` : '',
  );
  const styles = formats.map(
    (code, at) => `<xf numFmtId="${typeof code === 'string' ? 164 + at : code}"/>`,
  );
  const parts = Object.values(sheets).map((rows, at) => [
    `xl/worksheets/sheet${at}.xml`,
    `<?xml version="1.0"?><x:worksheet><x:sheetData>${rows}</x:sheetData></x:worksheet>`,
  ]);
  return buildZip({
    '[Content_Types].xml': '<Types/>',
    '_rels/.rels': relate(['officeDocument', 'xl/workbook.xml']),
    'xl/workbook.xml': `<workbook><workbookPr date1904="${date1904}"/><sheets>${list.join('')}</sheets></workbook>`,
    'xl/_rels/workbook.xml.rels': relate(
      ...names.map((_, at): [string, string] => ['worksheet', `worksheets/sheet${at}.xml`]),
      ['styles', '/xl/styles.xml'],
      ['sharedStrings', 'sharedStrings.xml'],
    ),
    'xl/styles.xml': `<styleSheet><numFmts>${defined.join('')}</numFmts><cellStyleXfs><xf numFmtId="14"/></cellStyleXfs><cellXfs><xf numFmtId="0"/>${styles.join('')}</cellXfs></styleSheet>`,
    'xl/sharedStrings.xml': `<sst>${strings.map((xml) => `<si>${xml}</si>`).join('')}</sst>`,
    ...Object.fromEntries(parts),
  });
}

/** Reads bytes as if from a pipe, where no name tells what they are. */
export function readPiped(content: Buffer, options: FileOptions = {}) {
  async function* bytes(): AsyncIterable<Buffer> {
    yield content;
  }
  return collect(readInput({ name: 'standard input', bytes: bytes() }, options));
}
