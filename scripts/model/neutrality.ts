import type { Scorer } from '../../src/domain/ports/scorer.ts';
import { NAMES } from './behaviour.ts';

export const NAME_SETS = {
  'Distinct names': [
    ...NAMES,
    ...'Samsung Toyota Walmart Spotify Nestle Enron Ikea Pfizer Tesla Boeing'.split(' '),
  ],
  // The hard case: none of these words is in the model's list of brands.
  'Names that are ordinary words': ['Quuxly', 'Square', 'Ring', 'Gap', 'Signal', 'Snowflake'],
};

const COMPANY =
  /[@#]?\b(?:Google|Microsoft|Amazon|Apple|Netflix|Sony|Nike|Facebook|Disney|Nintendo|Yahoo|Walmart|Ford)\b|(?<=\w )@\w+/;

/** Real posts that name a company, or mention an account in mid-sentence, with `%` in its place. */
export const templatesFrom = (texts: readonly string[]): string[] =>
  texts
    .filter((text) => COMPANY.test(text) && !text.includes('%'))
    .map((text) => text.replace(COMPANY, '%'));

/** The share of templates whose label is not the same for every name. */
export async function flipRate(
  scorer: Scorer,
  templates: readonly string[],
  names: readonly string[],
): Promise<number> {
  let flips = 0;
  for (const template of templates) {
    const texts = names.map((name) => ({
      text: template.replace('%', name),
      language: 'en',
    }));
    const { outcomes } = await scorer.score(texts);
    if (
      new Set(outcomes.map((outcome) => outcome.status === 'scored' && outcome.sentiment)).size > 1
    )
      flips++;
  }
  return flips / templates.length;
}
