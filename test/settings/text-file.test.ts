import { join } from 'node:path';
import iconv from 'iconv-lite';
import { expect, test } from 'vitest';
import { readTextFile } from '../../src/settings/files/text-file.ts';
import { folderWith } from './folder.ts';

const read = (content) => readTextFile(join(folderWith({ file: content }), 'file'), 'my file');

const WESTERN = 'Café “crème” – 5 €\nsecond line\n';
const TEXTS = [WESTERN, 'ASCII only', 'Привет, мир\n', '一番好きです😀\n最高\n'];

test.each(['utf-8', 'utf-16le', 'utf-16be'])(
  'reads %s, with a byte-order mark or without',
  (encoding) => {
    for (const text of TEXTS) {
      for (const addBOM of [true, false])
        expect(read(iconv.encode(text, encoding, { addBOM }))).toBe(text);
    }
  },
);

test('takes what is not Unicode for Windows-1252', () => {
  expect(read(iconv.encode(WESTERN, 'windows-1252'))).toBe(WESTERN);
});

test('makes all line ends alike', () => {
  expect(read('a\r\nb\rc\nd\r\r\n')).toBe('a\nb\nc\nd\n');
});

test.each([
  [
    'a zip file',
    Buffer.from('504b03041400000000000800', 'hex'),
    'my file: this is not a text file',
  ],
  ['a stray zero', 'some plain text\0', 'my file: this is not a text file'],
  [
    'Cyrillic in its code page',
    iconv.encode('ok\nПривет', 'windows-1251'),
    'my file, line 2: the encoding is',
  ],
  [
    'Japanese in its code page',
    iconv.encode('クラウド', 'shift_jis'),
    'my file, line 1: the encoding is',
  ],
  [
    'UTF-8 with a stray byte',
    Buffer.from([...Buffer.from('café'), 0xe9]),
    'my file, line 1: the encoding is',
  ],
  ['a huge file', 'x'.repeat(2 ** 20 + 1), 'my file: the file is over 1 MB'],
])('refuses %s', (_, content, message) => {
  expect(() => read(content)).toThrow(message);
});

test('tells a missing file from a folder', () => {
  expect(readTextFile(join(folderWith(), 'none'), 'my file')).toBeUndefined();
  expect(() => readTextFile(folderWith(), 'my file')).toThrow('my file: this is not a file');
});
