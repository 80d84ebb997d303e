// A toy in place of the service's models: a few words decide everything, so a test can foresee each answer.

const GOOD = new Set(['good', 'great', 'love', 'fast', 'excellent', 'thanks', 'bueno', 'gut']);
const BAD = new Set(['bad', 'terrible', 'hate', 'slow', 'broken', 'awful', 'malo', 'schlecht']);
const TARGETS = new Set(['support', 'portal', 'service', 'price', 'docs', 'flight']);

const LANGUAGES: [sign: RegExp, code: string, name: string][] = [
  [/[\p{sc=Hiragana}\p{sc=Katakana}]/u, 'ja', 'Japanese'],
  [/\p{sc=Han}/u, 'zh_chs', 'Chinese_Simplified'],
  [/\p{sc=Hebrew}/u, 'he', 'Hebrew'],
  [/[þð]/i, 'is', 'Icelandic'],
  [/\b(hola|muy|bueno|malo)\b/i, 'es', 'Spanish'],
  [/\b(ist|sehr|schlecht)\b/i, 'de', 'German'],
  [/[a-z]/i, 'en', 'English'],
];

const CONFIDENCES = {
  positive: { positive: 0.9, neutral: 0.08, negative: 0.02 },
  neutral: { positive: 0.05, neutral: 0.9, negative: 0.05 },
  negative: { positive: 0.02, neutral: 0.08, negative: 0.9 },
  mixed: { positive: 0.46, neutral: 0.08, negative: 0.46 },
};

export function detectLanguage(text: string) {
  const [sign, iso6391Name = '(Unknown)', name = '(Unknown)'] =
    LANGUAGES.find(([sign]) => sign.test(text)) ?? [];
  return { detectedLanguage: { name, iso6391Name, confidenceScore: sign ? 1 : 0 } };
}

/** `place` is the document's index in the reply, which opinions point through. */
export function analyzeSentiment(text: string, place = 0, opinionMining = false) {
  const sentences = [...text.matchAll(/[^.!?]+[.!?]*/g)].map(
    ({ 0: sentence, index: offset }, index) => {
      const { sentiment, ...opinions } = readSentence(
        sentence,
        offset,
        `#/documents/${place}/sentences/${index}`,
      );
      const confidenceScores = CONFIDENCES[sentiment];
      return {
        sentiment,
        confidenceScores,
        offset,
        length: sentence.length,
        text: sentence,
        ...(opinionMining && opinions),
      };
    },
  );
  const [polarity = 'neutral', other] = new Set(
    sentences.map((s) => s.sentiment).filter((s) => s !== 'neutral'),
  );
  const sentiment = other ? 'mixed' : polarity;
  return { sentiment, confidenceScores: CONFIDENCES[sentiment], sentences };
}

/** The first opinion sets the sentence's tone, and every opinion is about every target. */
function readSentence(sentence: string, start: number, pointer: string) {
  const words = [...sentence.matchAll(/\p{L}+/gu)].map(({ 0: text, index }) => ({
    text,
    offset: start + index,
    length: text.length,
  }));
  const assessments = words.flatMap((word, index) => {
    const lower = word.text.toLowerCase();
    if (!GOOD.has(lower) && !BAD.has(lower)) return [];
    const isNegated = words[index - 1]?.text.toLowerCase() === 'not';
    return [{ ...word, ...tone(GOOD.has(lower) !== isNegated), isNegated }];
  });
  const sentiment: 'positive' | 'neutral' | 'negative' = assessments[0]?.sentiment ?? 'neutral';
  const relations = assessments.map((_, i) => ({
    relationType: 'assessment',
    ref: `${pointer}/assessments/${i}`,
  }));
  const targets = words
    .filter((word) => relations.length > 0 && TARGETS.has(word.text.toLowerCase()))
    .map((word) => ({ ...word, ...tone(sentiment === 'positive'), relations }));
  return { sentiment, targets, assessments };
}

const tone = (good: boolean) => ({
  sentiment: good ? ('positive' as const) : ('negative' as const),
  confidenceScores: { positive: good ? 1 : 0, negative: good ? 0 : 1 },
});
