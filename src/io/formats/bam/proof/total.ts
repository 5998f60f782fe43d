/** Holds the terms of the objective, with the priors, to BAM's total. */
import { total } from '../../../../numerics/lists.js';
import { rounded, subsetsOf } from '../find/matching.js';
import { priorOf, priorTerm } from '../find/parameters.js';
import type { Translation } from '../find/translation.js';
import type { PriorCounts } from './optimum.js';

/** By how much the terms that the model has, with `lk.priors`, pass `lk.total`. 0 within rounding. */
function excessOf({ output, expectations, penalties }: Translation, without = 0): number {
  const whole = output.scalar('like', 'lk.total');
  const terms = [...expectations.flatMap(({ term }) => term ?? []), ...penalties];
  const excess = total(terms.map(({ value }) => value)) + output.scalar('like', 'lk.priors') - whole - without;
  return Math.abs(excess) > 0.02 + 1.5e-6 * Math.abs(whole) ? excess : 0;
}

/** A template may predict a series, and even give its term, and leave it out of the total. Such a series gets no weight. */
export function dropUnfitted(translation: Translation): void {
  if (translation.faults.length > 0 || excessOf(translation) === 0) return;
  const termed = translation.expectations.filter(({ term }) => term && Math.abs(term.value) > 0.1);
  for (const some of subsetsOf(termed, 2)) {
    if (excessOf(translation, total(some.map(({ term }) => term!.value))) !== 0) continue;
    for (const expectation of some) {
      const { entry, settings, term } = expectation;
      translation.warn(entry, `BAM's total leaves out the fit of ${entry.name}, so that series has a weight of 0.`);
      settings.weight = 0;
      expectation.term = { ...term!, value: 0, constant: 0 };
    }
    return;
  }
}

/** Whether some terms, each taken once or not at all, can add up to a target. */
function canAddUpTo(terms: number[], target: number): boolean {
  let sums = new Map([[0, 0]]);
  for (const term of terms.slice(0, 40)) {
    const more = [...sums.values()].map((sum): [number, number] => [Math.round((sum + term) * 1e4), sum + term]);
    if (sums.size < 2 ** 15) sums = new Map([...sums, ...more]);
  }
  return [total(terms), ...sums.values()].some((sum) => Math.abs(sum - target) < 2e-4);
}

/** Gives each prior its count, and holds the priors to `lk.priors` and all the terms to `lk.total`. */
export function settleTotal(translation: Translation, counts: PriorCounts): void {
  const { output, parameters } = translation;
  for (const [parameter, count] of counts) {
    if (count === 1) continue;
    parameter.number!.prior = priorOf(parameter, count);
    const habit = count === 0 ? 'leaves out' : 'counts twice';
    translation.warn(
      parameter,
      `BAM's objective ${habit} the prior of ${parameter.name}. This looks like a slip of the template, and is followed.`,
    );
  }
  const whole = output.column('like', 'lk.total');
  const excess = excessOf(translation);
  if (excess !== 0)
    return translation.fail(
      whole,
      `is ${whole.values[0]}, and the terms that the model here has, with lk.priors, add to ${rounded(whole.values[0] + excess)}.`,
    );
  const entry = output.find('like', 'lk.priors');
  if (!entry) return;
  const rest = entry.values[0] - total([...counts].map(([parameter, count]) => count * priorTerm(parameter)));
  const others = parameters.filter((each) => !counts.has(each)).map((each) => priorTerm(each));
  if (!canAddUpTo(others.filter(Boolean), rest))
    translation.warn(
      entry,
      `${rounded(rest, 5)} of lk.priors is from parameters that are fixed here, or that parm.cons does not list. It moves no estimate.`,
    );
}
