/** Draws of the data whose errors run along the ages or bins of a sample. */
import { drawChain } from '../../model/observations/correlated-errors.js';
import type { Dataset, ExpectedField } from '../../model/observations/dataset.js';
import { filledBinsOf } from '../../model/observations/compositions/logistic-normal.js';
import { agesInTurn } from '../../model/observations/numbers-at-age.js';
import { total } from '../../numerics/lists.js';
import type { Random } from '../../numerics/random.js';
import type { ErrorSettings } from '../../spec/observation.js';
import type { AtAgeRow, CompositionTable, Row } from '../../spec/tables.js';

/** What the model expects of a dataset: the fields of its `Comparison`, as numbers. */
export type Expected = Partial<Record<ExpectedField, Float64Array>>;

export function drawAtAge(settings: ErrorSettings, rows: AtAgeRow[], expected: Expected, random: Random): AtAgeRow[] {
  const { predicted, sd, correlation } = expected as Required<Expected>;
  const entries = agesInTurn({}, rows);
  const errors = drawChain(entries, (entry) => correlation[entries[entry].place], random.normal);
  const drawn = [...rows];
  entries.forEach(({ place }, entry) => {
    const bias = settings.meanUnbiased ? sd[place] ** 2 / 2 : 0;
    drawn[place] = { ...rows[place], value: predicted[place] * Math.exp(sd[place] * errors[entry] - bias) };
  });
  return drawn;
}

/** Proportions. Empty bins stay empty, and bins that are pooled keep their shares of the pool. */
export function drawLogisticNormal(
  { samples = [] }: Dataset,
  rows: Row<CompositionTable>[],
  expected: Expected,
  random: Random,
): Row<CompositionTable>[] {
  const { predicted, logSd } = expected as Required<Expected>;
  let end = 0;
  return rows.map((row, sample) => {
    const { targets, proportions } = samples[sample];
    const shares = proportions.map(() => 0);
    predicted.subarray(end, (end += targets.length)).forEach((share, cell) => (shares[targets[cell]] += share));
    const filled = filledBinsOf([samples[sample]], [row]);
    const errors = drawChain(filled, () => expected.correlation?.[sample] ?? 0, random.normal);
    const factors = proportions.map(() => 0);
    filled.forEach(
      ({ bin }, entry) => (factors[bin] = (shares[bin] / proportions[bin]) * Math.exp(logSd[sample] * errors[entry])),
    );
    const amounts = row.counts.map((count, cell) => count * factors[targets[cell]]);
    const whole = total(amounts);
    return whole > 0 ? { ...row, counts: amounts.map((amount) => amount / whole) } : row;
  });
}
