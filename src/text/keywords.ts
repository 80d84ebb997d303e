// The one matcher for keywords: whole words and phrases, whatever their case and accents.
import { fold } from './fold.ts';
import { HANDLE } from './tokens.ts';

/** Their words have no spaces between them or, in Korean, take endings. So a keyword may stand anywhere in them. */
const UNSPACED = String.raw`[\p{scx=Han}\p{scx=Hiragana}\p{scx=Katakana}\p{sc=Hangul}\p{sc=Thai}\p{sc=Lao}\p{sc=Khmer}\p{sc=Myanmar}\p{sc=Tibetan}]`;
const WORD_CHARACTER = String.raw`(?!${UNSPACED})[\p{L}\p{M}\p{N}_]`;

const HAS_NO_EDGE = new RegExp(String.raw`${UNSPACED}|\p{So}|\p{Emoji_Modifier}`, 'u');
const ENDS_IN_WORD = new RegExp(`${WORD_CHARACTER}$`, 'u');
const STARTS_WITH_WORD = new RegExp(`^${WORD_CHARACTER}`, 'u');

/** `@zed.example`, and a Bluesky handle that is written without its `@`. */
const HANDLES = new RegExp(String.raw`${HANDLE}|(?<![\w-])[\w-]+\.bsky\.social`, 'gu');

const SIEVE_SIZE = 8192;

interface Keyword<Owner> {
  owner: Owner;
  /** It names a handle itself, and so is looked for among them. */
  isHandle: boolean;
  isIn(folded: string): boolean;
}

/** Gives the owners, such as topics, that have a keyword in a text. It takes about as long for a hundred owners as for one. */
export function createKeywordIndex<Owner>(
  keywordsByOwner: Iterable<readonly [Owner, readonly string[]]>,
): (text: string) => Owner[] {
  // Each keyword is filed under one of its tokens, so that most texts are tested for none.
  const byToken = new Map<number, Keyword<Owner>[]>();
  for (const [owner, keywords] of keywordsByOwner) {
    for (const keyword of keywords.map(normalizeKeyword)) {
      const token = hashRarestToken(keyword);
      const isHandle = keyword.search(HANDLES) >= 0;
      const entry = { owner, isHandle, isIn: compile(keyword) };
      if (token !== undefined) byToken.set(token, [...(byToken.get(token) ?? []), entry]);
    }
  }

  // Far quicker to ask than the map, and it rules out nearly every token.
  const mayBeFiled = new Uint8Array(SIEVE_SIZE);
  for (const token of byToken.keys()) mayBeFiled[token % SIEVE_SIZE] = 1;

  return (text) => {
    const folded = fold(text);
    let candidates: Set<Keyword<Owner>> | undefined;
    forEachToken(folded, (token) => {
      const filed = mayBeFiled[token % SIEVE_SIZE] && byToken.get(token);
      if (!filed) return;
      candidates ??= new Set();
      for (const keyword of filed) candidates.add(keyword);
    });
    if (!candidates) return [];

    const withoutHandles = folded.replace(HANDLES, '@');
    const found = [...candidates].filter(({ isHandle, isIn }) =>
      isIn(isHandle ? folded : withoutHandles),
    );
    return [...new Set(found.map(({ owner }) => owner))];
  };
}

/** Gives whether a text has any of the keywords. */
export function createMatcher(keywords: readonly string[]): (text: string) => boolean {
  const findOwners = createKeywordIndex([[true, keywords]]);
  return (text) => findOwners(text).length > 0;
}

/** Whether a keyword has anything in it to look for. */
export const isSearchable = (keyword: string): boolean => /[\p{L}\p{N}\p{So}]/u.test(fold(keyword));

const normalizeKeyword = (keyword: string): string =>
  fold(keyword)
    .trim()
    .replace(/(^|\s)#+/g, '$1');

function compile(keyword: string): (folded: string) => boolean {
  const words = keyword.split(/\s+/).map((word) => word.replace(/[\\^$.*+?()[\]{}|/]/g, '\\$&'));
  const pattern = new RegExp(words.join(String.raw`\s+#?`), 'g');
  const characters = [...keyword];
  const isOpenBefore = HAS_NO_EDGE.test(characters[0] ?? '');
  const isOpenAfter = HAS_NO_EDGE.test(characters.at(-1) ?? '');
  const endsInWord = ENDS_IN_WORD.test(keyword);
  // `C#` is another name than C, while `zed#12` is an issue of Zed.
  const otherName = /(^|\s)[a-z]$/.test(keyword) ? /^(\+\+|#)/ : /^\+\+/;

  function endsHere(rest: string): boolean {
    if (isOpenAfter) return true;
    // `C++17` is about C++.
    if (!endsInWord) return /^\d/.test(rest) || !STARTS_WITH_WORD.test(rest);
    return !STARTS_WITH_WORD.test(rest) && !otherName.test(rest);
  }

  return (folded) => {
    pattern.lastIndex = 0;
    for (let match = pattern.exec(folded); match; match = pattern.exec(folded)) {
      const before = folded.slice(Math.max(0, match.index - 2), match.index);
      const after = folded.slice(pattern.lastIndex, pattern.lastIndex + 3);
      if ((isOpenBefore || !ENDS_IN_WORD.test(before)) && endsHere(after)) return true;
      pattern.lastIndex = match.index + 1;
    }
    return false;
  };
}

/** A token is a run of ASCII letters, or else any one other character but ASCII's spaces and signs. Each is given as a hash. */
function forEachToken(folded: string, visit: (token: number, length: number) => void): void {
  let hash = 0;
  let length = 0;
  for (let index = 0; index <= folded.length; index++) {
    const code = index < folded.length ? folded.charCodeAt(index) : 0;
    const isLetter = code >= 0x61 && code <= 0x7a;
    if (isLetter) {
      hash = (hash * 31 + code) & 0xffffff;
      length++;
      continue;
    }
    if (length > 0) visit(hash, length);
    hash = 0;
    length = 0;
    const isDigit = code >= 0x30 && code <= 0x39;
    if (isDigit || code > 0x7f) visit(code, 1);
  }
}

/** The longest, as long words are rare. */
function hashRarestToken(keyword: string): number | undefined {
  let best: { token: number; length: number } | undefined;
  forEachToken(keyword, (token, length) => {
    if (length >= (best?.length ?? 0)) best = { token, length };
  });
  return best?.token;
}
