import { normalizeLanguage } from '../../domain/language.ts';

/** What X's documentation lists for `lang:`, and then its codes for posts in no language. */
const LISTED =
  `am ar bg bn bo bs ca ckb cs cy da de dv el en es et eu fa fi fr gu hi hi-Latn hr ht hu hy in is it iw ja ka
  km kn ko lo lt lv ml mr my ne nl no or pa pl ps pt ro ru sd si sk sl sr sv ta te th tl tr ug uk ur vi zh-CN zh-TW
  und qam qct qht qme qst zxx`.split(/\s+/);

/** Where X departs from the ordinary code. */
const SPELLINGS = new Map([
  ['he', 'iw'],
  ['id', 'in'],
  ['fil', 'tl'],
  ['zh-hans', 'zh-CN'],
  ['zh-hant', 'zh-TW'],
]);

export const isListedLanguage = (code: string): boolean => LISTED.includes(code);

/** X's codes for a language tag. Chinese with no script or region has two, and any other tag has one. */
export function spellLanguage(tag: string): string[] {
  const lowerCase = tag.toLowerCase();
  if (lowerCase === 'zh') return ['zh-CN', 'zh-TW'];
  const listed = LISTED.find((code) => code.toLowerCase() === lowerCase);
  if (listed) return [listed];
  const ordinary = normalizeLanguage(tag) ?? tag;
  const spelled = SPELLINGS.get(ordinary) ?? ordinary;
  return [isListedLanguage(spelled) ? spelled : tag];
}
