import stringWidth from 'string-width';

/** One line that cannot move the cursor, set a colour or turn the text after it around. */
export const sanitizeForTerminal = (text: string): string =>
  text
    .replace(/[\t\n\r\u2028\u2029]+/g, ' ')
    .replace(/[\p{Cc}\u202a-\u202e\u2066-\u2069]/gu, '\ufffd');

/** JSON leaves C1 controls and direction marks as they are, and a terminal obeys them. */
export const toTerminalSafeJson = (value: unknown, indent?: number): string =>
  JSON.stringify(value, undefined, indent).replace(
    /[\u007f-\u009f\u2028-\u202e\u2066-\u2069]/g,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );

const graphemes = new Intl.Segmenter();

/** Cuts a text to a width in terminal cells. */
export function clip(text: string, width: number): string {
  if (width === Infinity) return text;
  let kept = '';
  let used = 0;
  for (const { segment, index } of graphemes.segment(text.slice(0, 8 * width))) {
    used += stringWidth(segment);
    if (used >= width && index + segment.length < text.length) return `${kept}…`;
    kept += segment;
  }
  return kept;
}
