import { MAX_TEXT_LENGTH } from '../../domain/post.ts';
import { gatherErrors } from '../../settings/errors.ts';

/** Every poll sends them all again. */
const MAX_TEXTS = 10_000;

export function parseTestTexts(text: string, label: string): string[] {
  const faults = gatherErrors();
  const lines = text.split('\n').map((line) => line.trim());
  for (const [at, line] of lines.entries()) {
    if (line.length > MAX_TEXT_LENGTH) {
      faults.add(
        `${label}, line ${at + 1}: over ${MAX_TEXT_LENGTH} characters. Shorten or split it.`,
      );
    }
  }

  const texts = lines.filter(Boolean);
  if (texts.length === 0) faults.add(`${label}: no texts. Write one on each line.`);
  if (texts.length > MAX_TEXTS) faults.add(`${label}: more than ${MAX_TEXTS} texts. Remove some.`);
  faults.throwIfAny();
  return texts;
}
