import { product } from '../../numerics/tensor-algebra.js';
import type { ErrorSettings } from '../../spec/observation.js';
import {
  add,
  constant,
  div,
  gather,
  log,
  log1p,
  mul,
  normalCdf,
  sqrt,
  square,
  sub,
  sum,
  type Tensor,
} from '../../tensor/index.js';
import { numberAt, numberOver } from '../parameters/numbers.js';
import type { Scope } from '../parameters/scope.js';
import type { Dataset } from './dataset.js';

/** A row with one value. */
export interface Measurement {
  year: number;
  value: number;
  sd?: number;
  cv?: number;
  weight?: number;
}

export function isLognormal({ distribution }: ErrorSettings): boolean {
  return distribution !== 'normal';
}

/** A row's own sd on the scale of its distribution: χ in Porch's eq. 27. 0 if none is given. */
export function observationSd(settings: ErrorSettings, row: Measurement): number {
  const { sd, cv = 0 } = (row.sd ?? row.cv) === undefined ? settings : row;
  return sd ?? (isLognormal(settings) ? Math.sqrt(Math.log1p(cv * cv)) : cv * Math.abs(row.value));
}

/** The whole sd of each row, [row]: σ² = (χ + extra)² + λ·σ²(process), Porch's eq. 27. */
export function totalSd(scope: Scope, settings: ErrorSettings, rows: readonly Measurement[]): Tensor {
  const own = constant(rows.map((row) => observationSd(settings, row)));
  const sd = add(
    own,
    numberOver(
      scope,
      settings.extraSd ?? 0,
      rows.map(({ year }) => year),
    ),
  );
  if (!settings.processVarianceWeight) return sd;
  return sqrt(add(square(sd), mul(settings.processVarianceWeight, numberAt(scope, scope.spec.processVariance ?? 0))));
}

/** The rows that enter the likelihood. A zero under a lognormal error is a closure, and is not fitted. */
export function fittedRows(settings: ErrorSettings, rows: readonly Measurement[]): number[] {
  const fitted = (row: Measurement): boolean =>
    row.weight !== 0 && (row.value !== 0 || (!isLognormal(settings) && observationSd(settings, row) > 0));
  return settings.weight === 0 ? [] : [...rows.keys()].filter((place) => fitted(rows[place]));
}

/** Observations, predictions and their sd, each [row]. */
export interface Paired {
  observed: Tensor;
  predicted: Tensor;
  sd: Tensor;
}

/** The fitted rows alone, with their weights. */
export function fittedPart(
  settings: ErrorSettings,
  rows: readonly Measurement[],
  all: Paired,
): (Paired & { weights: Tensor }) | undefined {
  const places = fittedRows(settings, rows);
  if (places.length === 0) return undefined;
  const part = (values: Tensor): Tensor => (places.length === rows.length ? values : gather(values, places));
  const weights = constant(places.map((place) => rows[place].weight ?? 1));
  return { observed: part(all.observed), predicted: part(all.predicted), sd: part(all.sd), weights };
}

/** Observed less predicted, on the scale of the distribution. */
export function residualsOf(settings: ErrorSettings, { observed, predicted, sd }: Paired): Tensor {
  if (!isLognormal(settings)) return sub(observed, predicted);
  const { addedConstant = 0 } = settings;
  const residuals = sub(log(add(observed, addedConstant)), log(add(predicted, addedConstant)));
  return settings.meanUnbiased ? add(residuals, mul(0.5, square(sd))) : residuals;
}

/** Σ ½·z² + log σ (Porch, eq. 25), or with Student's tails Σ ½(ν + 1)·log(1 + z²/ν) + log σ. */
export function errorObjective(settings: ErrorSettings, rows: readonly Measurement[], all: Paired): Tensor {
  const fitted = fittedPart(settings, rows, all);
  if (!fitted) return constant(0);
  const { degreesOfFreedom: freedom, logSdTerm = true, truncation, weight = 1 } = settings;
  const squares = square(div(residualsOf(settings, fitted), fitted.sd));
  const kernel = freedom === undefined ? mul(0.5, squares) : mul((freedom + 1) / 2, log1p(div(squares, freedom)));
  let terms = logSdTerm ? add(kernel, log(fitted.sd)) : kernel;
  if (truncation) {
    const below = (limit: number): Tensor => normalCdf(div(sub(limit, fitted.predicted), fitted.sd));
    terms = add(terms, mul(truncation.subtracted ? -1 : 1, log(sub(below(truncation.max), below(truncation.min)))));
  }
  return mul(weight, sum(product(fitted.weights, terms)));
}

/** What a dataset of single values shares with every other. */
export function measuredValues(
  settings: ErrorSettings,
  rows: readonly Measurement[],
): Pick<Dataset, 'settings' | 'observed' | 'pattern'> {
  const pattern = rows.map((row) => `${observationSd(settings, row)}${row.value === 0 ? 'z' : ''}`).join();
  return { settings, observed: rows.map(({ value }) => value), pattern };
}
