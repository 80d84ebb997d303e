import type { Purse } from '../../domain/ports/budget.ts';
import type {
  FilteredTexts,
  Outcome,
  Scorer,
  Scoring,
  ScoringTerms,
  Text,
} from '../../domain/ports/scorer.ts';
import { ProblemError } from '../../domain/problem.ts';
import { fingerprint } from '../../util/fingerprint.ts';
import { groupBy } from '../../util/iterate.ts';
import { SECOND } from '../../util/time.ts';
import { pluralize } from '../../util/wording.ts';
import type { ScorerDeps } from '../define.ts';
import { EMPTY, unscored } from '../unscored.ts';
import { labelPosts, type Pending } from './batches.ts';
import { Call, type Service } from './call.ts';
import { createClient } from './client.ts';
import type { ModelSettings } from './index.ts';
import { Load } from './load.ts';
import { addLanguage, scoreFiltered, toScored } from './outcomes.ts';
import { writeInstructions } from './prompt.ts';
import { findAbout } from './subjects.ts';
import { boundPost, estimatePost } from './tokens.ts';

export interface ModelDeps extends ScorerDeps {
  /** The deadline of each request. */
  timeoutMs?: number;
  /** How long new posts wait for their scores. */
  patienceMs?: number;
}

const UNLIMITED: Purse = { book: async (amount) => ({ amount, settle: async () => {} }) };
const NO_MEMORY: FilteredTexts = { has: async () => false, add: async () => {} };

const NOT_REACHED = 'The language model has not reached it yet.';

/** Asks an OpenAI-compatible endpoint, as docs/scorers.md describes. */
export function llmScorer(settings: ModelSettings, deps: ModelDeps): Scorer {
  const { clock, timeoutMs = 90 * SECOND, patienceMs = 20 * SECOND } = deps;
  const service: Service = {
    client: createClient(settings, deps, timeoutMs),
    load: new Load(clock, patienceMs),
    clock,
  };
  const instructFor = (topic?: string): string =>
    writeInstructions(findAbout(settings.subjects, topic));

  return {
    name: 'llm',
    account: fingerprint(settings.endpoint, settings.model, settings.key),
    knowsTopics: true,
    cost: ({ text, topic }) => (text.trim() ? boundPost(instructFor(topic), text) : 0),
    estimate: ({ text, topic }) => (text.trim() ? estimatePost(instructFor(topic), text) : 0),
    score: (texts, terms = {}) => score(service, settings, texts, terms),
    check: (purse = UNLIMITED) => check(service, instructFor(), purse),
  };
}

async function score(
  service: Service,
  { model, subjects }: ModelSettings,
  texts: readonly Text[],
  { purse = UNLIMITED, filtered = NO_MEMORY, stop, isUrgent }: ScoringTerms,
): Promise<Scoring> {
  const { load } = service;
  const posts = texts.map((given): Pending & Text => ({ ...given }));
  for (const post of posts) if (await filtered.has(post.text)) post.end = { kind: 'filtered' };

  const abandon = isUrgent ? AbortSignal.timeout(load.patienceMs) : undefined;
  const call = new Call(service, { purse, stop, abandon });
  // A slow model is left to the backlog, where nothing waits for it.
  const toSend =
    isUrgent && load.isSlow ? [] : posts.filter(({ text, end }) => !end && text.trim());
  await Promise.all(
    [...groupBy(toSend, ({ topic }) => topic)].map(([topic, ofTopic]) => {
      const instructions = writeInstructions(findAbout(subjects, topic));
      return labelPosts({ call, limits: load.limits, filtered, instructions }, ofTopic);
    }),
  );
  if (abandon?.aborted) load.markSlow();

  async function decide(post: Pending & Text): Promise<Outcome> {
    const { text, topic, end } = post;
    if (!text.trim()) return EMPTY;
    if (!end) return unscored('later', call.problem?.message ?? NOT_REACHED);
    if (end.kind === 'filtered') return scoreFiltered(post);
    if (end.kind === 'failed') return unscored('limited', end.reason);
    return toScored(end.label, end.model ?? model, findAbout(subjects, topic) !== undefined);
  }
  const outcomes = await Promise.all(
    posts.map(async (post) => addLanguage(await decide(post), post)),
  );
  return { outcomes, billed: call.billed, problem: call.problem };
}

async function check(service: Service, instructions: string, purse: Purse): Promise<string> {
  const call = new Call(service, { purse });
  const hasPassed = await call.passesControl(instructions);
  if (call.problem) throw new ProblemError(call.problem);
  if (!hasPassed) return 'not tried, as LLM_DAILY_TOKENS allows no more today';
  return `labelled one made-up post, which took ${pluralize(call.billed, 'token')} of LLM_DAILY_TOKENS`;
}
