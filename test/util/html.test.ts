import fc from 'fast-check';
import { expect, test } from 'vitest';
import { htmlToText } from '../../src/util/html.ts';

test.each([
  ['One<p>It&#x27;s <i>two</i><p>Three<br>four', "One\n\nIt's two\n\nThree\nfour"],
  ['<ul> <li>a</li><li>b</li> </ul>', 'a\nb'],
  ['See <a href="https://a.test/long/path">a.test/lo...</a>', 'See https://a.test/long/path'],
  ['<a href="https://a.test/">this page</a>', 'this page'],
])('%s becomes text', (html, text) => {
  expect(htmlToText(html)).toBe(text);
});

test('an element of the skipped class is left out whole, and only when asked', () => {
  const html = '<p class="a note">RE: <b>this</b></p><p>Mine</p>';
  expect(htmlToText(html, { skipClass: 'note' })).toBe('Mine');
  expect(htmlToText(html)).toBe('RE: this\n\nMine');
});

test('escaped text comes back as it was', () => {
  const property = fc.property(fc.stringMatching(/^[a-z<>&;#]*$/), (text) => {
    const escaped = text.replaceAll('&', '&amp;').replaceAll('<', '&lt;');
    expect(htmlToText(`<p>${escaped}</p>`)).toBe(text);
  });
  fc.assert(property, { seed: 1 });
});
