// How large requests are, and how many tokens they can take. No tokenizer makes more tokens than there are bytes.
import { REPLY_SCHEMA } from './prompt.ts';

export const POSTS_PER_REQUEST = 20;

/** With its reply, this much text fits Ollama's default window of 4,096 tokens, past which it cuts a prompt silently. */
export const BYTES_PER_REQUEST = 6000;

const REPLY_CAP_PER_POST = 80;
const REPLY_CAP_BASE = 100;
const THINKING_CAP = 4000;

/** A post's id, and the JSON around it. */
const POST_FRAME = 24;
/** The schema, which hosted services bill, and what a chat template adds. */
const REQUEST_FRAME = JSON.stringify(REPLY_SCHEMA).length + 100;

const USUAL_BYTES_PER_TOKEN = 3.5;
const USUAL_REPLY_PER_POST = 30;

export const measurePost = (text: string): number =>
  Buffer.byteLength(JSON.stringify(text)) + POST_FRAME;

const measureFrame = (instructions: string): number =>
  Buffer.byteLength(instructions) + REQUEST_FRAME;

/** The most tokens that a request's prompt can take. */
export const boundPrompt = (instructions: string, texts: readonly string[]): number =>
  texts.reduce((sum, text) => sum + measurePost(text), measureFrame(instructions));

/** Thinking counts against the cap too. */
export const capReply = (posts: number, thinks: boolean): number =>
  REPLY_CAP_BASE + posts * REPLY_CAP_PER_POST + (thinks ? THINKING_CAP : 0);

/** The most that a post takes as one of a full request. */
export function boundPost(instructions: string, text: string): number {
  const shared = (measureFrame(instructions) + REPLY_CAP_BASE) / POSTS_PER_REQUEST;
  return Math.ceil(shared + measurePost(text) + REPLY_CAP_PER_POST);
}

export function estimatePost(instructions: string, text: string): number {
  const bytes = measureFrame(instructions) / POSTS_PER_REQUEST + measurePost(text);
  return Math.ceil(bytes / USUAL_BYTES_PER_TOKEN + USUAL_REPLY_PER_POST);
}
