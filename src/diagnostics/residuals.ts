/** Residuals in time order, with their size and whether their signs are random (Carvalho et al. 2021). */
import { rootMeanSquare, sampleStandardDeviation } from 'simple-statistics';
import type { DatasetFit } from '../estimate/index.js';
import { buildModel } from '../model/model.js';
import type { Dataset } from '../model/observations/dataset.js';
import { fittedRows, isLognormal } from '../model/observations/errors.js';
import { expectedRecaptures } from '../model/observations/tags/recaptures.js';
import { groupBy, runsOf, splitBy, total } from '../numerics/lists.js';
import type { ErrorSettings } from '../spec/observation.js';
import type { Spec } from '../spec/spec.js';
import { isAtAge, type AtAgeRow, type Row } from '../spec/tables.js';
import { evaluate, normalCdf } from '../tensor/index.js';
import { francisWeight, meanResiduals } from './francis.js';
import type { ResidualPoint, ResidualSeries, ResidualsResult } from './results.js';
import type { FittedSpec } from './task.js';

const significance = 0.05;

/** Catch or effort with residuals under this share of their sd is simply taken by F, and their signs say nothing. */
const takenSpread = 0.25;

/** Wald and Wolfowitz's test for too few runs of one sign, by its normal approximation. */
export function runsTest(residuals: readonly number[]): ResidualSeries['runsTest'] {
  const signs = residuals.filter((residual) => residual !== 0).map(Math.sign);
  const count = signs.length;
  const above = signs.filter((sign) => sign > 0).length;
  const expected = 1 + (2 * above * (count - above)) / count;
  const variance = ((expected - 1) * (expected - 2)) / (count - 1);
  if (count < 4 || !(variance > 0)) return undefined;
  const runs = runsOf(signs).length;
  const [pValue] = evaluate(() => ({ share: normalCdf((runs - expected) / Math.sqrt(variance)) })).share;
  return { runs, expected, pValue, passed: pValue >= significance };
}

function valueResiduals(spec: Spec, dataset: Dataset, { predicted, sd = [] }: DatasetFit): ResidualPoint[] {
  const settings = dataset.settings as ErrorSettings;
  const rows = dataset.rows.map((row) => spec.data[dataset.table][row] as Row<'indices'>);
  const timeOf = (place: number): number => rows[place].month ?? 0;
  return fittedRows(settings, rows)
    .sort((a, b) => timeOf(a) - timeOf(b))
    .map((place) => {
      const { year, season, value: observed } = rows[place];
      const bias = settings.meanUnbiased ? sd[place] ** 2 / 2 : 0;
      const residual = isLognormal(settings)
        ? Math.log(observed / predicted[place]) + bias
        : observed - predicted[place];
      const { quantity, age, group } = rows[place] as AtAgeRow;
      const part = isAtAge(dataset.table)
        ? { quantity, age, group }
        : { quantity: dataset.table === 'meanSizes' ? quantity : undefined };
      const standardised = residual / sd[place];
      return { ...part, year, season, observed, predicted: predicted[place], residual, standardised };
    });
}

/** The recaptures of each season, over all releases and fleets. */
function tagResiduals(spec: Spec, _: Dataset, fitted: DatasetFit): ResidualPoint[] {
  const all = expectedRecaptures(spec, fitted).filter(({ weight }) => weight > 0);
  return [...groupBy(all, ({ year, season }) => `${year} ${season}`).values()].flatMap((together) => {
    const [observed, predicted] = (['counts', 'expected'] as const).map((key) =>
      total(together.flatMap((one) => one[key])),
    );
    const variance = total(together.map(({ expected, overdispersion }) => total(expected) * overdispersion));
    const [{ year, season }, residual] = [together[0], observed - predicted];
    return variance > 0
      ? { year, season, observed, predicted, residual, standardised: residual / Math.sqrt(variance) }
      : [];
  });
}

function seriesOf(
  { kind, fleet, method, table }: Dataset,
  unordered: ResidualPoint[],
  quantity?: string,
): ResidualSeries {
  const points = unordered.toSorted((a, b) => a.year - b.year || (a.season ?? 0) - (b.season ?? 0));
  const residuals = points.map(({ residual }) => residual);
  const sdnr = points.length > 1 ? sampleStandardDeviation(points.map(({ standardised }) => standardised)) : undefined;
  const spread = rootMeanSquare(points.map(({ standardised }) => standardised));
  const isTaken = (table === 'catches' || table === 'effort') && spread < takenSpread;
  const tested = isTaken ? undefined : runsTest(residuals);
  const [{ age, group }] = points;
  return { kind, fleet, method, quantity, age, group, rmse: rootMeanSquare(residuals), sdnr, runsTest: tested, points };
}

/** The residuals of every dataset that enters the fit, but for sizes at age, which are no one series in time. */
export function residualsOf({ spec, fit }: FittedSpec): ResidualsResult {
  const result: ResidualsResult = { series: [], francis: [] };
  const ofIndices: number[] = [];
  buildModel(spec).datasets.forEach((dataset, place) => {
    if (dataset.table === 'sizesAtAge' || dataset.settings.weight === 0) return;
    const isComposition = dataset.table.endsWith('Compositions');
    const pointsOf = dataset.table === 'tagReleases' ? tagResiduals : isComposition ? meanResiduals : valueResiduals;
    const points = pointsOf(spec, dataset, fit.datasets[place]);
    if (points.length === 0) return;
    const parts = groupBy(points, ({ quantity }) => quantity);
    for (const [quantity, all] of parts) {
      const byAge = all.toSorted((a, b) => (a.age ?? 0) - (b.age ?? 0));
      for (const own of splitBy(byAge, [({ group }) => group, ({ age }) => age]))
        result.series.push(seriesOf(dataset, own, parts.size > 1 ? quantity : dataset.quantity));
    }
    if (isComposition) result.francis.push(francisWeight(dataset, points));
    if (dataset.table === 'indices' && isLognormal(dataset.settings as ErrorSettings)) {
      ofIndices.push(...points.map(({ residual }) => residual));
    }
  });
  return { indexRmse: ofIndices.length > 0 ? rootMeanSquare(ofIndices) : undefined, ...result };
}
