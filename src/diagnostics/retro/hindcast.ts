/** How well a peel predicts the index values that it has not seen (Kell et al. 2021). */
import { mean } from 'simple-statistics';
import { prepareFit, type Optimum } from '../../estimate/index.js';
import { fittedRows, isLognormal } from '../../model/observations/errors.js';
import { groupBy } from '../../numerics/lists.js';
import type { Spec } from '../../spec/spec.js';
import type { Row } from '../../spec/tables.js';
import { estimatesOf } from '../outcomes.js';
import { peelSpec } from './peel.js';
import type { HindcastPoint, HindcastSkill } from '../results.js';

export type Prediction = HindcastPoint & { fleet: string };

/** The index rows that a fit takes in, each for one time. */
function fittedIndices(spec: Spec): Row<'indices'>[] {
  return spec.data.indices.filter(
    (row) => row.span === undefined && fittedRows(spec.fleets[row.fleet].observations.index ?? {}, [row]).length > 0,
  );
}

/** The latest earlier value of the same index at the same time of year. */
function lastSeen(rows: Row<'indices'>[], { fleet, year, season, month }: Row<'indices'>): number | undefined {
  const earlier = rows.filter((row) => row.fleet === fleet && row.year < year).sort((a, b) => a.year - b.year);
  return (earlier.findLast((row) => row.season === season && row.month === month) ?? earlier.at(-1))?.value;
}

/**
 * Runs a peel on for one year, and predicts that year's indices. All its estimates are held, so that year's catches
 * set the new rates of fishing, and a number's new deviation follows its process. The new index rows get no weight, so
 * they cannot move a catchability.
 */
export async function hindcast(whole: Spec, peel: number, optimum: Optimum): Promise<Prediction[]> {
  const spec = peelSpec(whole, peel, { ahead: true });
  const isAhead = (row: Row<'indices'>): boolean => row.year === spec.years.last && row.span === undefined;
  const fitted = fittedIndices(spec);
  const naive = new Map(fitted.filter(isAhead).map((row) => [row, lastSeen(fitted, row)]));
  if ([...naive.values()].every((value) => value === undefined)) return [];

  for (const row of spec.data.indices) if (isAhead(row)) row.weight = 0;
  const estimator = prepareFit(spec);
  const estimates = estimatesOf(optimum);
  const hold = Object.fromEntries(
    estimator.model.parameters.flatMap(({ name }) => (name in estimates ? [[name, estimates[name]]] : [])),
  );
  const { datasets } = await estimator.fit({ hold, hessian: false });
  return datasets
    .filter(({ table }) => table === 'indices')
    .flatMap(({ fleet, rows, predicted }) =>
      rows.flatMap((place, position) => {
        const row = spec.data.indices[place];
        const { year, season, value: observed } = row;
        const last = naive.get(row);
        return last === undefined
          ? []
          : { fleet, peel, year, season, observed, predicted: predicted[position], naive: last };
      }),
    );
}

/** The mean absolute scaled error of each index, on the scale of its distribution. */
export function hindcastSkills(spec: Spec, predictions: readonly Prediction[]): HindcastSkill[] {
  const byFleet = groupBy(predictions, ({ fleet }) => fleet);
  return Object.entries(spec.fleets).flatMap(([fleet, { observations }]) => {
    const points = byFleet.get(fleet)?.map(({ peel, year, season, observed, predicted, naive }) => {
      return { peel, year, season, observed, predicted, naive };
    });
    if (!points) return [];
    const scaled = isLognormal(observations.index ?? {}) ? Math.log : (value: number) => value;
    const errorOf = (guess: 'predicted' | 'naive'): number =>
      mean(points.map((point) => Math.abs(scaled(point.observed) - scaled(point[guess]))));
    const [predictionError, naiveError] = [errorOf('predicted'), errorOf('naive')];
    const mase = naiveError > 0 ? predictionError / naiveError : undefined;
    return { fleet, mase, predictionError, naiveError, points: points.sort((a, b) => a.year - b.year) };
  });
}
