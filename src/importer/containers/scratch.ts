import { randomUUID } from 'node:crypto';
import { closeSync, openSync, readSync, unlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { InputError } from '../../domain/problem.ts';
import { formatNumber } from '../../util/wording.ts';

const CHARACTERS_IN_MEMORY = 2_000_000;
const MAX_TEXTS = 20_000_000;

/** Opens a temporary file that has no name, so that it goes when it is closed, even by a crash. */
export function openScratchFile(): number {
  const path = join(tmpdir(), `moodwire-${randomUUID()}`);
  const descriptor = openSync(path, 'wx+', 0o600);
  unlinkSync(path);
  return descriptor;
}

/** A list of texts to look up by number. All but the first few megabytes are kept on disk. */
export class TextList {
  readonly #inMemory: string[] = [];
  /** Where each text on disk starts, and where the last one ends. */
  readonly #offsets = [0];
  #characters = 0;
  #file: number | undefined;

  /** Returns the text's number. */
  add(text: string): number {
    const index = this.#inMemory.length + this.#offsets.length - 1;
    if (index >= MAX_TEXTS)
      throw new InputError(`it has more than ${formatNumber(MAX_TEXTS)} texts. Split it.`);
    this.#characters += text.length;
    if (this.#characters <= CHARACTERS_IN_MEMORY) {
      this.#inMemory.push(text);
    } else {
      this.#file ??= openScratchFile();
      writeFileSync(this.#file, text);
      this.#offsets.push((this.#offsets.at(-1) ?? 0) + Buffer.byteLength(text));
    }
    return index;
  }

  get(index: number): string | undefined {
    const onDisk = index - this.#inMemory.length;
    if (onDisk < 0) return this.#inMemory[index];
    const start = this.#offsets[onDisk];
    const end = this.#offsets[onDisk + 1];
    if (this.#file === undefined || start === undefined || end === undefined) return undefined;
    const bytes = Buffer.allocUnsafe(end - start);
    readSync(this.#file, bytes, 0, bytes.length, start);
    return bytes.toString();
  }

  close(): void {
    if (this.#file !== undefined) closeSync(this.#file);
    this.#file = undefined;
  }
}
