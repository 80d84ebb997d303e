import { Parser } from 'htmlparser2';
import { InputError } from '../../../domain/problem.ts';
import { formatNumber } from '../../../util/wording.ts';
import { decode } from '../../decode.ts';
import { MAX_RECORD } from '../../limits.ts';
import { damagedError } from '../limits.ts';
import type { Member } from '../types.ts';

const MAX_DEPTH = 100;

/** Excel itself stops at 65,490 styles. */
const MAX_DESCRIPTIONS = 200_000;

export interface XmlElement {
  /** Without its namespace, as is `parent`. */
  name: string;
  parent?: string;
  attributes: Record<string, string | undefined>;
  /** What lies directly in it. */
  text: string;
}

/** Streams a part's elements in batches, each element when it closes. No declared entity is expanded. */
export async function* readElements(part: Member | undefined): AsyncIterable<XmlElement[]> {
  if (!part) return;
  const open: XmlElement[] = [];
  let closed: XmlElement[] = [];
  const parser = new Parser(
    {
      onopentag(tag, attributes) {
        const name = tag.slice(tag.indexOf(':') + 1);
        open.push({ name, parent: open.at(-1)?.name, attributes, text: '' });
        if (open.length > MAX_DEPTH) throw damagedError('workbook', 'nested too deeply');
      },
      ontext(text) {
        const element = open.at(-1);
        if (element && (element.name === 't' || element.name === 'v')) element.text += text;
      },
      onclosetag() {
        const element = open.pop();
        if (element) closed.push(element);
      },
    },
    { xmlMode: true },
  );

  let unclosedLength = 0;
  for await (const chunk of decode(part.read())) {
    parser.write(chunk);
    unclosedLength = closed.length > 0 ? 0 : unclosedLength + chunk.length;
    checkLength(unclosedLength);
    yield closed;
    closed = [];
  }
  if (open.length > 0) throw damagedError('workbook', 'its XML breaks off');
}

export function checkLength(characters: number): void {
  if (characters <= MAX_RECORD) return;
  throw new InputError(`a row is over ${formatNumber(MAX_RECORD)} characters long.`);
}

/** The elements with one of some names, from a part that describes the workbook. */
export async function findElements(
  part: Member | undefined,
  ...names: string[]
): Promise<XmlElement[]> {
  const found: XmlElement[] = [];
  for await (const elements of readElements(part)) {
    found.push(...elements.filter(({ name }) => names.includes(name)));
    if (found.length > MAX_DESCRIPTIONS)
      throw damagedError('workbook', 'too many styles or sheets');
  }
  return found;
}
