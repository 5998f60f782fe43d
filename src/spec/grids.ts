import { range } from '../numerics/lists.js';
import type { GridDeviations } from './grid-deviations.js';
import { isModelNumber } from './number.js';
import type { Spec } from './spec.js';
import { lengthMiddles } from './structure.js';

/** Deviations by year and bin, with where they stand and their two axes. */
export interface Grid {
  settings: GridDeviations;
  name: string;
  path: string[];
  years: number[];
  /** Ages, or the middles of length bins. */
  bins: number[];
  /** What deviates. For `fishing` the parameters are log F, and each bin holds until the next. For `survival` they are log numbers. */
  of: 'selectivity' | 'fishing' | 'survival';
}

/** Whether the deviations take a random walk over the years. */
export function isWalk({ settings, of }: Grid): boolean {
  return of === 'fishing' || settings.yearCorrelation === 1;
}

function gridOf(spec: Spec, settings: GridDeviations, { path, points }: { path: string[]; points: number[] }): Grid {
  const { from = spec.years.first, to = spec.years.last, bins: within = { from: -Infinity, to: Infinity } } = settings;
  const years = range(Math.max(from, spec.years.first), Math.min(to, spec.years.last + 1000));
  const bins = points.filter((point) => point >= within.from && point <= within.to);
  return { settings, path, name: path.join('.'), years, bins, of: 'selectivity' };
}

function selectivityGrids(spec: Spec): Grid[] {
  return Object.entries(spec.fleets).flatMap(([fleet, { selectivity = 1 }]) =>
    (['ageDeviations', 'lengthDeviations'] as const).flatMap((key) => {
      const settings = isModelNumber(selectivity) ? undefined : selectivity[key];
      if (!settings) return [];
      const points = key === 'ageDeviations' ? range(spec.ages.first, spec.ages.last) : lengthMiddles(spec);
      return gridOf(spec, settings, { path: ['fleets', fleet, 'selectivity', key], points });
    }),
  );
}

function fishingGrids({ fleets, years: { first, last }, ages }: Spec): Grid[] {
  return Object.entries(fleets).flatMap(([fleet, { fishing }]) => {
    if (fishing?.method !== 'random-walk') return [];
    const { from = first, to = last, ages: bins = range(ages.first, ages.last), deviations: settings } = fishing;
    const path = ['fleets', fleet, 'fishing', 'deviations'];
    const years = range(Math.max(from, first), Math.min(to, last));
    return { settings, path, name: path.join('.'), years, bins, of: 'fishing' };
  });
}

/** Every set of a fleet's deviations by year and bin. */
export function gridsOf(spec: Spec): Grid[] {
  return [...selectivityGrids(spec), ...fishingGrids(spec)];
}

/** A stock's survival deviations, with all the ages that may have them. */
export function survivalGrid(spec: Spec, stock: string): Grid | undefined {
  const settings = spec.stocks[stock].survivalDeviations;
  if (!settings) return undefined;
  const { first, last } = spec.years;
  const { from = first + 1, to = last } = settings;
  const where = { path: ['stocks', stock, 'survivalDeviations'], points: range(spec.ages.first, spec.ages.last) };
  return { ...gridOf(spec, { ...settings, from, to: Math.min(to, last) }, where), settings, of: 'survival' };
}
