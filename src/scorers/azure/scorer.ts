import type { TokenCredential } from '@azure/identity';
import pLimit from 'p-limit';
import { normalizeLanguage } from '../../domain/language.ts';
import type { Outcome, Scorer, Scoring, Text, Unscored } from '../../domain/ports/scorer.ts';
import type { LanguageSettings } from '../../settings/types.ts';
import { fingerprint } from '../../util/fingerprint.ts';
import { createThrottle } from '../../util/throttle.ts';
import { type Clock, SECOND } from '../../util/time.ts';
import { EMPTY, unscored } from '../unscored.ts';
import { type Call, startCall } from './call.ts';
import { checkLanguage } from './check.ts';
import { type Client, languageClient } from './client.ts';
import {
  beginning,
  DETECTION_LIMITS,
  hasSentiment,
  inBatches,
  recordsIn,
  SENTIMENT_LIMITS,
} from './documents.ts';
import { UNSUPPORTED_LANGUAGE } from './replies.ts';

export interface AzureScorerDeps {
  /** Used when the settings hold no key. */
  credential: TokenCredential;
  clock: Clock;
  /** The deadline of each request. */
  timeoutMs?: number;
  /** The longest pause to sit out for a rate limit. The default outlasts a limit by the minute. */
  patienceMs?: number;
  /** A certificate to trust in place of the system's, in PEM. */
  ca?: string;
}

const REQUESTS_IN_FLIGHT = 32;

/** A text on its way to an outcome. */
interface Job {
  id: string;
  text: string;
  language?: string;
  outcome?: Outcome;
}

export function azureScorer(settings: LanguageSettings, deps: AzureScorerDeps): Scorer {
  const { clock, timeoutMs = 20 * SECOND, patienceMs = 65 * SECOND } = deps;
  const client = languageClient(settings, { ...deps, timeoutMs });
  const shared = {
    clock,
    inFlight: pLimit(REQUESTS_IN_FLIGHT),
    throttle: createThrottle(clock, patienceMs),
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
  if (unscorable(text, language)) return 0;
  return recordsIn(beginning(text, SENTIMENT_LIMITS.characters)) + (language ? 0 : 1);
}

/** What is known without asking. */
function unscorable(text: string, language: string | undefined): Unscored | undefined {
  if (!text.trim()) return EMPTY;
  return language && !hasSentiment(language) ? UNSUPPORTED_LANGUAGE : undefined;
}

async function score(client: Client, call: Call, texts: readonly Text[]): Promise<Scoring> {
  const jobs = texts.map(({ text, language: given }, index): Job => {
    const language = normalizeLanguage(given);
    return { id: String(index), text, language, outcome: unscorable(text, language) };
  });

  const toDetect = jobs.filter((job) => !job.outcome && !job.language);
  const languages = await call.ask(client.detect, batchesOf(toDetect, DETECTION_LIMITS));
  for (const job of toDetect) {
    const answer = languages.get(job.id);
    if (answer?.status === 'detected') job.language = answer.language;
    job.outcome = answer?.status === 'unscored' ? answer : unscorable(job.text, job.language);
  }

  const toAnalyze = jobs.filter((job) => !job.outcome && job.language);
  const sentiments = await call.ask(client.analyze, batchesOf(toAnalyze, SENTIMENT_LIMITS));

  const problem = call.problem();
  const later = unscored('later', problem?.message ?? 'Text Analytics gave no answer.');
  const outcomes = jobs.map(({ id, language, outcome }) => ({
    ...(outcome ?? sentiments.get(id) ?? later),
    ...(language && { language }),
  }));
  return { outcomes, billed: call.billed(), ...(problem && { problem }) };
}

function batchesOf(jobs: Job[], limits: { documents: number; characters: number }) {
  const documents = jobs.map(({ id, text, language }) => ({
    id,
    text: beginning(text, limits.characters),
    language,
  }));
  return inBatches(documents, limits.documents);
}
