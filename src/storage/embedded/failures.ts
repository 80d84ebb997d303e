import { getMessage, ProblemError } from '../../domain/problem.ts';

export const getCode = (error: unknown): string =>
  error instanceof Error && 'code' in error ? String(error.code) : '';

export const isBusy = (error: unknown): boolean => /^SQLITE_(BUSY|LOCKED)/.test(getCode(error));

export const isBadJson = (error: unknown): boolean =>
  error instanceof SyntaxError || getMessage(error).includes('malformed JSON');

export const unusableFolder = (folder: string, why: string): ProblemError =>
  new ProblemError({
    code: 'store-folder-unusable',
    needsAction: true,
    message: `The embedded store cannot use ${folder} (${why}).`,
    cure: 'Set MOODWIRE_DATA to a folder that you may write to, on a disk with free space.',
  });

export const diskFull = (folder: string): ProblemError =>
  new ProblemError({
    code: 'store-disk-full',
    needsAction: true,
    message: `The disk that holds ${folder} is full. What was stored before is safe.`,
    cure: 'Free some space, or move the folder and set MOODWIRE_DATA. RETENTION_DAYS keeps the store small.',
  });

export const damagedData = (file: string): ProblemError =>
  new ProblemError({
    code: 'store-damaged',
    needsAction: true,
    message: `The embedded store's data file ${file} is damaged or not Moodwire's, and has been left as it is.`,
    cure: 'Restore it from a backup, or set MOODWIRE_DATA to another folder to start afresh.',
  });

export const missingData = (file: string): ProblemError =>
  new ProblemError({
    code: 'store-damaged',
    needsAction: true,
    message: `The embedded store's data file ${file} is missing, though its journal is there.`,
    cure: `Put the file back, or delete ${file}-wal to start afresh.`,
  });

export const newerFormat = (file: string, format: number): ProblemError =>
  new ProblemError({
    code: 'store-too-new',
    needsAction: true,
    message: `${file} was written by a newer Moodwire (format ${format}), and has been left as it is.`,
    cure: 'Upgrade Moodwire, or set MOODWIRE_DATA to another folder.',
  });

export const locked = (file: string): ProblemError =>
  new ProblemError({
    code: 'store-locked',
    message: `Another program is keeping ${file} locked.`,
    cure: 'Close it, or end its transaction.',
  });

export const notErased = (file: string): ProblemError =>
  new ProblemError({
    code: 'store-locked',
    message: `Another program is reading ${file}, so the removed posts' text is still on the disk.`,
    cure: 'Close that program. The next command then erases the text.',
  });

export const notStarting = (folder: string, why: string): ProblemError =>
  new ProblemError({
    code: 'store-not-starting',
    message: `The embedded store in ${folder} (MOODWIRE_DATA) did not start: ${why}.`,
    cure: 'Run `npm install` again, or set TABLES_CONNECTION to use other storage.',
  });

/** Names the cause of an error from SQLite or the file system. Any other error is left as it is. */
export function explainFailure(
  error: unknown,
  { folder, file }: { folder: string; file: string },
): unknown {
  const code = getCode(error);
  if (!code) return error;
  if (isBusy(error)) return locked(file);
  if (/^(SQLITE_FULL|ENOSPC|EDQUOT)/.test(code)) return diskFull(folder);
  if (/^SQLITE_(CORRUPT|NOTADB)/.test(code)) return damagedData(file);
  if (/^(SQLITE_READONLY|EROFS|EACCES|EPERM)/.test(code))
    return unusableFolder(folder, `it is read-only: ${getMessage(error)}`);
  if (code.startsWith('SQLITE_IOERR'))
    return unusableFolder(folder, `a read or write failed, as when the disk is full: ${code}`);
  return /^(SQLITE_CANTOPEN|E[A-Z]+$)/.test(code)
    ? unusableFolder(folder, getMessage(error))
    : error;
}
