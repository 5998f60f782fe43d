import { gridsOf, survivalGrid, type Grid } from './grids.js';
import { isNumberDetails, type Deviations } from './number.js';
import type { RecruitmentDeviations } from './recruitment.js';
import type { Spec } from './spec.js';
import { placedNumbers } from './walk.js';

export type PlacedDeviations = { path: (string | number)[] } & (
  | { of: 'recruitment'; settings: RecruitmentDeviations }
  | { of: 'number'; settings: Deviations }
  | { of: 'grid'; settings: Grid['settings'] }
);

/** Every process of deviations in a model, with where it stands. */
export function deviationsIn(spec: Spec): PlacedDeviations[] {
  const grids = [...gridsOf(spec), ...Object.keys(spec.stocks).flatMap((stock) => survivalGrid(spec, stock) ?? [])];
  return [
    ...Object.entries(spec.recruitment).flatMap(([pool, { deviations: settings }]): PlacedDeviations[] =>
      settings ? [{ of: 'recruitment', settings, path: ['recruitment', pool, 'deviations'] }] : [],
    ),
    ...placedNumbers(spec).flatMap(({ number, path }): PlacedDeviations[] =>
      isNumberDetails(number) && number.deviations
        ? [{ of: 'number', settings: number.deviations, path: [...path, 'deviations'] }]
        : [],
    ),
    ...grids.map(({ settings, path }): PlacedDeviations => ({ of: 'grid', settings, path })),
  ];
}
