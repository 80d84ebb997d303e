import { setImmediate } from 'node:timers/promises';
import { normalizeLanguage } from '../../domain/language.ts';
import type { Outcome, Scored, Scorer, Text, Unscored } from '../../domain/ports/scorer.ts';
import { once } from '../../util/once.ts';
import { EMPTY, UNKNOWN_LANGUAGE, unscored } from '../unscored.ts';
import { detect } from './detection.ts';
import { isSupported, type Language } from './languages.ts';
import { LABELS, type Label, likeliest, Model } from './model.ts';
import { type Token, tokenize } from './tokenizer.ts';
import { readWeights } from './weights.ts';

/** Some milliseconds of work, after which timers and sockets get a turn. */
const CHARACTERS_A_TURN = 5000;
const DEVANAGARI = /^\p{Script=Devanagari}/u;

const languageNames = new Intl.DisplayNames('en', { type: 'language' });

interface Loaded {
  model: Model;
  version: string;
}

const loaded = once(async (): Promise<Loaded> => {
  const { weights, version } = await readWeights();
  return { model: new Model(weights), version };
});

/** Free and offline: a small trained model, which docs/model.md describes. */
export function embeddedScorer(): Scorer {
  return {
    name: 'embedded',
    account: 'embedded',
    async score(texts) {
      const outcomes: Outcome[] = [];
      let work = 0;
      let parts: Loaded | undefined;
      for (const text of texts) {
        parts ??= await loaded();
        outcomes.push(await scoreOne(text, parts));
        work += text.text.length + 20;
        if (work > CHARACTERS_A_TURN) work = await setImmediate(0);
      }
      return { outcomes, billed: 0 };
    },
  };
}

async function scoreOne({ text: whole, language: tag }: Text, parts: Loaded): Promise<Outcome> {
  const text = whole.trim();
  const given = normalizeLanguage(tag);
  if (!text) return { ...EMPTY, language: given };

  const tokens = tokenize(text);
  if (!given && isEmojiOnly(tokens)) return judge(tokens, undefined, parts);
  const language = given ?? (await detect(text, tokens, parts.model.vocabulary));
  if (!language) return UNKNOWN_LANGUAGE;
  if (!isSupported(language)) return unread(languageNames.of(language) ?? language, language);
  if (language === 'hi' && isDevanagari(tokens))
    return unread('Hindi in Devanagari script', language);
  return judge(tokens, language, parts);
}

function judge(
  tokens: readonly Token[],
  language: Language | undefined,
  { model, version }: Loaded,
): Scored {
  const probabilities = model.predict(tokens, language ?? 'en');
  return {
    status: 'scored',
    language,
    sentiment: LABELS[likeliest(probabilities)] as Label,
    positive: rounded(probabilities[2]),
    neutral: rounded(probabilities[1]),
    negative: rounded(probabilities[0]),
    aspects: [],
    scorer: 'embedded',
    modelVersion: version,
  };
}

const rounded = (confidence: number): number => Math.round(confidence * 1e4) / 1e4;

const unread = (name: string, language: string): Unscored => ({
  ...unscored('never', `The embedded scorer does not read ${name}.`),
  language,
});

const isEmojiOnly = (tokens: readonly Token[]): boolean =>
  tokens.every(({ kind }) => kind !== 'word') && tokens.some(({ kind }) => kind === 'emoji');

function isDevanagari(tokens: readonly Token[]): boolean {
  const words = tokens.filter(({ kind }) => kind === 'word');
  return words.filter(({ text }) => DEVANAGARI.test(text)).length > words.length / 4;
}
