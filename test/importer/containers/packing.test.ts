import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { InputError } from '../../../src/domain/problem.ts';
import { buildWorkbook, buildZip, readPiped, textRows } from '../../support/containers.ts';

const ROWS = [
  ['id', 'text'],
  ['1', 'A fine café'],
  ['2', 'It leaks'],
];
const CSV = ROWS.map((row) => `${row.join()}\n`).join('');
const ENTRIES = ROWS.slice(1).map(([id, text]) => ({ id, text }));
const WORKBOOK = await buildWorkbook({ Sheet1: textRows(...ROWS) });
const CLUTTER = { '__MACOSX/._a.csv': '\0', 'README.txt': 'Hi', 'a.png': '', 'notes.txt': 'Hi' };

const PACKED = {
  gzip: gzipSync(CSV),
  zip: await buildZip({ ...CLUTTER, 'export/a.csv': CSV }),
  'a stored zip64': await buildZip({ 'a.csv': CSV }, { compress: false, zip64: true }),
  'a workbook': WORKBOOK,
  'a zipped workbook': await buildZip({ 'a.xlsx': WORKBOOK }),
  'a zipped gzip': await buildZip({ 'a.csv.gz': gzipSync(CSV) }),
};

test.each(Object.entries(PACKED))('reads %s', async (_, bytes) => {
  expect(await readPiped(bytes)).toMatchObject(ENTRIES);
});

test('reads every member of a gzip file', async () => {
  const joined = Buffer.concat([gzipSync(CSV.slice(0, 12)), gzipSync(CSV.slice(12))]);
  expect(await readPiped(joined)).toMatchObject(ENTRIES);
});

test("reads only the outbox of Mastodon's archive", async () => {
  const json = (text) => JSON.stringify([{ text }]);
  const zip = await buildZip({ 'likes.json': json('Liked'), 'outbox.json': json('Posted') });
  expect(await readPiped(zip)).toMatchObject([{ text: 'Posted' }]);
});

test("skips the direct messages in Mastodon's outbox", async () => {
  const create = (content, to) => ({ type: 'Create', to: [to], cc: [], object: { content } });
  const orderedItems = [
    create('For you alone', 'https://a.example/users/bo'),
    create('For everyone', 'https://www.w3.org/ns/activitystreams#Public'),
  ];
  const zip = await buildZip({ 'outbox.json': JSON.stringify({ orderedItems }) });
  expect(await readPiped(zip)).toMatchObject([
    { text: '', fault: 'It is a direct message.' },
    { text: 'For everyone' },
  ]);
});

/** A zip of one file, with a field of its entry in the index overwritten. */
async function patchZip(offset: number, value: number): Promise<Buffer> {
  const zip = await buildZip({ 'a.csv': CSV });
  zip.writeUInt16LE(value, zip.indexOf('PK\x01\x02') + offset);
  return zip;
}
const BOMB = Buffer.alloc(11_000_000, ' ');

test.each([
  ['an old Excel workbook (.xls), or one with a password', Buffer.from('d0cf11e0a1b11ae1', 'hex')],
  ['a tar file', gzipSync(`${'a'.padEnd(257, '\0')}ustar\0`)],
  ['it has a password', await patchZip(8, 1)],
  ['another method than Deflate', await patchZip(10, 12)],
  ['wrong checksum', await patchZip(16, 0)],
  ['several files: "a.csv", "b.csv"', await buildZip({ 'a.csv': CSV, 'b.csv': CSV })],
  ['no file of posts', await buildZip({ 'a.png': '' })],
  ['an OpenDocument file', await buildZip({ mimetype: '', 'content.xml': '' })],
  ['a.json: the JSON breaks off', await buildZip({ 'a.json': '[{"text":' })],
  ['packed more than 2 times over', gzipSync(gzipSync(gzipSync(CSV)))],
  ['more than 200 times its size', gzipSync(BOMB)],
  ['more than 200 times its size', await buildZip({ 'a.csv': BOMB })],
])('refuses with "%s"', async (message, bytes) => {
  await expect(readPiped(bytes)).rejects.toThrow(message);
});

test('a cut or corrupted container is read rightly, or refused', async () => {
  // Without its signature, a file is no container.
  const signature = 4;
  const property = fc.asyncProperty(
    fc.constantFrom(...Object.values(PACKED)),
    fc.noBias(fc.nat()),
    fc.option(fc.integer({ min: 1, max: 255 }), { freq: 4 }),
    async (whole, place, flipped) => {
      const at = signature + (place % (whole.length - signature));
      const bytes = Buffer.from(flipped ? whole : whole.subarray(0, at));
      if (flipped) bytes[at] ^= flipped;
      await readPiped(bytes).then(
        (entries) => expect(entries).toMatchObject(ENTRIES),
        (error) => expect(error).toBeInstanceOf(InputError),
      );
    },
  );
  await fc.assert(property, { seed: 20, numRuns: 300 });
});
