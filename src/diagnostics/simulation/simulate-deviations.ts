import { survivalDeviations } from '../../model/history/number-states.js';
import { isFromR0, recruitmentProcess } from '../../model/history/recruitment-deviations.js';
import { deviationsFromCurve } from '../../model/history/recruitment-penalty.js';
import { traceDynamics, type Model } from '../../model/model.js';
import { knownProcess, nextDeviation, type Autoregression } from '../../model/parameters/autoregression.js';
import { heldProcess } from '../../model/parameters/deviations.js';
import { gridStepper } from '../../model/parameters/grid-deviations.js';
import { lastFreeYear } from '../../model/parameters/states.js';
import type { Grid } from '../../spec/grids.js';
import { scopeOf, type Scope } from '../../model/parameters/scope.js';
import { range } from '../../numerics/lists.js';
import type { Random } from '../../numerics/random.js';
import { compileFunction, concat, constant, reshape } from '../../tensor/index.js';

/** A process of deviations, whose years are held in order by one or more entries of the spec. */
interface HeldProcess {
  /** `afterGap` if years without deviations come between it and the entry before. */
  entries: { owner: object; afterGap?: boolean }[];
  process(scope: Scope): Autoregression;
  /** The last year that has a flat prior. */
  lastFree?: number;
}

function processesOf({ spec, layout, registry }: Model): HeldProcess[] {
  const ofPools = Object.values(spec.recruitment).flatMap((own, pool): HeldProcess[] => {
    const { deviations } = own;
    const lastFree = lastFreeYear({ spec, layout }, own);
    const entries = registry.periods[pool].map((owner, place, all) => ({
      owner,
      afterGap: place > 0 && owner.from > all[place - 1].to + 1,
    }));
    return deviations ? [{ entries, lastFree, process: (scope) => recruitmentProcess(scope, deviations) }] : [];
  });
  const ofNumbers = registry.numbers.flatMap(({ number: { deviations } }): HeldProcess[] =>
    deviations ? [{ entries: [{ owner: deviations }], process: (scope) => heldProcess(scope, deviations) }] : [],
  );
  return [...ofPools, ...ofNumbers];
}

/** Between parameters that are states, such as log numbers and recruits from R0, and the deviations that they imply. */
interface Restating {
  toDeviations(values: ArrayLike<number>): Float64Array;
  toStates(deviations: Float64Array, near: ArrayLike<number>): Float64Array;
}

function prepareRestating(model: Model): Restating {
  const { registry, parameters } = model;
  const opening = scopeOf(model, constant(parameters.map(({ start }) => start)));
  const periods = registry.periods.flatMap((own, pool) =>
    own.flatMap((period) => {
      const { offset } = registry.holdings.get(period)!;
      const years = range(period.from, period.to).filter((year) => isFromR0(opening, pool, year));
      if (offset === undefined || years.length === 0) return [];
      return { pool, years, places: years.map((year) => offset + year - period.from) };
    }),
  );
  const survival = registry.states.filter(({ grid }) => grid);
  const places = [
    ...periods.flatMap((period) => period.places),
    ...survival.flatMap((states) => states.cells.map((_, cell) => registry.holdings.get(states)!.offset! + cell)),
  ];
  if (places.length === 0) return { toDeviations: (values) => Float64Array.from(values), toStates: (drawn) => drawn };
  const compiled = compileFunction({ values: parameters.length }, ({ values }) => {
    const { scope, history } = traceDynamics(model, values);
    const ofRecruits = periods.map(({ pool, years }) => deviationsFromCurve(history, pool, years));
    const ofSurvival = survival.map((states) => reshape(survivalDeviations(scope, states, history.carried!), [-1]));
    return { deviations: concat([...ofRecruits, ...ofSurvival], 0) };
  });
  function toDeviations(values: ArrayLike<number>): Float64Array {
    const { deviations } = compiled.run({ values });
    const all = Float64Array.from(values);
    places.forEach((place, entry) => (all[place] = deviations[entry]));
    return all;
  }
  // A year's numbers depend only on earlier years, and its recruits on those too, so two rounds settle one more year.
  function toStates(drawn: Float64Array, near: ArrayLike<number>): Float64Array {
    const values = drawn.slice();
    for (const place of places) values[place] = near[place];
    for (let round = 0; round < 2 * model.layout.years.length; round++) {
      const found = toDeviations(values);
      for (const place of places) {
        const { lower, upper } = parameters[place];
        values[place] = Math.min(upper, Math.max(lower, values[place] + drawn[place] - found[place]));
      }
    }
    return values;
  }
  return { toDeviations, toStates };
}

/** Writes a grid's draws over its values. A random walk of F starts from the first year's. */
function drawGrid(scope: Scope, grid: Grid, values: Float64Array, random: Random): void {
  const next = gridStepper(scope, grid);
  const bins = grid.bins.length;
  let row = grid.of === 'fishing' ? [...values.subarray(0, bins)] : undefined;
  for (let year = row ? 1 : 0; year < grid.years.length; year++) {
    row = next(row, () => random.normal());
    values.set(row, year * bins);
  }
}

/**
 * Draws each estimated deviation from the process that the objective gives it, within its bounds. Fixed ones stay, and so
 * do the states of the first year that have a flat prior.
 */
export function prepareDeviationDraws(model: Model): (values: ArrayLike<number>, random: Random) => Float64Array {
  const { registry, parameters } = model;
  const processes = processesOf(model);
  const grids = [
    ...[...registry.grids.values()].map((grid) => ({ grid, owner: grid.settings })),
    ...registry.states.flatMap((states) => (states.grid ? { grid: states.grid, owner: states } : [])),
  ];
  const bounded = (value: number, place: number): number =>
    Math.min(parameters[place].upper, Math.max(parameters[place].lower, value));
  let restating: Restating | undefined;
  return (values, random) => {
    restating ??= prepareRestating(model);
    const drawn = restating.toDeviations(values);
    const scope = scopeOf(model, constant(values));
    for (const { grid, owner } of grids) {
      const { start, offset } = registry.holdings.get(owner)!;
      if (offset === undefined) continue;
      drawGrid(scope, grid, drawn.subarray(offset), random);
      start.forEach((_, cell) => (drawn[offset + cell] = bounded(drawn[offset + cell], offset + cell)));
    }
    for (const { entries, process, lastFree = -Infinity } of processes) {
      const known = knownProcess(process(scope));
      let previous: number | undefined;
      for (const { owner, afterGap } of entries) {
        const { start, offset } = registry.holdings.get(owner)!;
        if (afterGap) previous = 0;
        start.forEach((fixed, year) => {
          if (offset === undefined) return void (previous = fixed);
          const place = offset + year;
          if (parameters[place].year! > lastFree)
            drawn[place] = bounded(nextDeviation(known, previous, random.normal()), place);
          previous = drawn[place];
        });
      }
    }
    return restating.toStates(drawn, values);
  };
}
