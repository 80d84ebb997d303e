// The parameters on which the services differ.
import { REPLY_SCHEMA } from './prompt.ts';

const SCHEMA_FORMAT = {
  type: 'json_schema',
  json_schema: { name: 'labels', strict: true, schema: REPLY_SCHEMA },
};

const ADAPTABLE = ['max_tokens', 'temperature', 'reasoning_effort', 'response_format'] as const;
export type Parameter = (typeof ADAPTABLE)[number];

/** What this process has learnt of the service. */
export interface Dialect {
  refused: Set<Parameter>;
  /** The model thinks before it answers, and needs room for that. */
  thinks: boolean;
}

export function buildParameters({ refused }: Dialect, effort: string, replyCap: number): object {
  // The old name first: a service that wants the new one says so, while Ollama ignores the new one silently.
  const capName = refused.has('max_tokens') ? 'max_completion_tokens' : 'max_tokens';
  return {
    [capName]: replyCap,
    temperature: refused.has('temperature') ? undefined : 0,
    reasoning_effort: refused.has('reasoning_effort') ? undefined : effort,
    response_format: refused.has('response_format') ? { type: 'json_object' } : SCHEMA_FORMAT,
  };
}

/** Which parameter an error is about. Not every service fills in `param`. */
export function findRefusedParameter(param: string, message: string): Parameter | undefined {
  if (/does not support thinking/i.test(message)) return 'reasoning_effort';
  return ADAPTABLE.find((name) => (param || message).includes(name));
}
