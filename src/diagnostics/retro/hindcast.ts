/** How well a peel predicts the index values that it has not seen (Kell et al. 2021). */
import { mean } from 'simple-statistics';
import { prepareFit, type Optimum } from '../../estimate/index.js';
import { fittedRows, isLognormal } from '../../model/observations/errors.js';
import { groupBy } from '../../numerics/lists.js';
import type { ErrorSettings } from '../../spec/observation.js';
import type { Spec } from '../../spec/spec.js';
import type { Row } from '../../spec/tables.js';
import { estimatesOf } from '../outcomes.js';
import { peelSpec } from './peel.js';
import type { HindcastPoint, HindcastSkill } from '../results.js';

export type Prediction = HindcastPoint & Pick<HindcastSkill, 'fleet' | 'age'>;

type Index = Row<'indices'> & Partial<Row<'indicesAtAge'>>;

const settingsOf = ({ fleets }: Spec, { fleet, age }: Pick<Index, 'fleet' | 'age'>): ErrorSettings => {
  const { index = {}, indexAtAge } = fleets[fleet].observations;
  return age === undefined ? index : { weight: indexAtAge?.weight };
};

const indicesOf = ({ data }: Spec): Index[] => [...data.indices, ...data.indicesAtAge];

/** The index rows that a fit takes in, each for one time. */
function fittedIndices(spec: Spec): Index[] {
  return indicesOf(spec).filter((row) => row.span === undefined && fittedRows(settingsOf(spec, row), [row]).length > 0);
}

/** The latest earlier value of the same index at the same time of year. */
function lastSeen(rows: Index[], { fleet, year, season, month, age, group }: Index): number | undefined {
  const earlier = rows
    .filter((row) => row.fleet === fleet && row.age === age && row.group === group && row.year < year)
    .sort((a, b) => a.year - b.year);
  return (earlier.findLast((row) => row.season === season && row.month === month) ?? earlier.at(-1))?.value;
}

/**
 * Runs a peel on for one year, and predicts that year's indices. All its estimates are held, so that year's catches
 * set the new rates of fishing, and a number's new deviation follows its process. The new index rows get no weight, so
 * they cannot move a catchability.
 */
export async function hindcast(whole: Spec, peel: number, optimum: Optimum): Promise<Prediction[]> {
  const spec = peelSpec(whole, peel, { ahead: true });
  const isAhead = (row: Index): boolean => row.year === spec.years.last && row.span === undefined;
  const fitted = fittedIndices(spec);
  const naive = new Map(fitted.filter(isAhead).map((row) => [row, lastSeen(fitted, row)]));
  if ([...naive.values()].every((value) => value === undefined)) return [];

  for (const row of indicesOf(spec)) if (isAhead(row)) row.weight = 0;
  const estimator = prepareFit(spec);
  const estimates = estimatesOf(optimum);
  const hold = Object.fromEntries(
    estimator.model.parameters.flatMap(({ name }) => (name in estimates ? [[name, estimates[name]]] : [])),
  );
  const { datasets } = await estimator.fit({ hold, hessian: false });
  return datasets
    .filter(({ table }) => table.startsWith('indices'))
    .flatMap(({ table, fleet, rows, predicted }) =>
      rows.flatMap((place, position) => {
        const row = spec.data[table][place] as Index;
        const { year, season, age, value: observed } = row;
        const last = naive.get(row);
        return last === undefined
          ? []
          : { fleet, age, peel, year, season, observed, predicted: predicted[position], naive: last };
      }),
    );
}

/** The mean absolute scaled error of each index, on the scale of its distribution. */
export function hindcastSkills(spec: Spec, predictions: readonly Prediction[]): HindcastSkill[] {
  const fleets = Object.keys(spec.fleets);
  const inOrder = predictions.toSorted(
    (a, b) => fleets.indexOf(a.fleet) - fleets.indexOf(b.fleet) || (a.age ?? -1) - (b.age ?? -1),
  );
  return [...groupBy(inOrder, ({ fleet, age }) => `${age} ${fleet}`).values()].map((own) => {
    const [{ fleet, age }] = own;
    const points = own.map(({ peel, year, season, observed, predicted, naive }) => {
      return { peel, year, season, observed, predicted, naive };
    });
    const scaled = isLognormal(settingsOf(spec, own[0])) ? Math.log : (value: number) => value;
    const errorOf = (guess: 'predicted' | 'naive'): number =>
      mean(points.map((point) => Math.abs(scaled(point.observed) - scaled(point[guess]))));
    const [predictionError, naiveError] = [errorOf('predicted'), errorOf('naive')];
    const mase = naiveError > 0 ? predictionError / naiveError : undefined;
    return {
      fleet,
      ...(age !== undefined && { age }),
      mase,
      predictionError,
      naiveError,
      points: points.sort((a, b) => a.year - b.year),
    };
  });
}
