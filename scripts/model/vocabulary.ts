import { EMOJI_WORDS } from '../../src/scorers/embedded/emoji.ts';
import { LANGUAGES, type Language, NEGATIONS } from '../../src/scorers/embedded/languages.ts';
import { NAME } from '../../src/scorers/embedded/terms.ts';
import { tokenize } from '../../src/scorers/embedded/tokenizer.ts';
import { LISTED_ONLY, Vocabulary } from '../../src/scorers/embedded/vocabulary.ts';
import type { Post } from './data.ts';
import { BRANDS, isOrdinary, type Usage } from './names.ts';
import type { Sources } from './sources.ts';

/** Among this many of GloVe's commonest words, those that are not ordinary English are taken for names. */
const COMMON_IN_GLOVE = 30_000;

/** Decides, for each language, which words are ordinary, and which English words are names. */
export function buildVocabulary(posts: readonly Post[], sources: Sources): Vocabulary {
  const { glove, lexicons } = sources;
  const usages = LANGUAGES.map((language) =>
    countUsage(posts.filter((post) => post.language === language)),
  );
  const english = usages[0] as Map<string, Usage>;
  const candidates = new Set([...english.keys(), ...glove.keys(), ...lexicons.en.keys()]);
  const englishWords = new Set(
    [...candidates].filter((word) => isOrdinary(word, english.get(word), sources)),
  );
  const capitalised = [...english].filter(([, { capital }]) => capital > 2).map(([word]) => word);
  const names = new Set(
    [...BRANDS, ...capitalised, ...[...glove.keys()].slice(0, COMMON_IN_GLOVE)].filter(
      (word) => !englishWords.has(word),
    ),
  );

  const ordinary = LANGUAGES.map((language, column) => {
    const usage = usages[column] as Map<string, Usage>;
    const words =
      language === 'en'
        ? [...englishWords]
        : foreignWords(language, usage, lexicons[language], names);
    const total = [...usage.values()].reduce((sum, { count }) => sum + count, 0);
    return new Map(words.map((word) => [word, commonness(usage.get(word)?.count ?? 0, total)]));
  });

  const words = [
    ...new Set([...ordinary.flatMap((words) => [...words.keys()].sort()), ...[...names].sort()]),
  ];
  const valence = (word: string, language: Language): number =>
    lexicons[language === 'hi' ? 'en' : language].get(word) ?? 0;
  return new Vocabulary({
    words,
    commonness: Int8Array.from(
      words.flatMap((word) => ordinary.map((column) => column.get(word) ?? 0)),
    ),
    valence: Int8Array.from(
      words.flatMap((word) =>
        LANGUAGES.map((language, at) => (ordinary[at]?.has(word) ? valence(word, language) : 0)),
      ),
    ),
    names: Int8Array.from(words, (word) => Number(names.has(word))),
  });
}

function foreignWords(
  language: Language,
  usages: ReadonlyMap<string, Usage>,
  lexicon: ReadonlyMap<string, number>,
  names: ReadonlySet<string>,
): string[] {
  const used = [...usages].filter(([word, { count, lower, capital }]) => {
    if (!/^\p{L}/u.test(word)) return false;
    // German capitalises its nouns, and the Hindi posts capitalise nothing.
    if (language === 'de') return !names.has(word) || lower > capital + 1;
    if (language === 'hi')
      return !names.has(word) || word.length < 4 || (word.length < 6 && count > 5);
    return lower > capital + (names.has(word) ? 1 : 0);
  });
  return [...used.map(([word]) => word), ...lexicon.keys(), ...NEGATIONS[language]].filter(
    (word) => !BRANDS.has(word),
  );
}

/** Eight times the natural logarithm of uses per million words. */
const commonness = (count: number, total: number): number =>
  count ? Math.max(LISTED_ONLY + 1, Math.round(8 * Math.log((1e6 * count) / total))) : LISTED_ONLY;

function countUsage(posts: readonly Post[]): Map<string, Usage> {
  const usages = new Map<string, Usage>();
  for (const post of posts) {
    const tokens = tokenize(post.text);
    const words = tokens.filter(({ kind }) => kind === 'word');
    const headline = words.filter(({ shape }) => shape === 'lower').length < words.length / 2;
    for (const [at, { kind, text, shape }] of tokens.entries()) {
      if (kind === 'hashtag' || EMOJI_WORDS.has(text)) continue;
      const word = kind === 'mention' ? NAME : text;
      const usage = usages.get(word) ?? { count: 0, lower: 0, capital: 0 };
      usages.set(word, usage);
      usage.count++;
      if (shape === 'lower') usage.lower++;
      else if (!headline && tokens[at - 1]?.kind === 'word')
        usage.capital += shape === 'upper' ? 0.5 : 1;
    }
  }
  return usages;
}
