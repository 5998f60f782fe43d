import { groupBy } from '../numerics/lists.js';
import { formatProblem, InputError, type Problem } from '../spec/problems.js';

/** Each problem once, file by file and from the top down. */
export function inFileOrder(problems: readonly Problem[]): Problem[] {
  const distinct = new Map(problems.map((problem) => [formatProblem(problem), problem]));
  return [...groupBy(distinct.values(), ({ file }) => file).values()].flatMap((ofFile) =>
    ofFile.sort((first, second) => (first.line ?? 0) - (second.line ?? 0)),
  );
}

/** Runs an action. If it meets bad input, that is added to `problems` and there is no result. */
export function gather<Result>(problems: Problem[], action: () => Result): Result | undefined {
  try {
    return action();
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    for (const problem of error.problems) problems.push(problem);
    return undefined;
  }
}
