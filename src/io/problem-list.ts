import { groupBy } from '../numerics/lists.js';
import { formatProblem, InputError, type Problem } from '../spec/problems.js';

const linesShown = 5;

/** One problem for several that differ only in their line. */
function folded([first, ...later]: Problem[]): Problem {
  const lines = [...new Set(later.map(({ line }) => line))].filter((line) => line !== first.line);
  if (lines.length === 0) return first;
  const more = lines.length > linesShown ? ` and ${lines.length - linesShown} more` : '';
  const where = `${lines.length > 1 ? 'lines' : 'line'} ${lines.slice(0, linesShown).join(', ')}${more}`;
  return { ...first, message: `${first.message} The same holds for ${where}.` };
}

/** Each problem once, file by file and from the top down. */
export function inFileOrder(problems: readonly Problem[]): Problem[] {
  return [...groupBy(problems, ({ file }) => file).values()].flatMap((ofFile) => {
    ofFile.sort((first, second) => (first.line ?? 0) - (second.line ?? 0));
    return [...groupBy(ofFile, (problem) => formatProblem({ ...problem, line: undefined })).values()].map(folded);
  });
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
