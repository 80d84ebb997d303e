import type { Entry, FileOptions } from '../types.ts';

/** A file that the user named, or one that was found in a container. */
export interface InputFile {
  name: string;
  bytes: AsyncIterable<Buffer>;
  /** Set when it lies on disk, where it can be read twice and in any order. */
  path?: string;
  /** Told how much of a container has been read, from 0 to 1. */
  onProgress?: (share: number) => void;
}

/** A file in a zip or a folder. */
export interface Member {
  /** With forward slashes. */
  name: string;
  /** In bytes, unpacked. */
  size: number;
  read(): AsyncIterable<Buffer>;
}

/** Reads the records of a file that was found in a container. */
export type ReadFile = (file: InputFile, options: FileOptions) => AsyncIterable<Entry>;

/** What the reader of a container needs besides its members. */
export interface Reading {
  options: FileOptions;
  readFile: ReadFile;
  onProgress?: InputFile['onProgress'];
}
