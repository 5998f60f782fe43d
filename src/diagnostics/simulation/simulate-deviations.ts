import { isFromR0, recruitmentProcess } from '../../model/history/recruitment-deviations.js';
import { deviationsFromCurve } from '../../model/history/recruitment-penalty.js';
import { traceDynamics, type Model } from '../../model/model.js';
import { nextDeviation, type Autoregression } from '../../model/parameters/autoregression.js';
import { heldProcess } from '../../model/parameters/deviations.js';
import { gridProcess } from '../../model/parameters/grid-deviations.js';
import type { Grid } from '../../spec/grids.js';
import { scopeOf, type Scope } from '../../model/parameters/scope.js';
import { range } from '../../numerics/lists.js';
import type { Random } from '../../numerics/random.js';
import { compileFunction, concat, constant, knownValues, stack } from '../../tensor/index.js';

/** A process of deviations, whose years are held in order by one or more entries of the spec. */
interface HeldProcess {
  /** `afterGap` if years without deviations come between it and the entry before. */
  entries: { owner: object; afterGap?: boolean }[];
  process(scope: Scope): Autoregression;
}

function processesOf({ spec, registry }: Model): HeldProcess[] {
  const ofPools = Object.values(spec.recruitment).flatMap(({ deviations }, pool): HeldProcess[] => {
    const entries = registry.periods[pool].map((owner, place, all) => ({
      owner,
      afterGap: place > 0 && owner.from > all[place - 1].to + 1,
    }));
    return deviations ? [{ entries, process: (scope) => recruitmentProcess(scope, deviations) }] : [];
  });
  const ofNumbers = registry.numbers.flatMap(({ number: { deviations } }): HeldProcess[] =>
    deviations ? [{ entries: [{ owner: deviations }], process: (scope) => heldProcess(scope, deviations) }] : [],
  );
  return [...ofPools, ...ofNumbers];
}

/**
 * Turns drawn deviations from the curve into parameters, where those are from R0. A year's curve depends only on earlier
 * years, so each round settles at least one more.
 */
function prepareRestating(model: Model): (drawn: Float64Array) => Float64Array {
  const { registry, parameters } = model;
  const opening = scopeOf(model, constant(parameters.map(({ start }) => start)));
  const periods = registry.periods.flatMap((own, pool) =>
    own.flatMap((period) => {
      const { offset } = registry.holdings.get(period)!;
      if (offset === undefined || !isFromR0(opening, pool, period.from)) return [];
      return { pool, offset, years: range(period.from, period.to) };
    }),
  );
  if (periods.length === 0) return (drawn) => drawn;
  const places = periods.flatMap(({ offset, years }) => years.map((_, year) => offset + year));
  const compiled = compileFunction({ values: parameters.length }, ({ values }) => {
    const { history } = traceDynamics(model, values);
    const parts = periods.map(({ pool, years }) => deviationsFromCurve(history, pool, years));
    return { deviations: concat(parts, 0) };
  });
  return (drawn) => {
    const values = drawn.slice();
    for (let round = 0; round < places.length; round++) {
      const { deviations } = compiled.run({ values });
      places.forEach((place, entry) => {
        const { lower, upper } = parameters[place];
        values[place] = Math.min(upper, Math.max(lower, values[place] + drawn[place] - deviations[entry]));
      });
    }
    return values;
  };
}

/** Independent draws, correlated along the bins of each year and then along the years. */
function drawGrid(scope: Scope, grid: Grid, random: Random): number[] {
  const { sds, correlations } = gridProcess(scope, grid);
  const [ofYears, ofBins] = Array.from(knownValues(stack(correlations))!, (correlation) => ({
    correlation,
    firstSd: 1,
    innovationSd: Math.sqrt(1 - correlation ** 2),
  }));
  const spreads = knownValues(sds)!;
  let lastYear: number[] = [];
  return grid.years.flatMap(() => {
    let below: number | undefined;
    const innovations = grid.bins.map(() => (below = nextDeviation(ofBins, below, random.normal())));
    lastYear = innovations.map((innovation, bin) => nextDeviation(ofYears, lastYear[bin], innovation));
    return lastYear.map((value, bin) => value * spreads[bin]);
  });
}

/** Draws each estimated deviation from the process that the objective gives it, within its bounds. Fixed ones stay. */
export function prepareDeviationDraws(model: Model): (values: ArrayLike<number>, random: Random) => Float64Array {
  const processes = processesOf(model);
  let restate: ReturnType<typeof prepareRestating> | undefined;
  return (values, random) => {
    const drawn = Float64Array.from(values);
    const scope = scopeOf(model, constant(values));
    for (const grid of model.registry.grids.values()) {
      const { offset } = model.registry.holdings.get(grid.settings)!;
      if (offset === undefined) continue;
      const { lower, upper } = model.parameters[offset];
      drawn.set(
        drawGrid(scope, grid, random).map((value) => Math.min(upper, Math.max(lower, value))),
        offset,
      );
    }
    for (const { entries, process } of processes) {
      const known = knownProcess(process(scope));
      let previous: number | undefined;
      for (const { owner, afterGap } of entries) {
        const { start, offset } = model.registry.holdings.get(owner)!;
        if (afterGap) previous = 0;
        start.forEach((fixed, year) => {
          if (offset === undefined) return void (previous = fixed);
          const { lower, upper } = model.parameters[offset + year];
          const deviation = nextDeviation(known, previous, random.normal());
          previous = drawn[offset + year] = Math.min(upper, Math.max(lower, deviation));
        });
      }
    }
    return (restate ??= prepareRestating(model))(drawn);
  };
}

function knownProcess({ correlation, firstSd, innovationSd }: Autoregression): Autoregression<number> {
  const values = knownValues(stack([correlation, firstSd, innovationSd]))!;
  return { correlation: values[0], firstSd: values[1], innovationSd: values[2] };
}
