/** One-step-ahead residuals. See docs/diagnostics.md. */
import { mean, sampleStandardDeviation } from 'simple-statistics';
import type { DatasetFit } from '../../estimate/index.js';
import { buildModel, type Model } from '../../model/model.js';
import { isAgeAtLength } from '../../model/observations/at-age-and-size.js';
import { expectedFields } from '../../model/observations/dataset.js';
import { varianceQuantile } from '../../numerics/distributions.js';
import { splitBy } from '../../numerics/lists.js';
import type { Row } from '../../spec/tables.js';
import { constant, knownValues } from '../../tensor/index.js';
import type { FittedSpec } from '../task.js';
import { residualsByFilter } from './by-filter.js';
import { residualsByLaplace } from './by-laplace.js';
import { chancesOf, quantileResidual } from './laws.js';
import { randomEffectsOf, type RandomEffects } from './random-effects.js';
import type { OneStepPoint, OneStepResult, OneStepSeries } from './results.js';
import { sequenceOf, type Expectation, type Sequence, type Step } from './sequence.js';

const limits = {
  /** Observations × random effects, for a Laplace approximation each, and for the filter's slopes. */
  laplace: 2e6,
  filter: 1e8,
  /** The fewest residuals that have an SDNR. */
  sdnr: 5,
};

type AnyRow = Row<'indices'> & Partial<Row<'ageCompositions'> & Row<'indicesAtAge'>>;
type Found = Pick<OneStepResult, 'method' | 'note'> & { residuals?: number[] };

function expectationOf(fitted: DatasetFit): Expectation {
  const fields = expectedFields.flatMap((field) => (fitted[field] ? [[field, constant(fitted[field])]] : []));
  return Object.fromEntries(fields);
}

function exactResiduals({ steps, ...sequence }: Sequence): number[] {
  const [locations, scales] = [knownValues(sequence.locations)!, knownValues(sequence.scales)!];
  return steps.map(({ law, draw }, step) =>
    law.kind === 'normal'
      ? locations[step] / scales[step]
      : quantileResidual(law, chancesOf(law, locations[step], scales[step]), draw),
  );
}

function integratedResiduals({ datasets }: Model, effects: RandomEffects): Found {
  const { steps, mode } = effects;
  const size = steps.length * mode.length;
  const isPlain = ({ law, weight, dataset }: Step): boolean =>
    law.kind === 'normal' && weight === 1 && !datasets[dataset].samples;
  const suitsLaplace = size <= limits.laplace && steps.every(isPlain);
  const byLaplace = suitsLaplace && residualsByLaplace(effects);
  if (byLaplace) return { method: 'laplace', residuals: byLaplace };
  const method = 'filter';
  if (size > limits.filter)
    return {
      method,
      note: `${steps.length} observations and ${mode.length} random effects are too many for the filter.`,
    };
  const residuals = residualsByFilter(effects);
  if (!residuals?.every(Number.isFinite))
    return { method, note: 'Without the data, the random effects have no normal approximation to start from.' };
  const note = suitsLaplace
    ? 'The random effects have no mode under some of the earlier data, so they are filtered.'
    : undefined;
  return { method, note, residuals };
}

function sdnrOf(residuals: number[]): OneStepSeries['sdnr'] {
  if (residuals.length < limits.sdnr) return undefined;
  const [lower, upper] = [0.025, 0.975].map((share) => Math.sqrt(varianceQuantile(share, residuals.length - 1)));
  const value = sampleStandardDeviation(residuals);
  return { value, lower, upper, passed: value >= lower && value <= upper };
}

function pointOf(
  row: AnyRow,
  { cell, sample, residual }: { cell?: number; sample: number; residual: number },
): OneStepPoint {
  const { year, season, month, lengthFrom, lengthTo, bins = [], groups } = row;
  const [group, bin] =
    cell === undefined ? [row.group, row.age] : [groups?.[Math.floor(cell / bins.length)], bins[cell % bins.length]];
  return { year, season, month, sample, group, bin, lengthFrom, lengthTo, residual };
}

/** Catch and effort are seen in their turn, but get none: F is fitted to them. */
function seriesOf(model: Model, steps: Step[], residuals: number[]): OneStepSeries[] {
  const { spec, datasets } = model;
  const shown = steps.flatMap(({ dataset, row: position, cell }, step) => {
    const { table, rows } = datasets[dataset];
    if (table === 'catches' || table === 'effort') return [];
    const row = spec.data[table][rows[position]] as AnyRow;
    return { dataset, row, point: pointOf(row, { cell, sample: rows[position] + 1, residual: residuals[step] }) };
  });
  if (shown.length === 0) return [];
  shown.sort((one, other) => one.dataset - other.dataset);
  return splitBy(shown, [
    ({ dataset }) => dataset,
    ({ row }) => row.quantity,
    ({ row }) => isAgeAtLength(model, row),
  ]).map((own) => {
    const [{ dataset, row }] = own;
    const { kind, fleet, method } = datasets[dataset];
    const values = own.map(({ point }) => point.residual);
    return {
      ...{ kind, fleet, method, quantity: row.quantity === 'catch' ? undefined : row.quantity },
      conditional: isAgeAtLength(model, row) || undefined,
      mean: mean(values),
      sdnr: sdnrOf(values),
      points: own.map(({ point }) => point),
    };
  });
}

/** The fixed effects stay at their estimates. */
export function oneStepResiduals(
  { spec, fit }: FittedSpec,
  { seed = 1, model = buildModel(spec) } = {},
): OneStepResult {
  const sequence = sequenceOf(model, fit.datasets.map(expectationOf), seed);
  if (!sequence) return { method: 'exact', seed, series: [] };
  const effects = randomEffectsOf(model, fit, { steps: sequence.steps, seed });
  const { residuals, ...how }: Found = effects
    ? integratedResiduals(model, effects)
    : { method: 'exact', residuals: exactResiduals(sequence) };
  return { ...how, seed, series: residuals ? seriesOf(model, sequence.steps, residuals) : [] };
}
