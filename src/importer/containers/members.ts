import { InputError } from '../../domain/problem.ts';
import type { Entry } from '../types.ts';
import type { Member, Reading } from './types.ts';

/** Puts a file's name before what is wrong with it. */
export function nameError(name: string, error: unknown): unknown {
  if (!(error instanceof InputError)) return error;
  return new InputError(`${name.replace(/\p{Cc}/gu, ' ')}: ${error.message}`);
}

/** The records of some members, one after another. */
export async function* readMembers(members: Member[], reading: Reading): AsyncIterable<Entry> {
  for (const member of reportProgress(members, reading)) {
    try {
      yield* reading.readFile({ name: member.name, bytes: member.read() }, reading.options);
    } catch (error) {
      throw nameError(member.name, error);
    }
  }
}

/** The same members, which now say how much of them all has been read. */
export function reportProgress(members: Member[], { onProgress }: Reading): Member[] {
  const total = members.reduce((sum, { size }) => sum + size, 0);
  let done = 0;
  return members.map((member) => ({
    ...member,
    async *read() {
      for await (const chunk of member.read()) {
        yield chunk;
        done += chunk.length;
        onProgress?.(done / total);
      }
    },
  }));
}
