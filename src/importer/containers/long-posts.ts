import { z } from 'zod';
import { InputError } from '../../domain/problem.ts';
import { decodeEntities } from '../../sources/twitter/post.ts';
import { tryParseJson } from '../../util/json.ts';
import { SECOND } from '../../util/time.ts';
import { decode } from '../decode.ts';
import { splitJsonRecords } from '../json-values.ts';
import type { Entry } from '../types.ts';
import { nameError } from './members.ts';
import { TextList } from './scratch.ts';
import type { Member } from './types.ts';
import { dropAssignment } from './x-script.ts';

/** A note is made just before its post, so the two may fall in different seconds. Nearest first. */
const SECONDS_APART = [0, -1, 1, -2, 2];

/** X does not always mark a cut, but cuts near 280 characters, of which some scripts' count twice. */
const MIN_UNMARKED_CUT = 130;

const note = z.object({
  noteTweet: z.object({
    createdAt: z.string(),
    updatedAt: z.string().optional(),
    core: z.object({ text: z.string() }),
  }),
});

const toSecond = (date = ''): number => Math.floor(Date.parse(date) / SECOND);

/** Without what a post and its note spell differently: links, the names replied to, and spaces. */
const toComparable = (text: string): string => text.replace(/https?:\/\/\S+|@\w+|\s/g, '');

/**
 * The whole texts of an X archive's long posts. A note and its post share no id,
 * so a note belongs to the post that was made at the same time and is its beginning.
 */
export class LongPosts {
  readonly #texts = new TextList();
  readonly #bySecond = new Map<number, number[]>();

  async load(member: Member): Promise<void> {
    try {
      for await (const { text, line } of splitJsonRecords(dropAssignment(decode(member.read())))) {
        const found = note.safeParse(tryParseJson(text)).data?.noteTweet;
        if (!found) throw new InputError(`the long post at line ${line} cannot be read.`);
        const index = this.#texts.add(decodeEntities(found.core.text));
        for (const second of new Set([found.createdAt, found.updatedAt].map(toSecond))) {
          if (Number.isNaN(second)) continue;
          const indexes = this.#bySecond.get(second) ?? [];
          indexes.push(index);
          this.#bySecond.set(second, indexes);
        }
      }
    } catch (error) {
      throw nameError(member.name, error);
    }
  }

  /** The post's own text, unless exactly one note continues it. */
  findWholeText({ text, date }: Entry): string {
    const visible = toComparable(text);
    const beginning = visible.replace(/…$/, '');
    const mayBeCut = beginning !== visible || text.length >= MIN_UNMARKED_CUT;
    if (!beginning || !mayBeCut) return text;

    const second = toSecond(date);
    for (const apart of SECONDS_APART) {
      const notes = this.#bySecond.get(second + apart)?.map((at) => this.#texts.get(at) ?? '');
      const [whole, rival] = new Set(
        notes?.filter((one) => toComparable(one).startsWith(beginning)),
      );
      if (whole) return rival ? text : whole;
    }
    return text;
  }

  close(): void {
    this.#texts.close();
  }
}
