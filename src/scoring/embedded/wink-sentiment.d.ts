declare module 'wink-sentiment' {
  /** Each token that the lexicon knows has a score, from -5 to 5. */
  export default function sentiment(text: string): { tokenizedPhrase?: { score?: number }[] };
}
