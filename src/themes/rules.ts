// What a topic's settings say about its themes.
import { fold } from '../text/fold.ts';
import { createKeywordIndex } from '../text/keywords.ts';
import { fingerprint } from '../util/fingerprint.ts';

export interface ThemeRules {
  /** The topic's name and what it is searched by. They are in every post, and so are no themes. */
  subjects: string[];
  /** The topic's own themes: each name as it was written, by its key. */
  own: ReadonlyMap<string, string>;
  /** The keys of the own themes that a text has. */
  matchOwn(text: string): string[];
  /** Changes whenever the rollups must be counted again. */
  version: string;
}

export interface ThemeSettings {
  searchTerms?: readonly string[];
  themes?: Record<string, readonly string[]>;
}

/** Raise it to have every rollup counted again. */
const TALLY_FORMAT = 1;

export const toThemeKey = (name: string): string => name.trim().toLowerCase().replace(/\s+/g, ' ');

export function createThemeRules(
  topic: string,
  { searchTerms = [], themes = {} }: ThemeSettings = {},
): ThemeRules {
  const definitions = Object.entries(themes)
    .map(([name, words]) => [toThemeKey(name), words.toSorted()] as const)
    .sort(([a], [b]) => (a < b ? -1 : 1));
  return {
    subjects: [topic, ...searchTerms],
    own: new Map(Object.keys(themes).map((name) => [toThemeKey(name), name])),
    matchOwn: definitions.length > 0 ? createKeywordIndex(definitions) : () => [],
    version: fingerprint(TALLY_FORMAT, JSON.stringify(definitions)).slice(0, 8),
  };
}

/** A topic that was imported has no settings. */
export const findThemeRules = (
  { themeRules }: { themeRules?: ReadonlyMap<string, ThemeRules> },
  topic: string,
): ThemeRules => themeRules?.get(topic) ?? createThemeRules(topic);

const toWords = (name: string): string[] =>
  (fold(name).match(/[\p{L}\p{M}\p{N}]+/gu) ?? []).map((word) => word.replace(/s$/, ''));

/** Gives whether a phrase holds one of these names, or is a part of one. */
export function createSubjectTest(subjects: readonly string[]): (phrase: string) => boolean {
  const names = subjects.map(toWords).filter((words) => words.length > 0);
  return (phrase) => {
    const words = toWords(phrase);
    return names.some(
      (name) =>
        name.every((word) => words.includes(word)) ||
        words.every((word) => name.includes(word)) ||
        words.includes(name.join('')),
    );
  };
}
