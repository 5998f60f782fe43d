/** Deviations by year and bin, whose correlation is ρ(year)^|Δyear| · ρ(bin)^|Δbin| (Xu et al. 2019). */
import type { Grid } from '../../spec/grids.js';
import {
  addN,
  concat,
  div,
  log,
  mul,
  reshape,
  slice,
  square,
  sub,
  sum,
  zeros,
  type Operand,
  type Tensor,
} from '../../tensor/index.js';
import { unexplainedShare } from './autoregression.js';
import { heldBy, numberAt, numbersAt } from './numbers.js';
import { inYears } from './over-years.js';
import type { Scope } from './scope.js';
import { gridRow } from './variation.js';

/** The sd in each bin, [bin], and the correlations along the year and bin axes. */
export function gridProcess(scope: Scope, { settings, bins }: Grid): { sds: Tensor; correlations: Operand[] } {
  const { sd, yearCorrelation = 0, binCorrelation = 0 } = settings;
  const listed = [sd].flat();
  return scope.once([gridProcess, settings], () => ({
    sds: numbersAt(
      scope,
      bins.map((_, bin) => listed[Math.min(bin, listed.length - 1)]),
    ),
    correlations: [yearCorrelation, binCorrelation].map((number) => numberAt(scope, number)),
  }));
}

/** [year, bin] */
function heldGrid(scope: Scope, { settings, years, bins }: Grid): Tensor {
  return scope.once([heldGrid, settings], () => reshape(heldBy(scope, settings), [years.length, bins.length]));
}

/** The logarithm of the effect in some years, [year, bin], or nothing if none of them has deviations. */
export function gridEffects(scope: Scope, grid: Grid, years: readonly number[]): Tensor | undefined {
  const rows = years.map((year) => gridRow(grid, year));
  if (rows.every((row) => row === 'none')) return undefined;
  const held = heldGrid(scope, grid);
  const beyond = { none: grid.years.length, mean: grid.years.length + 1 };
  const all = concat([held, zeros([1, grid.bins.length]), div(sum(held, 0, true), grid.years.length)], 0);
  const deviations = inYears(
    all,
    rows.map((row) => (typeof row === 'number' ? row : beyond[row])),
  );
  return grid.settings.scaledBySd ? mul(deviations, gridProcess(scope, grid).sds) : deviations;
}

/** Takes the correlation along one axis out of values whose variance is 1. */
function whitened(values: Tensor, correlation: Operand, axis: number): Tensor {
  const later = values.shape[axis] - 1;
  if (correlation === 0 || later === 0) return values;
  const innovations = sub(slice(values, axis, 1, later), mul(correlation, slice(values, axis, 0, later)));
  return concat([slice(values, axis, 0, 1), div(innovations, unexplainedShare(correlation))], axis);
}

/** The negative log density, without its constant. */
export function gridPenalty(scope: Scope, grid: Grid): Tensor {
  const { countedYears = grid.years.length, weight = 1 } = grid.settings;
  const { sds, correlations } = gridProcess(scope, grid);
  const standardised = div(heldGrid(scope, grid), sds);
  const [years, bins] = standardised.shape;
  const innovations = [(years - 1) * bins, years * (bins - 1)];
  const terms = [
    mul(0.5, sum(square(correlations.reduce<Tensor>(whitened, standardised)))),
    mul(countedYears, sum(log(sds))),
    ...correlations.map((correlation, axis) => mul(innovations[axis], log(unexplainedShare(correlation)))),
  ];
  return mul(weight, addN(terms));
}
