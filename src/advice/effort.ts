/** Yearly rates of F as plain numbers. A `cell` is a place in [season, fishery]. */
import type { Structure } from '../model/parameters/structure.js';
import { total } from '../numerics/lists.js';
import { InputError } from '../spec/problems.js';
import type { Basis, Measure, Shares } from './basis.js';

/** The pattern that a multiplier scales. */
export interface Effort {
  rates: number[];
  /** The cells of the scaled fleets. */
  scaled: number[];
  /** The multiplier of recent fishing: 1, or 0 if the scaled fleets had none, and `rates` gives each an equal F. */
  current: number;
  /** Those of SPR points, [spawning, pool]: a mean, or 1 for R0. They are 0 where those points follow the curve. */
  recruits: number[];
}

/** The cells in which some fisheries can fish. */
export function cellsOf({ fisheries }: Structure, chosen: readonly number[]): number[] {
  return chosen.flatMap((fishery) => fisheries[fishery].seasons.map((season) => season * fisheries.length + fishery));
}

/** A year's apical F, summed over cells. */
export function apicalSum(
  { layout, fisheries }: Structure,
  rates: ArrayLike<number>,
  cells: readonly number[],
): number {
  return total(cells.map((cell) => rates[cell] * layout.durations[Math.floor(cell / fisheries.length)]));
}

/** Rates by cell, each times the factor of its fishery. */
export function timesByFishery(rates: readonly number[], factors: readonly number[]): number[] {
  return rates.map((rate, cell) => rate * factors[cell % factors.length]);
}

/** `recent` has the rates, and then the recruits. */
export function effortFrom(structure: Structure, { parts }: Basis, recent: ArrayLike<number>): Effort {
  const fisheries = [...parts.keys()].filter((fishery) => parts[fishery].role === 'scaled');
  const scaled = cellsOf(structure, fisheries);
  const rates = Array.from(recent);
  const recruits = rates.splice(structure.layout.durations.length * parts.length);
  if (scaled.some((cell) => rates[cell] !== 0)) return { rates, scaled, current: 1, recruits };
  for (const fishery of fisheries) {
    const rate = 1 / fisheries.length / structure.fisheries[fishery].activeDuration;
    for (const cell of cellsOf(structure, [fishery])) rates[cell] = rate;
  }
  return { rates, scaled, current: 0, recruits };
}

/** Shares of the catch by cell. `groups` has those with a share above 0, and `closed` the cells of the others. */
export interface CellShares {
  groups: { name: string; cells: number[]; share: number }[];
  closed: number[];
  cells: number[];
  measure: Measure;
}

export function cellShares(structure: Structure, { groups, measure }: Shares): CellShares {
  const all = groups.map(({ name, fisheries, share }) => ({ name, cells: cellsOf(structure, fisheries), share }));
  return {
    groups: all.filter(({ share }) => share > 0),
    closed: all.flatMap(({ cells, share }) => (share > 0 ? [] : cells)),
    cells: all.flatMap(({ cells }) => cells),
    measure,
  };
}

export function requireEffortInGroups({ rates }: Effort, shares?: CellShares): void {
  const idle = shares?.groups.find(({ cells }) => cells.every((cell) => rates[cell] === 0));
  if (!idle) return;
  throw new InputError(
    `The group "${idle.name}" has a share of the catch, but its fleets have no recent effort. Give one of them an f, or other years of effort.`,
  );
}
