/** The data as one sequence of single observations, each with its distribution given those before it in its sample. */
import type { Model } from '../../model/model.js';
import { poolPredictions } from '../../model/observations/compositions/compositions.js';
import type { Comparison, Dataset } from '../../model/observations/dataset.js';
import { fittedPart, fittedRows, residualsOf, type Measurement } from '../../model/observations/errors.js';
import { filledBinsOf, logRatioErrors } from '../../model/observations/compositions/logistic-normal.js';
import { agesInTurn, errorsInTurn } from '../../model/observations/numbers-at-age.js';
import { poolSample } from '../../model/observations/compositions/pooling.js';
import { momentsOf } from '../../model/observations/terms.js';
import { endToEnd, offsetsOf, range } from '../../numerics/lists.js';
import { randomStream, type Random } from '../../numerics/random.js';
import { sumsBefore } from '../../numerics/tensor-algebra.js';
import type { CatchSettings, CompositionSettings } from '../../spec/observation.js';
import {
  isAtAge,
  type AtAgeRow,
  type CompositionTable,
  type DatasetTable,
  type ObservationRow,
  type Row,
} from '../../spec/tables.js';
import { add, concat, constant, gather, knownValues, log, mul, ones, sub, type Tensor } from '../../tensor/index.js';
import type { Law } from './laws.js';

interface Entry {
  /** Among its dataset's rows, and for a composition among that row's counts. */
  row: number;
  cell?: number;
  law: Law;
  /** Multiplies its log likelihood, besides the weights of its row and dataset. */
  weight?: number;
}

export interface Step extends Entry {
  dataset: number;
  weight: number;
  /** Uniform, for a count. */
  draw: number;
}

/** `locations` and `scales` are those of each one's law. */
export interface Sequence<Each = Step> {
  steps: Each[];
  locations: Tensor;
  scales: Tensor;
}

export type Expectation = Omit<Comparison, 'objective'>;
type Sample = Row<CompositionTable>;

/** Keeps the logarithm finite in a bin that no fish can be in. */
const least = 1e-30;

/** Within a year. Data by age come first: they are nearly linear in a new year class, and leave little of it unknown to the totals. */
const tableOrder: DatasetTable[] = [
  ...(['catchesAtAge', 'indicesAtAge', 'ageCompositions', 'lengthCompositions', 'sizeCompositions'] as const),
  ...(['stockCompositions', 'sizesAtAge', 'meanSizes', 'indices', 'effort', 'catches'] as const),
];

const normal: Law = { kind: 'normal' };

function measurements(
  dataset: Dataset,
  rows: Measurement[],
  { predicted, sd }: Expectation,
): Sequence<Entry> | undefined {
  const settings = dataset.settings as CatchSettings;
  const { degreesOfFreedom: freedom, truncation, softening = 0 } = settings;
  const observed = constant(dataset.observed);
  const cushion = mul(softening, observed);
  const fitted = fittedPart(settings, rows, {
    observed: add(observed, cushion),
    predicted: add(predicted, cushion),
    sd: sd!,
  });
  const lawOf = ({ value }: Measurement): Law => {
    if (truncation) return { kind: 'truncated', down: value - truncation.min, up: truncation.max - value };
    return freedom === undefined ? normal : { kind: 'student', freedom };
  };
  const steps = fittedRows(settings, rows).map((row) => ({ row, law: lawOf(rows[row]) }));
  return fitted && { steps, locations: residualsOf(settings, fitted), scales: fitted.sd };
}

function numbersAtAge(dataset: Dataset, rows: AtAgeRow[], expected: Expectation): Sequence<Entry> | undefined {
  const settings = dataset.settings as CatchSettings;
  const entries = agesInTurn(settings, rows);
  if (entries.length === 0) return undefined;
  const observed = constant(dataset.observed);
  const { errors, sd } = errorsInTurn(settings, entries, { ...expected, sd: expected.sd!, observed });
  return { steps: entries.map(({ place }) => ({ row: place, law: normal })), locations: errors, scales: sd };
}

function logRatios(
  { samples = [], observed }: Dataset,
  rows: Sample[],
  expected: Expectation,
): Sequence<Entry> | undefined {
  const inTurn = logRatioErrors(
    { observed: constant(observed), predicted: poolPredictions(expected.predicted, samples) },
    {
      filled: filledBinsOf(samples, rows).filter(({ sample }) => rows[sample].weight !== 0),
      logSd: expected.logSd!,
      correlation: expected.correlation,
    },
  );
  const steps = inTurn?.bins.map(({ sample, bin }) => ({
    row: sample,
    cell: samples[sample].targets.indexOf(bin),
    law: normal,
  }));
  return inTurn && steps && { steps, locations: inTurn.errors, scales: inTurn.sd };
}

/** Rounds each share of the fish up or down at random, so that its mean and the total stay. Whole counts stay as they are. */
export function wholeFish(shares: readonly number[], fish: number, random: Random): number[] {
  const order = shares.flatMap((share, bin) => (share > 0 ? { bin, key: random.uniform() } : []));
  order.sort((one, other) => one.key - other.key);
  const counts = shares.map(() => 0);
  let [reached, given] = [random.uniform(), 0];
  for (const { bin } of order) {
    reached += shares[bin] * fish;
    counts[bin] = (bin === order[order.length - 1].bin ? fish : Math.min(fish, Math.floor(reached))) - given;
    given += counts[bin];
  }
  return counts;
}

/** Each bin's count out of the fish that the earlier bins left, until none are left (Trijoulet et al. 2023). */
function counts(dataset: Dataset, rows: Sample[], expected: Expectation, random: Random): Sequence<Entry> | undefined {
  const { pooledGroupBins, pooledLastBins, addedConstant } = dataset.settings as CompositionSettings;
  // Tails are not compressed, as the first bin that stands alone would be chosen for having fish.
  const samples = rows.map((row) => poolSample(row, { pooledGroupBins, pooledLastBins }));
  const sizes = samples.map(({ proportions }) => proportions.length);
  const offsets = offsetsOf(sizes);
  const kind = expected.concentration ? 'beta-binomial' : 'binomial';
  const [steps, places]: [Entry[], number[]] = [[], []];
  knownValues(expected.sampleSize!)!.forEach((size, row) => {
    if (rows[row].weight === 0) return;
    const fish = Math.max(1, Math.round(size));
    const whole = wholeFish(samples[row].proportions, fish, random);
    for (let bin = 0, trials = fish; bin < whole.length - 1 && trials > 0; trials -= whole[bin++]) {
      const cell = samples[row].targets.indexOf(bin);
      steps.push({ row, cell, law: { kind, count: whole[bin], trials }, weight: size / fish });
      places.push(offsets[row] + bin);
    }
  });
  if (steps.length === 0) return undefined;

  const shares = add(poolPredictions(expected.predicted, samples, addedConstant), least);
  const backwards = range(0, shares.shape[0] - 1).reverse();
  const owners = endToEnd(sizes.map((size, row) => Array<number>(size).fill(row))).reverse();
  const own = gather(shares, places);
  const later = gather(
    sumsBefore(gather(shares, backwards), owners),
    places.map((place) => backwards[place]),
  );
  const ofRows = steps.map(({ row }) => row);
  const scales = expected.concentration
    ? mul(gather(expected.concentration, ofRows), add(own, later))
    : ones([steps.length]);
  return { steps, locations: sub(log(own), log(later)), scales };
}

function stepsOf(
  dataset: Dataset,
  rows: ObservationRow[],
  expected: Expectation,
  random: Random,
): Sequence<Entry> | undefined {
  if (dataset.table === 'tagReleases' || dataset.settings.weight === 0) return undefined;
  if (isAtAge(dataset.table)) return numbersAtAge(dataset, rows as AtAgeRow[], expected);
  if (expected.logSd) return logRatios(dataset, rows as Sample[], expected);
  return expected.sampleSize
    ? counts(dataset, rows as Sample[], expected, random)
    : measurements(dataset, rows as Measurement[], expected);
}

/** In order of year, then of table, then of fleet as the model lists them, then of time within the year. Tags are left out. */
export function sequenceOf(model: Model, expectations: readonly Expectation[], seed: number): Sequence | undefined {
  const { spec, datasets } = model;
  const parts = datasets.flatMap((dataset, place) => {
    const { table, fleet, kind, method, quantity, settings } = dataset;
    const rows = dataset.rows.map((row) => spec.data[table][row] as ObservationRow);
    const random = randomStream(seed, [kind, fleet, method, quantity].join());
    const part = stepsOf(dataset, rows, expectations[place], random);
    if (!part) return [];
    const rank = [tableOrder.indexOf(table), Object.keys(spec.fleets).indexOf(fleet)];
    const keys = rows.map((row) => {
      const year = Math.max(...momentsOf(model, row).map((moment) => moment.year));
      return [year, ...rank, row.month ?? row.season ?? 0];
    });
    const steps = part.steps.map((step) => ({
      ...step,
      dataset: place,
      weight: (step.weight ?? 1) * (rows[step.row].weight ?? 1) * (settings.weight ?? 1),
      draw: random.uniform(),
    }));
    return { ...part, steps, keys: steps.map(({ row }) => keys[row]) };
  });
  if (parts.length === 0) return undefined;
  const [steps, keys] = [endToEnd(parts.map((part) => part.steps)), endToEnd(parts.map((part) => part.keys))];
  const order = [...steps.keys()].sort((one, other) => {
    const differs = keys[one].findIndex((key, depth) => key !== keys[other][depth]);
    return differs < 0 ? 0 : keys[one][differs] - keys[other][differs];
  });
  const [locations, scales] = (['locations', 'scales'] as const).map((key) =>
    gather(
      concat(
        parts.map((part) => part[key]),
        0,
      ),
      order,
    ),
  );
  return { steps: order.map((place) => steps[place]), locations, scales };
}
