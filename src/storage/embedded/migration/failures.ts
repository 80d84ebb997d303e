import { ProblemError } from '../../../domain/problem.ts';

export const unreadableOldFile = (file: string, why: string): ProblemError =>
  new ProblemError({
    code: 'store-damaged',
    needsAction: true,
    message: `The older Moodwire's data file ${file} is damaged (${why}), and has been left as it is.`,
    cure: 'Restore it from a backup, or set MOODWIRE_DATA to another folder to start afresh.',
  });

export const heldByOldVersion = (folder: string, pid?: number): ProblemError =>
  new ProblemError({
    code: 'store-locked',
    needsAction: true,
    message: `An older Moodwire is using ${folder}${pid ? ` (its store is process ${pid})` : ''}, so the folder has not been upgraded.`,
    cure: 'Stop that `moodwire start` or other command, here or wherever the folder is shared, and try again.',
  });

export const twoStores = (oldFile: string, newFile: string): ProblemError =>
  new ProblemError({
    code: 'store-diverged',
    needsAction: true,
    message: `An older Moodwire has written ${oldFile}, and ${newFile} has data of its own. Both have been left as they are.`,
    cure: 'Move the one that you do not want to another folder, with any -wal and -shm file. Set MOODWIRE_DATA to that folder to export its posts.',
  });
