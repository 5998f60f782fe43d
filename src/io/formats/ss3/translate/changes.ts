import { range } from '../../../../numerics/lists.js';
import type { Parameter } from '../parse/parameters.js';
import type { Context } from './context.js';

/** The years after the first in which SS3 notes that one of these parameters may have changed. */
export function changeYears({ model: { data } }: Context, parameters: Parameter[], last = data.lastYear): number[] {
  const years = parameters.flatMap(({ blocks, trend, environment, deviations }) => {
    const observed = data.environment
      .filter(({ series, year }) => series === environment?.series && year > 0)
      .map(({ year }) => year);
    return [
      ...(blocks?.years.flatMap(([first, last]) => [first, last + 1]) ?? []),
      ...(trend ? range(data.firstYear, data.lastYear) : []),
      ...observed.flatMap((year) => [year, year + 1]),
      ...(deviations ? range(deviations.firstYear, deviations.lastYear + 1) : []),
    ];
  });
  return years.filter((year) => year > data.firstYear && year <= last);
}

/** Whether some parameters change in a year in which others do not. In two places SS3 then misses the change. */
export function changesApart(context: Context, parameters: Parameter[], others: Parameter[]): boolean {
  const noted = new Set(changeYears(context, others));
  return changeYears(context, parameters).some((year) => !noted.has(year));
}
