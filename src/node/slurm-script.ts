import { ownCommand } from './package.js';

/** One word for a POSIX shell, whatever it holds. */
function quoted(word: string): string {
  return `'${word.replaceAll("'", `'\\''`)}'`;
}

/** The log of one task of the array, in the batch's folder. */
export function logName(task: number | string): string {
  return `slurm-${task}.log`;
}

/** The logs as a pattern for `sbatch`, where % has a meaning. A backslash turns all patterns off, and cannot be kept. */
export function logPattern(path: string): string {
  return path.includes('\\') ? '/dev/null' : `${path.replaceAll('%', '%%')}/${logName('%a')}`;
}

/** The script of a job array, whose task number n runs the replicates `shares[n]` of the batch in a folder. */
export function jobScript(path: string, shares: readonly number[][]): string {
  return [
    '#!/bin/sh',
    'case "$SLURM_ARRAY_TASK_ID" in',
    ...shares.map((replicates, task) => `  ${task}) set -- ${replicates.join(' ')} ;;`),
    'esac',
    `exec ${[...ownCommand(), 'replicates', path].map(quoted).join(' ')} "$@"`,
    '',
  ].join('\n');
}
