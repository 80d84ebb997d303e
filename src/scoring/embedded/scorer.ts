import { languageCode } from '../../pipeline/language.ts';
import type { Outcome, Scored, Scorer, Sentiment, Text } from '../../pipeline/scorer.ts';
import { EMPTY, UNKNOWN_LANGUAGE, unscored } from '../unscored.ts';

const NOT_ENGLISH = unscored('never', 'The embedded scorer reads English only.');

/** What speaks for `neutral` in any text, in the lexicon's points: one mild word outweighs it. */
const NEUTRAL_WEIGHT = 0.75;

/** The tokenizer slows sharply on long runs of letters. */
const MOST_CHARACTERS = 5120;

/** Free and offline: adds up the words and emoji that a lexicon knows. */
export function embeddedScorer(): Scorer {
  return {
    name: 'embedded',
    account: 'embedded',
    async score(texts) {
      const outcomes: Outcome[] = [];
      for (const text of texts) outcomes.push(await scoreOne(text));
      return { outcomes, billed: 0 };
    },
  };
}

// Each takes a good part of a second to load, and many commands need neither.
const detector = once(() => import('eld/extrasmall'));
const lexicon = once(() => import('wink-sentiment'));

async function scoreOne({ text: whole, language: given }: Text): Promise<Outcome> {
  const text = whole.trim().slice(0, MOST_CHARACTERS).toWellFormed();
  if (!text) return { ...EMPTY, language: languageCode(given) };

  const language = languageCode(given) ?? languageCode((await detector()).eld.detect(text).language);
  if (!language) return UNKNOWN_LANGUAGE;
  if (language !== 'en') return { ...NOT_ENGLISH, language };

  const { tokenizedPhrase: tokens = [] } = (await lexicon()).default(text);
  return { ...weigh(tokens.map((token) => token.score ?? 0)), language };
}

function weigh(points: number[]): Scored {
  // A word like "constructor" finds a function in the lexicon's prototype, which these comparisons drop.
  const good = points.filter((point) => point > 0).reduce((sum, point) => sum + point, 0);
  const bad = points.filter((point) => point < 0).reduce((sum, point) => sum - point, 0);
  const total = good + bad + NEUTRAL_WEIGHT;
  return {
    status: 'scored',
    sentiment: label(good, bad),
    positive: good / total,
    neutral: NEUTRAL_WEIGHT / total,
    negative: bad / total,
    aspects: [],
    scorer: 'embedded',
    modelVersion: 'wink-sentiment-5',
  };
}

function label(good: number, bad: number): Sentiment {
  if (Math.max(good, bad) < NEUTRAL_WEIGHT) return 'neutral';
  if (good > 1.5 * bad) return 'positive';
  return bad > 1.5 * good ? 'negative' : 'mixed';
}

function once<T>(load: () => Promise<T>): () => Promise<T> {
  let loading: Promise<T> | undefined;
  return () => {
    loading ??= load();
    return loading;
  };
}
