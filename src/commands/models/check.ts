import { survivalProblems } from '../../diagnostics/verdict/estimates.js';
import { prepareFit, type Fit } from '../../estimate/index.js';
import { loadModel, locating } from '../../io/model/read.js';
import { withWorkbooks } from '../../io/workbook/workbooks.js';
import type { Problem } from '../../spec/problems.js';
import type { Spec, SpecInput } from '../../spec/spec.js';
import type { Tables } from '../../spec/tables.js';
import type { ModelOptions } from './open-model.js';

/** What a valid model holds. */
export interface ModelSummary extends Pick<Spec, 'years' | 'habitats' | 'habitatWord'> {
  name: string;
  ages: { first: number; last: number };
  seasons: number;
  stocks: string[];
  fleets: string[];
  /** The rows of each table that has any. A composition counts as one. */
  rows: Partial<Record<keyof Tables, number>>;
  /** The number that a fit would estimate. */
  parameters: number;
  /** At the starting values, those of any random effects too. */
  objective: number;
  warnings: Problem[];
}

/** Random effects are held, as a start from which a fit succeeds may be too poor to integrate them out. */
async function atStartingValues(spec: Spec): Promise<Fit> {
  const estimator = prepareFit(spec);
  const random = estimator.model.parameters.filter(({ integrated }) => integrated);
  return estimator.fit({
    evaluateOnly: true,
    hold: Object.fromEntries(random.map(({ name, start }) => [name, start])),
  });
}

/** Reads a model and evaluates it at its starting values. Throws an `InputError` with every problem that it finds. */
export async function check(
  model: string | SpecInput,
  options: Pick<ModelOptions, 'overlays'> = {},
): Promise<ModelSummary> {
  const loaded = await withWorkbooks(() => loadModel(model, options));
  const { name, spec, warnings } = loaded;
  const { objective, parameters, virgin } = await locating(loaded, () => atStartingValues(spec));
  return {
    name,
    years: spec.years,
    ages: { first: spec.ages.first, last: spec.ages.last },
    seasons: typeof spec.seasons === 'number' ? spec.seasons : spec.seasons.length,
    stocks: Object.keys(spec.stocks),
    habitats: spec.habitats,
    habitatWord: spec.habitatWord,
    fleets: Object.keys(spec.fleets),
    rows: Object.fromEntries(
      Object.entries(spec.data).flatMap(([table, { length }]) => (length > 0 ? [[table, length]] : [])),
    ),
    parameters: parameters.length,
    objective,
    warnings: [...warnings, ...survivalProblems(spec, { virgin }).map(loaded.locate)],
  };
}
