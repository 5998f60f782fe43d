import { range } from '../../numerics/lists.js';
import type { Bounds } from '../../numerics/sampler/unbounded.js';
import { InputError } from '../../spec/problems.js';
import type { VariedParameter } from '../varied-parameter.js';

export interface GridOptions {
  /** Default: three standard errors below the estimate, or else 30% below it, within its bounds. */
  from?: number;
  to?: number;
  /** Default 9. */
  points?: number;
  /** In place of the three above. */
  values?: readonly number[];
}

/** Above this, a value for log R0 was surely meant for R0. */
const largestLogR0 = 50;

/** Half the default span. A standard error wider than the number itself says little of where to look. */
function reachOf({ name, value }: VariedParameter, standardError?: number): number {
  const isLogarithm = /\.log[A-Z]\w*$/.test(name);
  const guess = isLogarithm || value === 0 ? 0.5 : 0.3 * Math.abs(value);
  return standardError ? Math.min(3 * standardError, 6 * guess) : guess;
}

function evenly(from: number, to: number, points: number): number[] {
  return range(0, points - 1).map((step) => Number((from + ((to - from) * step) / (points - 1)).toPrecision(12)));
}

function defaultGrid(
  target: VariedParameter,
  options: GridOptions,
  { lower, upper, standardError }: GridLimits,
): number[] {
  const { value } = target;
  const reach = reachOf(target, standardError);
  // The bounds themselves are often degenerate: a steepness of 0.2, or an sd of 0.
  const { points = 9, from = Math.max(value - reach, value - 0.9 * (value - lower)) } = options;
  const { to = Math.min(value + reach, value + 0.9 * (upper - value)) } = options;
  if (!(from < to)) throw new InputError(`The profile would run from ${from} to ${to}. Put --from under --to.`);
  const grid = evenly(from, to, points);
  if (options.from !== undefined || options.to !== undefined || points < 3) return grid;
  return grid.with(Math.round(((value - from) / (to - from)) * (points - 1)), value);
}

interface GridLimits extends Bounds {
  standardError?: number;
}

/** The values of a profile, rising. By default the estimate is among them. */
export function profileGrid(target: VariedParameter, options: GridOptions, limits: GridLimits): number[] {
  const { from, to, points, values } = options;
  if (values && (from ?? to ?? points) !== undefined) {
    throw new InputError('--values takes the place of --from, --to and --points. Give one or the other.');
  }
  const grid = [...new Set(values ?? defaultGrid(target, options, limits))].sort((a, b) => a - b);
  if (grid.length === 0) throw new InputError('A profile needs at least one value.');
  const outside = grid.find((value) => !(value >= limits.lower && value <= limits.upper));
  if (target.name.endsWith('.logR0') && grid.some((value) => value > largestLogR0)) {
    throw new InputError(
      `R0 is profiled as its logarithm, which is ${target.value.toFixed(2)} in this run. Give logs.`,
    );
  }
  if (outside !== undefined) {
    throw new InputError(`${target.name} cannot be ${outside}: its bounds are ${limits.lower} and ${limits.upper}.`);
  }
  return grid;
}
