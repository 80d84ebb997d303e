/** In the order of the weights' columns. Hindi is read in Latin script only. */
export const LANGUAGES = ['en', 'ar', 'de', 'es', 'fr', 'hi', 'it', 'pt'] as const;
export type Language = (typeof LANGUAGES)[number];

export const isSupported = (code: string): code is Language =>
  (LANGUAGES as readonly string[]).includes(code);

const set = (words: string): ReadonlySet<string> => new Set(words.split(' '));

const ENGLISH_NEGATIONS =
  'not no never nothing nobody none neither nor without hardly barely cannot cant dont doesnt didnt isnt arent ' +
  'wasnt werent wont wouldnt couldnt shouldnt hasnt havent hadnt aint zero';

/** Spelled as the tokenizer spells them: in lower case, with no apostrophes or accents. */
export const NEGATIONS: Record<Language, ReadonlySet<string>> = {
  en: set(ENGLISH_NEGATIONS),
  ar: set('لا لم لن ليس مش مو غير بدون'),
  de: set('nicht kein keine keinen keiner keinem nie niemals nichts ohne'),
  es: set('no ni nunca jamas nada sin tampoco'),
  fr: set('ne pas jamais rien aucun aucune sans ni'),
  hi: set(`nahi nahin nhi mat ${ENGLISH_NEGATIONS}`),
  it: set('non mai niente nulla senza nessun nessuno'),
  pt: set('nao nunca nem nada sem jamais'),
};

/** What follows one of these usually outweighs what came before. */
export const CONTRASTS: Record<Language, ReadonlySet<string>> = {
  en: set('but however'),
  ar: set('لكن ولكن'),
  de: set('aber jedoch'),
  es: set('pero'),
  fr: set('mais'),
  hi: set('lekin magar but'),
  it: set('ma pero'),
  pt: set('mas porem'),
};
