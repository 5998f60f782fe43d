/** The processes that projections carry on from the last fitted year, but for recruitment. */
import type { Model } from '../../model/model.js';
import { heldProcess } from '../../model/parameters/deviations.js';
import { knownProcess, nextDeviation } from '../../model/parameters/autoregression.js';
import { gridStepper } from '../../model/parameters/grid-deviations.js';
import { numberAt } from '../../model/parameters/numbers.js';
import { deviationYears } from '../../model/parameters/registry.js';
import { scopeOf, type Scope } from '../../model/parameters/scope.js';
import { lastingStates } from '../../model/parameters/states.js';
import { range, total } from '../../numerics/lists.js';
import type { Grid } from '../../spec/grids.js';
import type { Deviations } from '../../spec/number.js';
import { constant, knownValues, stack } from '../../tensor/index.js';
import type { Advisor, Assessment } from '../advisor.js';

/** What the processes make of one projected year. */
export interface ProcessYear {
  /** The parameters, with this year's deviations in the place of the last fitted year's, whose conditions it takes. */
  values: Float64Array;
  /** Multiplies the numbers that the year before leaves, [stock, cohort, habitat, age]. */
  survival: Float64Array;
  /** Multiplies each fishery's F. */
  fishing: number[];
}

/** Nothing where a model has no such process. */
export type Processes = (year: number) => ProcessYear | undefined;

/** Takes a process on by a year, from standard normal draws, and writes its effect. */
type Carrier = (year: ProcessYear, draw: () => number) => void;

/** Whether projections take the part of the model at a path from the last fitted year alone. */
function isFromLastYear({ model, basis, projections: { years = {} } }: Advisor, path: (string | number)[]): boolean {
  const { gear = basis.years.gear, biology = basis.years.biology, naturalMortality = biology } = years;
  const { movement = basis.years.movement, settlement = basis.years.settlement } = years;
  const byKey: Record<string, typeof gear> = {
    ...{ naturalMortality, predation: naturalMortality, movement, weights: biology, split: settlement },
  };
  const own = byKey[path[2]] ?? { fleets: gear, stocks: biology }[path[0]];
  const all = path[0] === 'recruitment' ? [] : [gear, biology, naturalMortality, movement, settlement];
  return (own ? [own] : all).every((span) => span !== 'projected' && span.from === model.spec.years.last);
}

/** The integrated deviations that act on projected fish, and the random walks of F, if they reach the last fitted year. */
function carriedDeviations(advisor: Advisor): {
  numbers: { name: string; deviations: Deviations }[];
  grids: Grid[];
} {
  const { spec, registry } = advisor.model;
  const goesOn = (owner: object, years: number[], path: (string | number)[]): boolean =>
    registry.holdings.get(owner)?.offset !== undefined &&
    years.at(-1) === spec.years.last &&
    isFromLastYear(advisor, path);
  return {
    numbers: registry.numbers.flatMap(({ name, path, number: { deviations } }) => {
      const isOfData = ['ageingErrors', 'tags'].includes(String(path[0])) || path[2] === 'observations';
      if (!deviations?.integrated || deviations.holdLast || isOfData || path[2] === 'fishing') return [];
      return goesOn(deviations, deviationYears(spec, deviations), path) ? { name, deviations } : [];
    }),
    grids: [...registry.grids.values()].filter(
      ({ settings, years, path, of }) => (settings.integrated || of === 'fishing') && goesOn(settings, years, path),
    ),
  };
}

/** The places of an owner's parameters. */
function placesOf({ registry }: Pick<Model, 'registry'>, owner: object): [number, number] {
  const { offset = NaN, start } = registry.holdings.get(owner)!;
  return [offset, offset + start.length];
}

function numberCarrier(scope: Scope, fitted: Float64Array, deviations: Deviations): Carrier {
  const [start, end] = placesOf(scope, deviations);
  const process = knownProcess(heldProcess(scope, deviations));
  let held = fitted[end - 1];
  if (!deviations.standardised)
    return ({ values }, draw) => void (values[end - 1] = held = nextDeviation(process, held, draw()));
  // The parameters are innovations, so the last takes whatever brings ε / sd to its projected value.
  const [correlation] = knownValues(stack([numberAt(scope, deviations.correlation ?? 0)]))!;
  const lastSum = fitted.subarray(start, end).reduce((sum, innovation) => correlation * sum + innovation, 0);
  let sum = lastSum;
  return ({ values }, draw) => {
    held = nextDeviation(process, held, draw());
    sum = correlation * sum + held;
    values[end - 1] = fitted[end - 1] + sum - lastSum;
  };
}

/** A fishery's mean F over the reported ages, as a share of its apical F. Without F at those, over the ages that have any. */
function meanSelectivity({ spec }: Scope, { bins }: Grid, logF: number[]): number {
  const { from, to } = spec.reporting.ages ?? { from: spec.ages.first, to: spec.ages.last };
  const ages = to < bins[0] ? range(bins[0], spec.ages.last) : range(Math.max(from, bins[0]), to);
  const apical = Math.max(...logF);
  return total(ages.map((age) => Math.exp(logF[bins.findLastIndex((bin) => bin <= age)] - apical))) / ages.length;
}

/** A random walk of F moves the fishing among the ages. Its level is for the harvest rule, so the mean F is kept. */
function gridCarrier(scope: Scope, fitted: Float64Array, grid: Grid): Carrier {
  const [, end] = placesOf(scope, grid.settings);
  const next = gridStepper(scope, grid);
  const last = [...fitted.subarray(end - grid.bins.length, end)];
  const fishery = scope.fisheries.findIndex(({ name }) => name === grid.path[1]);
  let row = last;
  return ({ values, fishing }, draw) => {
    row = next(row, draw);
    values.set(row, end - row.length);
    if (grid.of === 'fishing')
      fishing[fishery] = meanSelectivity(scope, grid, last) / meanSelectivity(scope, grid, row);
  };
}

function survivalCarriers(scope: Scope, lastDeviations: Float64Array): Carrier[] {
  const size = scope.layout.shape.reduce((product, length) => product * length);
  let taken = 0;
  return lastingStates(scope).map(({ grid, ages, cells }) => {
    const next = gridStepper(scope, grid!);
    let row = [...lastDeviations.subarray(taken, (taken += ages.length))];
    return ({ survival }, draw) => {
      row = next(row, draw);
      row.forEach((deviation, age) => (survival[cells[age] % size] = Math.exp(deviation)));
    };
  });
}

/** Each projected year's processes. Without a way to `draw` standard normals, they follow their mean path. */
export function processesAhead({ advisor, values, digest }: Assessment, draw = (): number => 0): Processes {
  const { model } = advisor;
  const { numbers, grids } = carriedDeviations(advisor);
  if (numbers.length + grids.length + lastingStates(model).length === 0) return () => undefined;
  const scope = scopeOf(model, constant(values));
  const carriers = [
    ...survivalCarriers(scope, digest.record.all('lastSurvival')),
    ...grids.map((grid) => gridCarrier(scope, values, grid)),
    ...numbers.map(({ deviations }) => numberCarrier(scope, values, deviations)),
  ];
  const cells = model.layout.shape.reduce((product, length) => product * length);
  const years: ProcessYear[] = [];
  return (year) => {
    const ahead = year - model.spec.years.last - 1;
    while (years.length <= ahead) {
      const next = {
        values: values.slice(),
        survival: new Float64Array(cells).fill(1),
        fishing: model.fisheries.map(() => 1),
      };
      for (const carry of carriers) carry(next, draw);
      // A compiled year works its conditions out again whenever it is handed another array.
      const before = years.at(-1)?.values ?? values;
      years.push(next.values.every((value, place) => value === before[place]) ? { ...next, values: before } : next);
    }
    return years[ahead];
  };
}

/** A sentence on the processes that go on, if any do. */
export function carriedInWords(advisor: Advisor): string[] {
  const { numbers, grids } = carriedDeviations(advisor);
  const names = new Set([
    ...lastingStates(advisor.model).map(({ grid }) => grid!.name),
    ...grids.map(({ name }) => name),
    ...numbers.map(({ name }) => `${name}.deviations`),
  ]);
  if (names.size === 0) return [];
  return [`Projections carry ${[...names].join(', ')} on: along their mean path, or by draws in stochastic runs.`];
}
