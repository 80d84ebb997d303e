import { normalizeLanguage } from '../../domain/language.ts';
import type { Outcome, Scored, Text } from '../../domain/ports/scorer.ts';
import { unscored } from '../unscored.ts';
import type { Label } from './replies.ts';

const FILTERED = "The language model's content filter blocked it.";

/** `relevant` is kept only if the model was told what the topic is. */
export function toScored(label: Label, modelVersion: string, knowsTopic: boolean): Scored {
  const { sentiment, relevant, aspects } = label;
  return {
    status: 'scored',
    sentiment,
    positive: sentiment === 'positive' ? 1 : 0,
    neutral: sentiment === 'neutral' ? 1 : 0,
    negative: sentiment === 'negative' ? 1 : 0,
    aspects: knowsTopic && !relevant ? [] : aspects,
    ...(knowsTopic && { relevant }),
    scorer: 'llm',
    modelVersion,
  };
}

/** Its outcome is final either way, so nothing sends the text to the model again. */
export async function scoreFiltered(text: Text): Promise<Outcome> {
  const { embeddedScorer } = await import('../embedded/scorer.ts');
  const [outcome] = (await embeddedScorer().score([text])).outcomes;
  if (outcome?.status === 'scored') return outcome;
  return unscored('never', `${FILTERED} ${outcome?.reason}`);
}

export function addLanguage(outcome: Outcome, text: Text): Outcome {
  const language = outcome.language ?? normalizeLanguage(text.language);
  return language ? { ...outcome, language } : outcome;
}
