import type { Parameter } from '../model/parameters/registry.js';
import { InputError, suggest, type Problem } from '../spec/problems.js';
import type { FitOptions } from './options.js';

/** Where a fit starts, on the natural scale. */
export interface Start {
  values: Float64Array;
  /** The places of the parameters that are not held. */
  free: number[];
  /** Whether it is an earlier fit's optimum, but for the parameters that are held. */
  isWarm: boolean;
}

/** A value that was written with few digits may overshoot its bound by this share. */
const rounding = 1e-5;

/** Where the search starts for a `log` parameter that was given as 0. */
const nearlyZero = 1e-8;

function problemsOf(parameters: readonly Parameter[], given: Readonly<Record<string, number>>, use: string): Problem[] {
  const byName = new Map(parameters.map((parameter) => [parameter.name, parameter]));
  return Object.entries(given).flatMap(([name, value]) => {
    const parameter = byName.get(name);
    if (!parameter) {
      return { message: `"${name}" is not an estimated parameter of this model.${suggest(name, [...byName.keys()])}` };
    }
    const { lower, upper } = parameter;
    const slack = rounding * Math.abs(value);
    if (Number.isFinite(value) && value >= lower - slack && value <= upper + slack) return [];
    return { message: `"${name}" cannot ${use} ${value}: its bounds are ${lower} and ${upper}.` };
  });
}

export function startOf(parameters: readonly Parameter[], options: FitOptions): Start {
  const { start = {}, hold = {}, warmStart, evaluateOnly } = options;
  const problems = [...problemsOf(parameters, start, 'start at'), ...problemsOf(parameters, hold, 'be held at')];
  if (problems.length > 0) throw new InputError(problems);

  const earlier = new Map(warmStart?.parameters.map(({ name, value }) => [name, value]));
  const given = new Map([...earlier, ...Object.entries(start), ...Object.entries(hold)]);
  const isFree = ({ name, lower, upper }: Parameter): boolean => lower < upper && !Object.hasOwn(hold, name);
  const values = Float64Array.from(parameters, (parameter) => {
    const { name, lower, upper, scale } = parameter;
    const value = Math.min(upper, Math.max(lower, given.get(name) ?? parameter.start));
    const isSearched = isFree(parameter) && !evaluateOnly;
    return scale === 'log' && value === 0 && isSearched ? Math.min(upper, nearlyZero) : value;
  });
  const shared = parameters.filter(({ name }) => earlier.has(name)).length;
  return {
    values,
    free: [...parameters.keys()].filter((place) => isFree(parameters[place])),
    isWarm:
      shared > parameters.length / 2 && Object.entries(start).every(([name, value]) => earlier.get(name) === value),
  };
}
