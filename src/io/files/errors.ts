import { InputError } from '../../spec/problems.js';

/** How a file system refuses. */
export interface FileError {
  code?: string;
  /** Set if the refusal is the system's, whatever its code. */
  syscall?: string;
}

const causes: Record<string, string> = {
  EACCES: 'permission is denied, or another program has it open',
  EPERM: 'it is locked or protected; close it in any other program',
  EBUSY: 'it is open in another program; close it there',
  ENOENT: 'there is no such file or folder',
  ENOTDIR: 'a part of its path is a file, not a folder',
  EEXIST: 'a part of its path is a file, not a folder',
  EISDIR: 'it is a folder',
  ELOOP: 'its links lead in a circle',
  ENAMETOOLONG: 'its name is too long',
  ENOSPC: 'the disk is full',
  EDQUOT: 'the disk quota is used up',
  EROFS: 'the disk is read-only',
  ERR_INVALID_ARG_VALUE: 'its name is not a valid path',
};

/** Whether a refusal may come from another program's hold on the file, and so may pass. */
export const isBusy = (error: unknown): boolean =>
  ['EBUSY', 'EPERM', 'EACCES'].includes((error as FileError).code ?? '');

/** Runs an action on a file, and turns a refusal by the system into a plain message. */
export function onFile<Result>(file: string, verb: 'read' | 'written', action: () => Result): Result {
  try {
    return action();
  } catch (error) {
    const { code, syscall } = error as FileError;
    if (code === undefined || !(code in causes || syscall)) throw error;
    throw new InputError({ file, message: `cannot be ${verb}: ${causes[code] ?? code}.` });
  }
}
