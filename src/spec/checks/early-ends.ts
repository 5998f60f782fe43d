import { isEstimated, isNumberDetails, type Block, type NumberDetails } from '../number.js';
import type { Spec } from '../spec.js';
import { placedNumbers } from '../walk.js';
import type { Checker, Path } from './checker.js';

/** What ends at most this many years before the last year ends shortly before it. */
export const shortly = 5;

/** Whether a block holds its parameter at the value that it has anyway. */
function changesNothing(number: NumberDetails, { value, plus, timesExp }: Block): boolean {
  const isPlain = !isEstimated(number) && (number.times ?? number.timesExp ?? number.plus) === undefined;
  return plus === 0 || timesExp === 0 || (isPlain && value !== undefined && value === number.value);
}

/** Warns of blocks and deviations that stop shortly before the last year, as they do once years are added by hand. */
export function warnOfEarlyEnds(spec: Spec, check: Checker): void {
  const { last } = spec.years;
  const isEarly = (to = last): boolean => to < last && to >= last - shortly;
  const warn = (path: Path, what: string, to = last): void =>
    check.warn(
      path,
      `${what} in ${to}, and the model goes on to ${last}. If years were added, move \`to\` on, as "otolith update" does.`,
    );
  for (const { number, path } of placedNumbers(spec)) {
    if (!isNumberDetails(number)) continue;
    const { blocks = [], deviations } = number;
    const ends = blocks.map(({ from, to = Infinity }) => (from > last ? -Infinity : to));
    const latest = ends.lastIndexOf(Math.max(...ends));
    if (latest >= 0 && isEarly(ends[latest]) && !changesNothing(number, blocks[latest]))
      warn(
        [...path, 'blocks', latest],
        'the parameter goes back to its base value, as its last block ends',
        ends[latest],
      );
    if (deviations && !deviations.holdLast && isEarly(deviations.to))
      warn([...path, 'deviations'], 'they stop', deviations.to);
  }
  for (const [name, { deviations, recent }] of Object.entries(spec.recruitment)) {
    const to = deviations?.periods?.findLast(({ from }) => from <= last)?.to ?? deviations?.to;
    if (isEarly(to) && !(recent && recent.from <= last && recent.from - 1 === to))
      warn(['recruitment', name, 'deviations'], 'they stop', to);
  }
}
