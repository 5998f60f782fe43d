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
}

function gridOf(spec: Spec, settings: GridDeviations, { path, points }: { path: string[]; points: number[] }): Grid {
  const { from = spec.years.first, to = spec.years.last, bins: within = { from: -Infinity, to: Infinity } } = settings;
  const years = range(Math.max(from, spec.years.first), Math.min(to, spec.years.last + 1000));
  const bins = points.filter((point) => point >= within.from && point <= within.to);
  return { settings, path, name: path.join('.'), years, bins };
}

/** Every set of deviations by year and bin in a model. */
export function gridsOf(spec: Spec): Grid[] {
  return Object.entries(spec.fleets).flatMap(([fleet, { selectivity = 1 }]) =>
    (['ageDeviations', 'lengthDeviations'] as const).flatMap((key) => {
      const settings = isModelNumber(selectivity) ? undefined : selectivity[key];
      if (!settings) return [];
      const points = key === 'ageDeviations' ? range(spec.ages.first, spec.ages.last) : lengthMiddles(spec);
      return gridOf(spec, settings, { path: ['fleets', fleet, 'selectivity', key], points });
    }),
  );
}
