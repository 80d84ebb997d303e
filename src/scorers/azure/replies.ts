import { z } from 'zod';
import { normalizeLanguage } from '../../domain/language.ts';
import { type Aspect, type Scored, SENTIMENTS, type Unscored } from '../../domain/ports/scorer.ts';
import { tryParseJson } from '../../util/json.ts';
import { UNKNOWN_LANGUAGE, unscored } from '../unscored.ts';

// Replies are read here, a document at a time, because the SDK's own reading throws away all ten over one odd
// document, after they have been paid for.

export interface Detected {
  status: 'detected';
  language: string;
}

/** What a reply says of its documents, by id. */
export interface Reply<T> {
  answers: Map<string, T | Unscored>;
  /** Failed alone, and so were not billed. */
  errors: Map<string, Unscored>;
}

const envelope = z.object({
  documents: z.array(z.unknown()),
  errors: z.array(z.unknown()).catch([]),
  modelVersion: z.string().catch('unknown'),
});

const identified = z.object({ id: z.string() });

const failed = identified.extend({
  error: z.object({ code: z.string(), innererror: z.object({ code: z.string() }).nullish() }),
});

const detected = z.object({ detectedLanguage: z.object({ iso6391Name: z.string() }) });

const sentence = z.object({
  targets: z
    .array(
      z.object({
        text: z.string(),
        sentiment: z.enum(SENTIMENTS),
        relations: z.array(z.object({ ref: z.string() })),
      }),
    )
    .default([]),
  assessments: z.array(z.object({ text: z.string(), isNegated: z.boolean() })).default([]),
});

const scored = z.object({
  sentiment: z.enum(SENTIMENTS),
  confidenceScores: z.object({ positive: z.number(), neutral: z.number(), negative: z.number() }),
  // Odd opinions are no reason to give up a good score.
  sentences: z.array(sentence).catch([]),
});

const UNREADABLE = unscored('limited', 'Text Analytics gave an unreadable answer for this text.');

export const UNSUPPORTED_LANGUAGE = unscored(
  'never',
  'Text Analytics has no sentiment for this language.',
);

export function parseLanguages(body: string): Reply<Detected> | undefined {
  return parseReply<Detected>(body, (document) => {
    const { data } = detected.safeParse(document);
    if (!data) return UNREADABLE;
    const language = normalizeLanguage(data.detectedLanguage.iso6391Name);
    return language ? { status: 'detected', language } : UNKNOWN_LANGUAGE;
  });
}

export function parseSentiments(body: string): Reply<Scored> | undefined {
  return parseReply<Scored>(body, (document, modelVersion) => {
    const { data } = scored.safeParse(document);
    if (!data) return UNREADABLE;
    const { sentiment, confidenceScores, sentences } = data;
    const aspects = collectAspects(sentences);
    return {
      status: 'scored',
      sentiment,
      ...confidenceScores,
      aspects,
      scorer: 'azure',
      modelVersion,
    };
  });
}

/** Nothing, if the body is no reply at all. */
function parseReply<T>(
  body: string,
  answer: (document: unknown, modelVersion: string) => T | Unscored,
): Reply<T> | undefined {
  const { data } = envelope.safeParse(tryParseJson(body));
  if (!data) return undefined;

  const reply: Reply<T> = { answers: new Map(), errors: new Map() };
  for (const document of data.documents) {
    const id = identified.safeParse(document).data?.id;
    if (id !== undefined) reply.answers.set(id, answer(document, data.modelVersion));
  }
  for (const entry of data.errors) {
    const { id, error } = failed.safeParse(entry).data ?? {};
    if (id !== undefined && error)
      reply.errors.set(id, toUnscored(error.code, error.innererror?.code));
  }
  return reply;
}

function toUnscored(code: string, innerCode = code): Unscored {
  if (innerCode === 'UnsupportedLanguageCode') return UNSUPPORTED_LANGUAGE;
  return code.startsWith('Invalid')
    ? unscored('never', `Text Analytics refused this text (${innerCode}).`)
    : unscored('limited', `Text Analytics failed on this text (${innerCode}).`);
}

/** One aspect for each target, however often and in whichever letter case the text names it. */
function collectAspects(sentences: z.infer<typeof sentence>[]): Aspect[] {
  const findOpinion = ({ ref }: { ref: string }): string[] => {
    const [, inSentence, index] = /\/sentences\/(\d+)\/assessments\/(\d+)$/.exec(ref) ?? [];
    const assessment = sentences[Number(inSentence)]?.assessments[Number(index)];
    if (!assessment) return [];
    const opinion = assessment.text.toLowerCase();
    return [assessment.isNegated ? `not ${opinion}` : opinion];
  };

  const aspects = new Map<string, Aspect>();
  for (const { text, sentiment, relations } of sentences.flatMap(({ targets }) => targets)) {
    const target = text.toLowerCase();
    const earlier = aspects.get(target);
    const opinions = new Set(earlier?.opinions);
    for (const opinion of relations.flatMap(findOpinion)) opinions.add(opinion);
    aspects.set(target, {
      target,
      sentiment: earlier && earlier.sentiment !== sentiment ? 'mixed' : sentiment,
      opinions: [...opinions],
    });
  }
  return [...aspects.values()];
}
