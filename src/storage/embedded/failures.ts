import { getMessage, ProblemError } from '../../domain/problem.ts';

export const codeOf = (error: unknown): unknown =>
  error instanceof Error && 'code' in error ? error.code : undefined;

export const unusableFolder = (folder: string, error: unknown): ProblemError =>
  new ProblemError({
    code: 'store-folder-unusable',
    message: `The embedded store cannot use ${folder} (${getMessage(error)}).`,
    cure: 'Set MOODWIRE_DATA to a folder that you may write to, on a disk with free space.',
  });

export const damagedData = (file: string): ProblemError =>
  new ProblemError({
    code: 'store-damaged',
    message: `The embedded store's data file ${file} is damaged, and has been left as it is.`,
    cure: 'Restore it from a backup, or set MOODWIRE_DATA to another folder to start afresh.',
  });

export const lockedElsewhere = (folder: string): ProblemError =>
  new ProblemError({
    code: 'store-locked',
    message: `The embedded store in ${folder} is held by a process that cannot be reached from here.`,
    cure: 'Stop Moodwire on the machine or container that shares it, or set MOODWIRE_DATA to another folder.',
  });

export const notAnswering = (folder: string, pid: number): ProblemError =>
  new ProblemError({
    code: 'store-not-answering',
    message: `The embedded store in ${folder} (process ${pid}) does not answer.`,
    cure: 'End that process, or set MOODWIRE_DATA to another folder.',
  });

export const notStarting = (folder: string, why: string): ProblemError =>
  new ProblemError({
    code: 'store-not-starting',
    message: `The embedded store in ${folder} (MOODWIRE_DATA) did not start: ${why}.`,
    cure: 'Run `npm install` again, or set TABLES_CONNECTION to use other storage.',
  });
