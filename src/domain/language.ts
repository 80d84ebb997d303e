/** ISO 639 has names for these, but they say only that there is no one language. */
const NO_LANGUAGE = new Set(['und', 'zxx', 'mul', 'mis', 'art']);

/** What `Intl` does not map by itself. The first two are the spellings of Azure's detection. */
const ALIASES = new Map([
  ['zh-chs', 'zh-hans'],
  ['zh-cht', 'zh-hant'],
  ['nb', 'no'],
  ['nn', 'no'],
]);

const names = new Intl.DisplayNames('en', { type: 'language', fallback: 'none' });

// `Intl` is slow, and a stream of posts repeats a handful of tags.
const seen = new Map<string, string | undefined>();
const MAX_SEEN = 500;

/** The ordinary code for a tag (`en-GB` is `en`, `iw` is `he`, `zh-TW` is `zh-hant`), unless it names no language. */
export function normalizeLanguage(tag: string | undefined): string | undefined {
  if (!tag) return undefined;
  if (!seen.has(tag)) {
    if (seen.size >= MAX_SEEN) seen.clear();
    seen.set(tag, lookUp(tag.trim().toLowerCase().replaceAll('_', '-')));
  }
  return seen.get(tag);
}

function lookUp(tag: string): string | undefined {
  const locale = parse(ALIASES.get(tag) ?? tag);
  const code = locale?.language;
  // X's own codes (`qme`, `qht`) are in the range for private use, and so have no name.
  if (!code || NO_LANGUAGE.has(code) || !names.of(code)) return undefined;
  if (code === 'zh') return locale.maximize().script === 'Hant' ? 'zh-hant' : 'zh-hans';
  return ALIASES.get(code) ?? code;
}

function parse(tag: string): Intl.Locale | undefined {
  try {
    return new Intl.Locale(tag);
  } catch {
    return undefined;
  }
}
