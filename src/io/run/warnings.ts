import { formatProblem } from '../../spec/problems.js';

let listener: ((warning: string) => void) | undefined;

/** A front hears here of files that any command leaves out or sets aside. It may hear of one more than once. */
export function useRunWarnings(given: typeof listener): void {
  listener = given;
}

/** Tells the front, and gives the warning for a command's own result. */
export function warnOfRun(file: string, message: string): string {
  const warning = formatProblem({ file, message });
  listener?.(warning);
  return warning;
}
