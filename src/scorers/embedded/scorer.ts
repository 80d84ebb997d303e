import { setImmediate } from 'node:timers/promises';
import { normalizeLanguage } from '../../domain/language.ts';
import type { Outcome, Scored, Scorer, Text, Unscored } from '../../domain/ports/scorer.ts';
import { once } from '../../util/once.ts';
import { EMPTY, UNKNOWN_LANGUAGE, unscored } from '../unscored.ts';
import { detectLanguage } from './detection.ts';
import { isSupported, type Language } from './languages.ts';
import { LABELS, type Label, likeliest, Model } from './model.ts';
import { type Token, tokenize } from './tokenizer.ts';
import { readWeights } from './weights.ts';

/** Some milliseconds of work, after which timers and sockets get a turn. */
const CHARACTERS_PER_TURN = 5000;
const DEVANAGARI = /^\p{Script=Devanagari}/u;

const languageNames = new Intl.DisplayNames('en', { type: 'language' });

interface LoadedModel {
  model: Model;
  version: string;
}

const loadModel = once(async (): Promise<LoadedModel> => {
  const { weights, version } = await readWeights();
  return { model: new Model(weights), version };
});

/** Free and offline: a small trained model, which docs/scorers.md describes. */
export function embeddedScorer(): Scorer {
  return {
    name: 'embedded',
    account: 'embedded',
    async score(texts) {
      const outcomes: Outcome[] = [];
      let work = 0;
      let loaded: LoadedModel | undefined;
      for (const text of texts) {
        loaded ??= await loadModel();
        outcomes.push(await scoreOne(text, loaded));
        work += text.text.length + 20;
        if (work > CHARACTERS_PER_TURN) {
          await setImmediate();
          work = 0;
        }
      }
      return { outcomes, billed: 0 };
    },
  };
}

async function scoreOne(
  { text: whole, language: tag }: Text,
  loaded: LoadedModel,
): Promise<Outcome> {
  const text = whole.trim();
  const given = normalizeLanguage(tag);
  if (!text) return { ...EMPTY, language: given };

  const tokens = tokenize(text);
  if (!given && isEmojiOnly(tokens)) return classify(tokens, undefined, loaded);
  const language = given ?? (await detectLanguage(text, tokens, loaded.model.vocabulary));
  if (!language) return UNKNOWN_LANGUAGE;
  if (!isSupported(language)) return unsupported(languageNames.of(language) ?? language, language);
  if (language === 'hi' && isDevanagari(tokens))
    return unsupported('Hindi in Devanagari script', language);
  return classify(tokens, language, loaded);
}

function classify(
  tokens: readonly Token[],
  language: Language | undefined,
  { model, version }: LoadedModel,
): Scored {
  const probabilities = model.predict(tokens, language ?? 'en');
  const [negative, neutral, positive] = probabilities;
  return {
    status: 'scored',
    language,
    sentiment: LABELS[likeliest(probabilities)] as Label,
    positive: roundConfidence(positive),
    neutral: roundConfidence(neutral),
    negative: roundConfidence(negative),
    aspects: [],
    scorer: 'embedded',
    modelVersion: version,
  };
}

const roundConfidence = (confidence: number): number => Math.round(confidence * 1e4) / 1e4;

const unsupported = (name: string, language: string): Unscored => ({
  ...unscored('never', `The embedded scorer does not read ${name}.`),
  language,
});

const isEmojiOnly = (tokens: readonly Token[]): boolean =>
  tokens.every(({ kind }) => kind !== 'word') && tokens.some(({ kind }) => kind === 'emoji');

function isDevanagari(tokens: readonly Token[]): boolean {
  const words = tokens.filter(({ kind }) => kind === 'word');
  return words.filter(({ text }) => DEVANAGARI.test(text)).length > words.length / 4;
}
