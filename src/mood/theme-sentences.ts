import type { ThemeView as Theme } from '../queries/themes.ts';
import { formatList } from '../util/wording.ts';

const MOST_NAMED = 3;

/** The marks keep a right-to-left name from turning the sentence round. */
const listNames = (themes: readonly Theme[]): string =>
  formatList(themes.slice(0, MOST_NAMED).map(({ name }) => `“\u2068${name}\u2069”`));

/** What the headline says of the themes. */
export function describeThemes(themes: readonly Theme[]): string {
  const found = themes.filter(({ count }) => count > 0);
  const complaints = found.filter(({ sentiment }) => sentiment === 'negative');
  // What more people complain about is not what the topic is praised for.
  const isMostlyBlamed = ({ name, count }: Theme): boolean =>
    complaints.some((complaint) => complaint.name === name && complaint.count > count);
  const praise = found.filter((theme) => theme.sentiment === 'positive' && !isMostlyBlamed(theme));
  const rising = complaints.filter((theme) => theme.rising);
  const steady = complaints.filter((theme) => !theme.rising);
  const sentences = [
    rising.length > 0 && `Complaints about ${listNames(rising)} are rising.`,
    steady.length > 0 &&
      `${rising.length > 0 ? 'Others' : 'Complaints'} mention ${listNames(steady)}.`,
    praise.length > 0 && `Praise mentions ${listNames(praise)}.`,
  ];
  return sentences.filter(Boolean).join(' ');
}
