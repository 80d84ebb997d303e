import { createRequire } from 'node:module';

const require = createRequire(import.meta.url);
const Sentiment: new () => { analyze(text: string): { score: number } } = require('sentiment');
const vader: {
  SentimentIntensityAnalyzer: { polarity_scores(text: string): { compound: number } };
} = require('vader-sentiment');
const wink: (text: string) => { score: number } = require('wink-sentiment');

const afinn = new Sentiment();

function label(score: number, least = Number.MIN_VALUE): number {
  if (score >= least) return 2;
  return score <= -least ? 0 : 1;
}

/** Each gives a place in `LABELS`: by the sign of its score, or for VADER by its authors' threshold. */
export const BASELINES = {
  sentiment: (text: string): number => label(afinn.analyze(text).score),
  'vader-sentiment': (text: string): number =>
    label(vader.SentimentIntensityAnalyzer.polarity_scores(text).compound, 0.05),
  'wink-sentiment': (text: string): number => label(wink(text).score),
};
