// Reads a completion. Nothing in it is trusted.
import { z } from 'zod';
import { type Aspect, SENTIMENTS, type Sentiment } from '../../domain/ports/scorer.ts';
import { groupBy } from '../../util/iterate.ts';
import { tryParseJson } from '../../util/json.ts';
import { orNothing } from '../../util/schema.ts';
import type { BatchFault } from './faults.ts';
import { MAX_ASPECTS } from './prompt.ts';

export interface Label {
  relevant: boolean;
  sentiment: Sentiment;
  aspects: Aspect[];
}

export interface Labelled {
  kind: 'labelled';
  /** For each id that was sent, in order: its label, or why it has none. */
  labels: (Label | string)[];
  model?: string;
}

export interface Completion {
  result: Labelled | BatchFault;
  /** Absent if the reply does not say. */
  tokens?: number;
  /** The model thought before it answered. */
  thought: boolean;
}

const count = z.int().nonnegative();

const Choice = z.object({
  finish_reason: orNothing(z.string()),
  message: orNothing(z.object({ content: orNothing(z.string()), refusal: orNothing(z.string()) })),
});

const Body = z
  .object({
    model: orNothing(z.string().regex(/^[\w.:/@-]{1,100}$/)),
    choices: orNothing(z.array(Choice)),
    usage: orNothing(z.object({ prompt_tokens: count.min(1), completion_tokens: count })),
  })
  .catch({});

const Items = z.object({ posts: z.array(orNothing(z.looseObject({ id: z.string() }))) });

const Verdict = z.object({
  relevant: z.boolean(),
  sentiment: z.enum(SENTIMENTS),
  aspects: z.array(z.unknown()).catch([]),
});

/** A few words, with no link, markup or control character. */
const Target = z
  .string()
  .trim()
  .regex(/^[^\p{C}<>:@]{1,40}$/u);

const unusable = (reason: string): BatchFault => ({ kind: 'unusable', reason });

export function readCompletion(text: string, ids: readonly string[]): Completion {
  const { model, choices, usage } = Body.parse(tryParseJson(text));
  const choice = choices?.[0];
  const result = choice ? readChoice(choice, ids) : unusable('The reply was no chat completion.');
  return {
    result: result.kind === 'labelled' ? { ...result, model } : result,
    tokens: usage && usage.prompt_tokens + usage.completion_tokens,
    thought: choice?.finish_reason === 'length' && !choice.message?.content,
  };
}

function readChoice(
  { finish_reason: finish, message }: z.infer<typeof Choice>,
  ids: readonly string[],
): Labelled | BatchFault {
  if (finish === 'content_filter') return { kind: 'filtered' };
  if (message?.refusal) return unusable('The language model refused to answer.');

  const { data } = Items.safeParse(tryParseJson(message?.content ?? ''));
  if (!data && finish === 'length') return unusable("The language model's reply was cut off.");
  if (!data) return unusable("The language model's reply was not the JSON that was asked for.");

  // By id alone, never by position, so that no slip puts one post's label on another.
  const byId = groupBy(data.posts, (item) => item?.id);
  return { kind: 'labelled', labels: ids.map((id) => readLabel(byId.get(id) ?? [])) };
}

function readLabel(items: unknown[]): Label | string {
  if (items.length === 0) return 'The language model left this post out of its reply.';
  if (items.length > 1) return 'The language model answered more than once for this post.';
  const { data } = Verdict.safeParse(items[0]);
  if (!data) return 'The language model gave this post no valid label.';
  return { ...data, aspects: readAspects(data.aspects, data.sentiment) };
}

function readAspects(given: unknown[], sentiment: Sentiment): Aspect[] {
  const targets = given.flatMap((item) => Target.safeParse(item).data ?? []);
  const distinct = new Map(targets.map((target) => [target.toLowerCase(), target]));
  const kept = [...distinct.values()].slice(0, MAX_ASPECTS);
  return kept.map((target) => ({ target, sentiment, opinions: [] }));
}
