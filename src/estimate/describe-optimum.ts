import type { Optimum, Outcome, ParameterEstimate, ParameterStatus } from './results.js';
import type { Stationarity } from './search/stationarity.js';
import type { Fitting } from './search/subproblem.js';
import type { Uncertainty } from './uncertainty/covariance.js';
import { convergedGradient, verdictOf } from './verdict.js';

/** Where a fit started and ended. */
export interface Ending {
  /** On the natural scale. */
  start: Float64Array;
  stationarity: Stationarity;
  uncertainty?: Uncertainty;
  /** What stood in the way of the search or of the Hessian, in words. */
  obstacle?: string;
}

/** A search that ends further than this many standard errors from the minimum gives none. */
const nearEnough = 0.1;

function statusesOf({ free }: Fitting, { stationarity, uncertainty }: Ending): ParameterStatus[] {
  const { point, atLower, atUpper, idle } = stationarity;
  const statuses = Array.from(point, (): ParameterStatus => 'held');
  for (const place of free) statuses[place] = 'estimated';
  for (const place of atLower) statuses[place] = 'lower-bound';
  for (const place of atUpper) statuses[place] = 'upper-bound';
  for (const place of [...idle, ...(uncertainty?.withoutEffect ?? [])]) statuses[place] = 'no-effect';
  for (const place of uncertainty?.confounded.flat() ?? []) statuses[place] = 'confounded';
  return statuses;
}

function outcomeOf({ options, monitor }: Fitting, { stationarity, uncertainty }: Ending): Outcome {
  if (options.evaluateOnly) return 'evaluated';
  if (monitor.aborted) return 'interrupted';
  if (!(stationarity.maxGradient < convergedGradient)) return 'not-converged';
  return uncertainty?.state === 'indefinite' ? 'not-a-minimum' : 'converged';
}

/** Puts the end of a fit in the user's terms. */
export function optimumOf(fitting: Fitting, ending: Ending): Optimum {
  const { model, scale, monitor, options } = fitting;
  const { start, stationarity, uncertainty } = ending;
  const { point, value: objective, gradient, maxGradient } = stationarity;
  const nameOf = (place: number): string => model.parameters[place].name;
  const slopes = scale.slopes(point);
  const isFar = !options.evaluateOnly && uncertainty !== undefined && uncertainty.distance > nearEnough;
  const valid = uncertainty?.state === 'indefinite' || isFar ? undefined : uncertainty;
  const covariance = valid?.covariance;

  const statuses = statusesOf(fitting, ending);
  const values = scale.toNatural(point);
  const unmoved = scale.toSearch(start);
  const parameters = model.parameters.map(({ lower, upper, ...parameter }, place): ParameterEstimate => {
    const status = statuses[place];
    const variance = status === 'estimated' ? covariance?.[place * (point.length + 1)] : undefined;
    return {
      ...parameter,
      start: start[place],
      ...(Number.isFinite(lower) && { lower }),
      ...(Number.isFinite(upper) && { upper }),
      value: point[place] === unmoved[place] ? start[place] : values[place],
      ...(variance !== undefined && { standardError: Math.sqrt(variance) }),
      status,
      gradient: gradient[place],
    };
  });

  const outcome = outcomeOf(fitting, ending);
  const verdict = verdictOf({
    outcome,
    maxGradient,
    steepest: stationarity.steepest === undefined ? undefined : nameOf(stationarity.steepest),
    parameters,
    confounded: uncertainty?.confounded.map((group) => group.map(nameOf)) ?? [],
    hessian: uncertainty?.state ?? 'not-computed',
    isFar,
    obstacle: outcome === 'not-converged' || (options.hessian !== false && !uncertainty) ? ending.obstacle : undefined,
    falling: uncertainty?.suspects.map(nameOf) ?? [],
  });
  return {
    converged: outcome !== 'interrupted' && maxGradient < convergedGradient && uncertainty?.state !== 'indefinite',
    objective,
    maxGradient,
    verdict,
    parameters,
    covariance,
    flatDirections:
      valid?.flat.map((direction) => Array.from(direction, (change, place) => change * slopes[place])) ?? [],
    effort: { ...monitor.effort },
  };
}
