/** Deviations by year and bin, whose correlation is ρ(year)^|Δyear| · ρ(bin)^|Δbin| (Xu et al. 2019). */
import { total } from '../../numerics/lists.js';
import { isWalk, type Grid } from '../../spec/grids.js';
import {
  add,
  addN,
  complement,
  gather,
  max,
  sqrt,
  concat,
  div,
  knownValues,
  log,
  stack,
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
import { nextDeviation, unexplainedShare, type Autoregression } from './autoregression.js';
import { heldBy, numberAt, numbersAt } from './numbers.js';
import { inYears } from './over-years.js';
import type { Scope } from './scope.js';
import { gridRow } from './variation.js';

/** The sd in each bin, [bin], and the correlations along the year and bin axes. Of a random walk, those of its steps. */
export function gridProcess(scope: Scope, grid: Grid): { sds: Tensor; correlations: Operand[] } {
  const { settings, bins } = grid;
  const { sd, yearCorrelation = 0, binCorrelation = 0 } = settings;
  const listed = [sd].flat();
  return scope.once([gridProcess, grid], () => ({
    sds: numbersAt(
      scope,
      bins.map((_, bin) => listed[Math.min(bin, listed.length - 1)]),
    ),
    correlations: [isWalk(grid) ? 0 : yearCorrelation, binCorrelation].map((number) => numberAt(scope, number)),
  }));
}

/** [year, bin] */
function heldGrid(scope: Scope, { settings, years, bins }: Grid): Tensor {
  return scope.once([heldGrid, settings], () => reshape(heldBy(scope, settings), [years.length, bins.length]));
}

/** The largest log F of a random walk in each fitted year, [year]. Beyond its own years, that of the nearest. */
export function logApicalF(scope: Scope, grid: Grid): Tensor {
  return gather(
    max(heldGrid(scope, grid), 1),
    scope.layout.years.map((year) => gridRow(grid, year) as number),
  );
}

/** The logarithm of the effect in some years, [year, bin], or nothing if none of them has deviations. */
export function gridEffects(scope: Scope, grid: Grid, years: readonly number[]): Tensor | undefined {
  const rows = years.map((year) => gridRow(grid, year));
  if (rows.every((row) => row === 'none')) return undefined;
  const held = heldGrid(scope, grid);
  const beyond = { none: grid.years.length, mean: grid.years.length + 1 };
  const all = scope.once([gridEffects, grid], () =>
    grid.of === 'fishing'
      ? sub(held, max(held, 1, true))
      : concat([held, zeros([1, grid.bins.length]), div(sum(held, 0, true), grid.years.length)], 0),
  );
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

/** The same where every two bins have that correlation: the mean and the departures from it are scaled apart. */
function whitenedAlike(values: Tensor, correlation: Operand): { values: Tensor; logSds: Tensor } {
  const bins = values.shape[1];
  const mean = div(sum(values, 1, true), bins);
  const [ofMean, ofRest] = [sqrt(add(1, mul(bins - 1, correlation))), sqrt(complement(correlation))];
  return {
    values: add(div(mean, ofMean), div(sub(values, mean), ofRest)),
    logSds: add(log(ofMean), mul(bins - 1, log(ofRest))),
  };
}

/** The yearly steps of a random walk. That of log F has none to its first year, and others start from 0. */
function stepsOf({ of }: Grid, values: Tensor): Tensor {
  const path = of === 'fishing' ? values : concat([zeros([1, values.shape[1]]), values], 0);
  const steps = path.shape[0] - 1;
  return sub(slice(path, 0, 1, steps), slice(path, 0, 0, steps));
}

/** The negative log density of a grid's values, [year, bin], without ½·log 2π for each. */
export function gridPenalty(scope: Scope, grid: Grid, values = heldGrid(scope, grid)): Tensor {
  if (grid.of === 'fishing' && grid.years.length === 1) return zeros([]);
  const { sds, correlations } = gridProcess(scope, grid);
  const [ofYears, ofBins] = correlations;
  const standardised = div(isWalk(grid) ? stepsOf(grid, values) : values, sds);
  const [years, bins] = standardised.shape;
  const { countedYears = years, weight = 1, binPattern } = grid.settings;
  const byYear = whitened(standardised, ofYears, 0);
  const byBoth =
    binPattern === 'compound'
      ? whitenedAlike(byYear, ofBins)
      : { values: whitened(byYear, ofBins, 1), logSds: mul(bins - 1, log(unexplainedShare(ofBins))) };
  const terms = [
    mul(0.5, sum(square(byBoth.values))),
    mul(countedYears, sum(log(sds))),
    mul((years - 1) * bins, log(unexplainedShare(ofYears))),
    mul(years, byBoth.logSds),
  ];
  return mul(weight, addN(terms));
}

/** An autoregression whose variance is 1. */
function unitProcess(correlation: number): Autoregression<number> {
  return { correlation, firstSd: 1, innovationSd: Math.sqrt(1 - correlation ** 2) };
}

/** Gives independent draws, one for each bin, their correlation. */
function correlated(draws: number[], correlation: number, pattern?: 'ar1' | 'compound'): number[] {
  let below: number | undefined;
  if (pattern !== 'compound')
    return draws.map((draw) => (below = nextDeviation(unitProcess(correlation), below, draw)));
  const mean = total(draws) / draws.length;
  // A correlation that is drawn from its standard error may be lower than so many bins can share.
  const ofMean = Math.sqrt(Math.max(0, 1 + (draws.length - 1) * correlation));
  return draws.map((draw) => mean * ofMean + (draw - mean) * Math.sqrt(1 - correlation));
}

/**
 * At constant parameters: the row that follows another, or the first row, from a standard normal draw for each bin.
 * Draws of 0 give the mean.
 */
export function gridStepper(
  scope: Scope,
  grid: Grid,
): (previous: number[] | undefined, draw: () => number) => number[] {
  const process = gridProcess(scope, grid);
  const [ofYears, ofBins] = knownValues(stack(process.correlations))!;
  const sds = [...knownValues(process.sds)!];
  const yearly = isWalk(grid) ? { correlation: 1, firstSd: 1, innovationSd: 1 } : unitProcess(ofYears);
  return (previous, draw) =>
    correlated(
      sds.map(() => draw()),
      ofBins,
      grid.settings.binPattern,
    ).map((innovation, bin) => nextDeviation(yearly, previous?.[bin], innovation * sds[bin]));
}
