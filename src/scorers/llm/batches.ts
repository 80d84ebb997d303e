// Labels one topic's posts, and narrows a failed request down to the posts that caused it.
import type { FilteredTexts } from '../../domain/ports/scorer.ts';
import { type Call, isBatchFault } from './call.ts';
import type { BatchFault } from './faults.ts';
import type { Load } from './load.ts';
import type { Label, Labelled } from './replies.ts';
import { measurePost } from './tokens.ts';

/** A text is never cut to less than this many characters. */
const SHORTEST_CUT = 280;

/** A post on its way to an outcome. One with no `end` is left for later. */
export interface Pending {
  text: string;
  /** The start of the text, once the whole has proved too long. */
  cut?: string;
  end?:
    | { kind: 'labelled'; label: Label; model?: string }
    | { kind: 'filtered' }
    | { kind: 'failed'; reason: string };
}

export interface TopicWork {
  call: Call;
  limits: Load['limits'];
  filtered: FilteredTexts;
  instructions: string;
  /** The model has labelled a post under these instructions, in this call. */
  hasWorked?: boolean;
}

const getSentText = ({ text, cut }: Pending): string => cut ?? text;

const measure = (posts: readonly Pending[]): number =>
  posts.reduce((sum, post) => sum + measurePost(getSentText(post)), 0);

export async function labelPosts(work: TopicWork, posts: readonly Pending[]): Promise<void> {
  await Promise.all(pack(posts, work.limits).map((batch) => labelBatch(work, batch)));
}

/** A post that is over the limit by itself goes alone. */
function pack(posts: readonly Pending[], limits: Load['limits']): Pending[][] {
  const batches: Pending[][] = [];
  let room = 0;
  for (const post of posts) {
    const bytes = measure([post]);
    const last = batches.at(-1);
    if (last && last.length < limits.posts && bytes <= room) {
      last.push(post);
      room -= bytes;
    } else {
      batches.push([post]);
      room = limits.bytes - bytes;
    }
  }
  return batches;
}

/** Every retry holds fewer posts or less text than the request before it, so the retries end. */
async function labelBatch(work: TopicWork, batch: Pending[]): Promise<void> {
  const sent = await work.call.ask(work.instructions, batch.map(getSentText));
  if (sent.kind === 'labelled') return takeLabels(work, batch, sent);
  if (isBatchFault(sent)) return recover(work, batch, sent);
  const mayFitInParts = sent.kind === 'no-budget' || sent.kind === 'too-many';
  if (mayFitInParts && batch.length > 1) return labelHalves(work, batch);
}

/** In turn, so that a model which fails on everything is found out in a few requests. */
async function labelHalves(work: TopicWork, batch: Pending[]): Promise<void> {
  const posts = Math.min(Math.ceil(batch.length / 2), work.limits.posts);
  for (const part of pack(batch, { ...work.limits, posts })) await labelBatch(work, part);
}

async function takeLabels(work: TopicWork, batch: Pending[], sent: Labelled): Promise<void> {
  let reason = '';
  for (const [index, post] of batch.entries()) {
    const label = sent.labels[index];
    if (typeof label === 'object') post.end = { kind: 'labelled', label, model: sent.model };
    else reason = label ?? reason;
  }
  const rest = batch.filter(({ end }) => !end);
  if (rest.length === batch.length) return recover(work, batch, { kind: 'unusable', reason });
  work.hasWorked = true;
  await labelHalves(work, rest);
}

async function recover(work: TopicWork, batch: Pending[], fault: BatchFault): Promise<void> {
  const { call, limits } = work;
  const isTimeout = fault.kind === 'timed-out';
  // With no time left to halve it now, the next call must start smaller, or it would fail alike.
  if (isTimeout || (call.isStopped && !call.problem))
    limits.posts = Math.min(limits.posts, Math.ceil(batch.length / 2));
  if (isTimeout && call.isStopped) return call.blameService(fault);

  if (needsControl(work, batch, fault)) {
    if (!(await call.passesControl(work.instructions))) return;
    work.hasWorked = true;
  }
  const [post] = batch;
  if (post && batch.length === 1) return recoverPost(work, post, fault);

  if (fault.kind === 'too-long') limits.bytes = Math.min(limits.bytes, measure(batch) / 2);
  await labelHalves(work, batch);
}

function needsControl({ hasWorked }: TopicWork, batch: Pending[], fault: BatchFault): boolean {
  // An outage can begin at any moment.
  if (fault.kind === 'failed' || fault.kind === 'timed-out') return true;
  // Each blocked request counts against the account, so that is looked into before any halving.
  return !hasWorked && (fault.kind === 'filtered' || batch.length === 1);
}

async function recoverPost(work: TopicWork, post: Pending, fault: BatchFault): Promise<void> {
  if (fault.kind === 'filtered') {
    post.end = { kind: 'filtered' };
    return work.filtered.add(post.text);
  }

  const text = getSentText(post);
  const half = Math.floor(text.length / 2);
  // Ollama cuts a long prompt silently, so any failure of a long text may be its length.
  const mayBeTooLong = fault.kind === 'too-long' || measure([post]) > work.limits.bytes;
  if (mayBeTooLong && half >= SHORTEST_CUT) {
    post.cut = text.slice(0, half).toWellFormed();
    return labelBatch(work, [post]);
  }
  const reason =
    'reason' in fault ? fault.reason : `The language model failed on this post (${fault.detail}).`;
  post.end = { kind: 'failed', reason };
}
