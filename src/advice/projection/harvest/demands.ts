/** Solves one year's rates of F for what is asked of it: catches, shares of them, or a level of F. */
import { solveSystem, type Search, type SystemSolution } from '../../../numerics/broyden.js';
import type { Measure } from '../../basis.js';
import type { CellShares } from '../../effort.js';
import { catchName, type YearValues } from '../compiled-year.js';

/** The rates in some cells rise and fall together until a quantity reaches an amount. */
export interface Demand {
  /** The same from year to year. */
  key: string;
  cells: number[];
  amount: number;
  /** A limit on its rates below the solver's, at which it is expected to stop. */
  maxF?: number;
  measured(reading: YearValues): number;
  /** Groups among those cells that are also weighted against each other, until each has its share of their catch. */
  shares?: CellShares;
}

/** A year, and the rates that gave it. */
export interface Fished {
  rates: number[];
  reading: YearValues;
}

export interface Met extends Fished {
  solved: boolean;
  /** Whether the limit on F held a demand back. */
  isLimited: boolean;
}

export interface Solver {
  evaluate(rates: number[]): YearValues;
  maxF: number;
  /** On the relative error of each demand. */
  tolerance: number;
  /** Where like demands were last met. */
  memory: Map<string, Search>;
}

const tiny = 1e-200;
const leastLogRate = -25;
const largestLogWeight = 20;

export function catchIn(reading: YearValues, measure: Measure, cells: readonly number[]): number {
  const { start } = reading.places[catchName(measure)];
  let sum = 0;
  for (const cell of cells) sum += reading.values[start + cell];
  return sum;
}

export function catchDemand(key: string, cells: number[], amount: number, measure: Measure): Demand {
  return { key, cells, amount, measured: (reading) => catchIn(reading, measure, cells) };
}

function peakOf(rates: readonly number[], cells: readonly number[]): number {
  let peak = 0;
  for (const cell of cells) peak = Math.max(peak, rates[cell]);
  return peak;
}

/**
 * A demand's unknowns, from `first` on, are the logarithm of its largest rate and then of each later group's weight
 * against the first's. Cells outside the groups keep the groups' mean weight.
 */
function applyUnknowns(rates: number[], { cells, shares }: Demand, unknowns: readonly number[], first: number): void {
  if (shares) {
    let [before, after] = [0, 0];
    shares.groups.forEach((group, place) => {
      const weight = place === 0 ? 1 : Math.exp(unknowns[first + place]);
      for (const cell of group.cells) {
        before += rates[cell];
        after += rates[cell] *= weight;
      }
    });
    for (const group of shares.groups) for (const cell of group.cells) rates[cell] *= before / after;
  }
  const factor = Math.exp(unknowns[first]) / peakOf(rates, cells);
  for (const cell of cells) rates[cell] *= factor;
}

function addResiduals(residuals: number[], demand: Demand, reading: YearValues): void {
  residuals.push(Math.log((demand.measured(reading) + tiny) / demand.amount));
  const { shares } = demand;
  if (!shares) return;
  const perShare = shares.groups.map(({ cells, share }) => (catchIn(reading, shares.measure, cells) + tiny) / share);
  for (let group = 1; group < perShare.length; group++) residuals.push(Math.log(perShare[group] / perShare[0]));
}

function solve(pattern: number[], demands: Demand[], { evaluate, maxF, memory, tolerance }: Solver): Met {
  const [firsts, start, lower, upper]: number[][] = [[], [], [], []];
  for (const { cells, shares, maxF: limit = maxF } of demands) {
    firsts.push(start.length);
    start.push(Math.log(peakOf(pattern, cells)));
    lower.push(leastLogRate);
    upper.push(Math.max(leastLogRate, Math.log(limit)));
    for (let group = 1; group < (shares?.groups.length ?? 0); group++) {
      start.push(0);
      lower.push(-largestLogWeight);
      upper.push(largestLogWeight);
    }
  }
  let fished!: Fished;
  function residuals(unknowns: readonly number[]): number[] {
    const rates = pattern.slice();
    demands.forEach((demand, place) => applyUnknowns(rates, demand, unknowns, firsts[place]));
    fished = { rates, reading: evaluate(rates) };
    const all: number[] = [];
    for (const demand of demands) addResiduals(all, demand, fished.reading);
    return all;
  }

  const key = `${demands.map((demand) => demand.key).join()} ${start.length}`;
  const system = { residuals, lower, upper, tolerance };
  const isExpected = ({ solved, pressing }: SystemSolution): boolean =>
    solved && pressing.every((side, place) => side === 0 || demands[firsts.indexOf(place)]?.maxF !== undefined);
  let solution = solveSystem(system, memory.get(key) ?? { point: start });
  if (isExpected(solution)) memory.set(key, solution);
  else {
    // A catch may fall again at high F, so one that seems out of reach is sought once more from below.
    const low = start.map((value, place) => (firsts.includes(place) ? Math.min(value, -3) : value));
    solution = solveSystem(system, { point: low });
  }
  if (!solution.pressing.some(Boolean))
    return { rates: fished.rates, reading: fished.reading, solved: solution.solved, isLimited: false };

  const sideOf = (demand: Demand): number => solution.pressing[firsts[demands.indexOf(demand)]];
  const closed = demands.filter((demand) => sideOf(demand) < 0).flatMap(({ cells }) => cells);
  const rates = fished.rates.map((rate, cell) => (closed.includes(cell) ? 0 : rate));
  return {
    rates,
    reading: closed.length > 0 ? evaluate(rates) : fished.reading,
    solved: solution.solved && solution.pressing.every((side, place) => side === 0 || firsts.includes(place)),
    isLimited: demands.some((demand) => sideOf(demand) > 0),
  };
}

/** Meets all demands at once. `pattern` has the rates of every other cell, and the proportions within each demand. */
export function meet(pattern: readonly number[], demands: readonly Demand[], solver: Solver): Met {
  const rates = pattern.slice();
  for (const { amount, cells, shares } of demands)
    for (const cell of amount > 0 ? (shares?.closed ?? []) : cells) rates[cell] = 0;
  const open = demands.filter(({ cells }) => peakOf(rates, cells) > 0);
  return open.length > 0
    ? solve(rates, open, solver)
    : { rates, reading: solver.evaluate(rates), solved: true, isLimited: false };
}
