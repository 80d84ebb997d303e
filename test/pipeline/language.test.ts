import { expect, test } from 'vitest';
import { normalizeLanguage } from '../../src/domain/language.ts';

test.each([
  ['en', 'en'],
  [' EN-gb ', 'en'],
  ['pt_BR', 'pt'],
  ['in', 'id'],
  ['iw', 'he'],
  ['tl', 'fil'],
  ['nb-NO', 'no'],
  ['zh', 'zh-hans'],
  ['zh-CN', 'zh-hans'],
  ['zh-TW', 'zh-hant'],
  ['zh_chs', 'zh-hans'],
  ['zh_cht', 'zh-hant'],
  ['zh-hant', 'zh-hant'],
  ['ckb', 'ckb'],
])('%j is %s', (tag, code) => {
  expect(normalizeLanguage(tag)).toBe(code);
});

test.each([
  undefined,
  '',
  'und',
  'UND',
  'qam',
  'qct',
  'qht',
  'qme',
  'qst',
  'zxx',
  'art',
  '(Unknown)',
  'xx',
  '42',
  'constructor',
])('%j is no language', (tag) => {
  expect(normalizeLanguage(tag)).toBeUndefined();
});
