import type { TokenCredential } from '@azure/identity';
import pLimit from 'p-limit';
import { normalizeLanguage } from '../../domain/language.ts';
import type { Outcome, Scorer, Scoring, Text, Unscored } from '../../domain/ports/scorer.ts';
import { fingerprint } from '../../util/fingerprint.ts';
import { createThrottle } from '../../util/throttle.ts';
import { type Clock, SECOND } from '../../util/time.ts';
import { EMPTY, unscored } from '../unscored.ts';
import { type Call, startCall } from './call.ts';
import { checkLanguage } from './check.ts';
import { type Client, createClient } from './client.ts';
import {
  countRecords,
  DETECTION_LIMITS,
  hasSentiment,
  SENTIMENT_LIMITS,
  splitIntoBatches,
  truncate,
} from './documents.ts';
import type { LanguageSettings } from './index.ts';
import { UNSUPPORTED_LANGUAGE } from './replies.ts';

export interface AzureScorerDeps {
  /** Used when the settings hold no key. */
  credential: TokenCredential;
  clock: Clock;
  /** The deadline of each request. */
  timeoutMs?: number;
  /** The longest pause to sit out for a rate limit. The default outlasts a limit by the minute. */
  maxWaitMs?: number;
  /** A certificate to trust in place of the system's, in PEM. */
  ca?: string;
}

const REQUESTS_IN_FLIGHT = 32;

/** A text on its way to an outcome. */
interface PendingText {
  id: string;
  text: string;
  language?: string;
  outcome?: Outcome;
}

export function azureScorer(settings: LanguageSettings, deps: AzureScorerDeps): Scorer {
  const { clock, timeoutMs = 20 * SECOND, maxWaitMs = 65 * SECOND } = deps;
  const client = createClient(settings, { ...deps, timeoutMs });
  const shared = {
    clock,
    inFlight: pLimit(REQUESTS_IN_FLIGHT),
    throttle: createThrottle(clock, maxWaitMs),
  };
  return {
    name: 'azure',
    account: fingerprint(settings.endpoint, settings.key),
    cost,
    check: () => checkLanguage(client, clock()),
    score: (texts) => score(client, startCall(shared), texts),
  };
}

function cost({ text, language: given }: Text): number {
  const language = normalizeLanguage(given);
  if (findUnscorable(text, language)) return 0;
  const sentimentRecords = countRecords(truncate(text, SENTIMENT_LIMITS.characters));
  const detectionRecords = language ? 0 : 1;
  return sentimentRecords + detectionRecords;
}

/** What is known without asking. */
function findUnscorable(text: string, language: string | undefined): Unscored | undefined {
  if (!text.trim()) return EMPTY;
  return language && !hasSentiment(language) ? UNSUPPORTED_LANGUAGE : undefined;
}

async function score(client: Client, call: Call, texts: readonly Text[]): Promise<Scoring> {
  const pending = texts.map(({ text, language: given }, index): PendingText => {
    const language = normalizeLanguage(given);
    return { id: String(index), text, language, outcome: findUnscorable(text, language) };
  });

  const toDetect = pending.filter((item) => !item.outcome && !item.language);
  const languages = await call.ask(client.detect, toRequestBatches(toDetect, DETECTION_LIMITS));
  for (const item of toDetect) {
    const answer = languages.get(item.id);
    if (answer?.status === 'detected') item.language = answer.language;
    item.outcome =
      answer?.status === 'unscored' ? answer : findUnscorable(item.text, item.language);
  }

  const toAnalyze = pending.filter((item) => !item.outcome && item.language);
  const sentiments = await call.ask(client.analyze, toRequestBatches(toAnalyze, SENTIMENT_LIMITS));

  const problem = call.problem();
  const later = unscored('later', problem?.message ?? 'Text Analytics gave no answer.');
  const outcomes = pending.map(({ id, language, outcome }) => ({
    ...(outcome ?? sentiments.get(id) ?? later),
    ...(language && { language }),
  }));
  return { outcomes, billed: call.billed(), ...(problem && { problem }) };
}

function toRequestBatches(
  pending: PendingText[],
  limits: { documents: number; characters: number },
) {
  const documents = pending.map(({ id, text, language }) => ({
    id,
    text: truncate(text, limits.characters),
    language,
  }));
  return splitIntoBatches(documents, limits.documents);
}
