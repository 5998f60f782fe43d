import type { Parameter } from '../../model/parameters/registry.js';
import { runsOf } from '../../numerics/lists.js';
import { concat, exp, slice, type Tensor } from '../../tensor/index.js';

/** The scale on which the objective is compiled and searched: the logarithm of a `log` parameter, and others as they are. */
export interface SearchScale {
  /** Infinite where there is no bound. */
  lower: Float64Array;
  upper: Float64Array;
  toSearch(values: ArrayLike<number>): Float64Array;
  toNatural(point: ArrayLike<number>): Float64Array;
  /** The slope of each natural value against its search value. */
  slopes(point: ArrayLike<number>): Float64Array;
  /** `toNatural` inside a trace. */
  trace(point: Tensor): Tensor;
}

export function searchScaleOf(parameters: readonly Parameter[]): SearchScale {
  const logged = parameters.map(({ scale }) => scale === 'log');
  const toSearch = (values: ArrayLike<number>): Float64Array =>
    Float64Array.from(values, (value, place) => (logged[place] ? Math.log(value) : value));
  const lower = toSearch(parameters.map((parameter) => parameter.lower));
  const upper = toSearch(parameters.map((parameter) => parameter.upper));

  // A value on its bound comes back as exactly that bound.
  function natural(value: number, place: number): number {
    if (value === lower[place]) return parameters[place].lower;
    if (value === upper[place]) return parameters[place].upper;
    return logged[place] ? Math.exp(value) : value;
  }

  function trace(point: Tensor): Tensor {
    if (!logged.includes(true)) return point;
    const parts = runsOf(logged).map(({ start, length }) => {
      const part = slice(point, 0, start, length);
      return logged[start] ? exp(part) : part;
    });
    return concat(parts, 0);
  }

  return {
    lower,
    upper,
    toSearch,
    toNatural: (point) => Float64Array.from(point, natural),
    slopes: (point) => Float64Array.from(point, (value, place) => (logged[place] ? Math.exp(value) : 1)),
    trace,
  };
}
