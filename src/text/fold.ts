const NOT_ASCII = /[^\0-\x7f]/;

/** Accents, and the vowel points of Hebrew and Arabic. In other scripts a mark makes another letter, and stays. */
const ACCENTS = /[\u0300-\u036f]|[\u0591-\u05bd]|[\u064b-\u065f]|\ufe0e|\ufe0f|\u00ad/g;

/** Normalizing sorts each run of marks, in time that grows with the square of its length. No word has so many. */
const PILE_OF_MARKS = /[\p{M}\uff9e\uff9f]{31,}/gu;

/** Letters that do not come apart into a plain one and an accent. */
const PLAIN_FORMS: Record<string, string> = {
  ß: 'ss',
  æ: 'ae',
  œ: 'oe',
  ø: 'o',
  ł: 'l',
  đ: 'd',
  ı: 'i',
  ς: 'σ',
  '’': "'",
  '‐': '-',
};
const HAS_PLAIN_FORM = new RegExp(`[${Object.keys(PLAIN_FORMS).join('')}]`, 'g');

/** A text in small letters and without accents, for comparing. */
export function fold(text: string): string {
  if (!NOT_ASCII.test(text)) return text.toLowerCase();
  return (
    text
      // These would come apart into letters, and so join the word before them.
      .replace(/[™℠]/g, ' ')
      .replace(PILE_OF_MARKS, '')
      .normalize('NFKD')
      .toLowerCase()
      .replace(ACCENTS, '')
      .replace(HAS_PLAIN_FORM, (letter) => PLAIN_FORMS[letter] ?? letter)
      .normalize('NFC')
  );
}
