import { endToEnd, groupBy, offsetsOf, repeated, total } from '../../../numerics/lists.js';
import type { ModelNumber } from '../../../spec/number.js';
import type { CompositionSettings, Quantity, SizeSettings } from '../../../spec/observation.js';
import type { CompositionTable, Row, Tables } from '../../../spec/tables.js';
import {
  add,
  concat,
  constant,
  div,
  exp,
  gather,
  mul,
  reshape,
  segmentSum,
  slice,
  sum,
  type Tensor,
} from '../../../tensor/index.js';
import { takeAtAgeOver } from '../../gear/take.js';
import type { History } from '../../history/history.js';
import { numberOver } from '../../parameters/numbers.js';
import type { Scope } from '../../parameters/scope.js';
import type { Structure } from '../../parameters/structure.js';
import { ageingVariation } from '../ageing-error.js';
import { byReadAge, bySize, groupStocks, isConditional, takeInLengths } from '../at-age-and-size.js';
import { allEdges } from '../bins.js';
import { compositionObjective } from './composition-likelihoods.js';
import { rowsBy, type Dataset, type Rows } from '../dataset.js';
import { filledBinsOf } from './logistic-normal.js';
import { poolSample, type PooledSample } from './pooling.js';
import { sample, sampleWeighting, type Sampling } from '../sampling.js';
import { spanAverages, termsOf } from '../terms.js';

type Sample = Row<'ageCompositions'>;
type Settings = CompositionSettings & Partial<SizeSettings>;

/** Keeps the proportions finite in a sample of which the model expects nothing. */
const leastTotal = 1e-100;

/** The predicted proportions of samples that share their bins and groups, [sample, group × bin]. */
function predictAlike(
  scope: Scope,
  history: History,
  { rows, table, settings }: { rows: Sample[]; table: CompositionTable; settings: Settings },
): Tensor {
  const { fleet } = rows[0];
  const { minusGroup, plusGroup, firstBinWhole, firstBinUnsplit, binsOf = 'length', countsOf = 'numbers' } = settings;
  const edges = settings.dropsLastFish ? allEdges({ edges: rows[0].bins }) : rows[0].bins;
  const bins = { edges, minusGroup, plusGroup, firstBinWhole, firstBinUnsplit };
  const groups = groupStocks(scope, rows[0].groups);
  const measure: Sampling['measure'] = (fish, takes, places) => {
    if (table === 'lengthCompositions' || table === 'sizeCompositions')
      return bySize(scope, fish, { takes, bins, groups, binsOf, countsOf });
    const own = places.map((place) => rows[place]);
    const values = isConditional(own[0]) ? takeInLengths(scope, takes, own) : takeAtAgeOver(scope, takes, 'numbers');
    return byReadAge(scope, fish, { values, takes, bins, groups, ageingErrors: own.map((row) => row.ageingError) });
  };
  const terms = termsOf(scope, rows);
  const amounts = sample(scope, history, {
    fleet,
    terms,
    rows: rows.length,
    weighting: sampleWeighting(scope, fleet, terms),
    quantityOf: (row) => rows[row].quantity,
    // Conditional ages have many rows to each ageing error, which one product of matrices serves best.
    keyOf: (row, year) =>
      isConditional(rows[row])
        ? ageingVariation(scope, rows[row].ageingError, year)
        : rows[row].ageingError === undefined,
    measure,
  });
  const flat = reshape(amounts, [rows.length, -1]);
  const kept = settings.dropsLastFish ? reshape(slice(amounts, 2, 0, edges.length - 1), [rows.length, -1]) : flat;
  return div(kept, add(sum(flat, 1, true), leastTotal));
}

/** For each row, a number that is the same for the same bins. */
function distinctEdges(rows: Sample[]): number[] {
  const known: number[][] = [];
  return rows.map(({ bins }) => {
    const place = known.findIndex(
      (edges) => edges.length === bins.length && edges.every((edge, bin) => edge === bins[bin]),
    );
    return place < 0 ? known.push(bins) - 1 : place;
  });
}

function predictAll(scope: Scope, history: History, options: Parameters<typeof predictAlike>[2]): Tensor {
  const { rows } = options;
  const edges = distinctEdges(rows);
  const forms = [...groupBy(rows.keys(), (row) => `${edges[row]} ${JSON.stringify(rows[row].groups)}`).values()];
  const predict = (alike: Sample[]): Tensor => predictAlike(scope, history, { ...options, rows: alike });
  const parts = forms.map((places) => {
    const alike = places.map((row) => rows[row]);
    return reshape(options.settings.spanAveraged ? spanAverages(scope, alike, predict) : predict(alike), [-1]);
  });
  const order = forms.flat();
  if (order.every((row, place) => row === place)) return concat(parts, 0);
  const starts: number[] = [];
  offsetsOf(order.map((row) => rows[row].counts.length)).forEach((start, place) => (starts[order[place]] = start));
  return gather(concat(parts, 0), endToEnd(rows.map(({ counts }, row) => counts.map((_, bin) => starts[row] + bin))));
}

/** Pools predictions as their observations were, and adds the constant. */
export function poolPredictions(predicted: Tensor, samples: PooledSample[], addedConstant = 0): Tensor {
  const sizes = samples.map(({ proportions }) => proportions.length);
  const offsets = offsetsOf(sizes);
  const targets = (): number[] =>
    endToEnd(samples.map((pooled, row) => pooled.targets.map((target) => offsets[row] + target)));
  const isUnpooled = samples.every((one) => one.targets.every((target, bin) => target === bin));
  const pooled =
    isUnpooled && total(sizes) === predicted.shape[0] ? predicted : segmentSum(predicted, targets(), total(sizes));
  if (addedConstant === 0) return pooled;
  const scales = sizes.map((size) => 1 / (1 + size * addedConstant));
  return mul(add(pooled, addedConstant), constant(repeated(scales, sizes)));
}

function concentrationOf(
  scope: Scope,
  settings: Settings,
  { rows, sampleSizes }: { rows: Sample[]; sampleSizes: number[] },
): Tensor | undefined {
  if (settings.distribution !== 'dirichlet-multinomial') return undefined;
  const given = exp(
    numberOver(
      scope,
      settings.logConcentration ?? settings.logTheta ?? 0,
      rows.map(({ year }) => year),
    ),
  );
  return settings.logConcentration === undefined ? mul(given, constant(sampleSizes)) : given;
}

function datasetOf(
  table: CompositionTable,
  { rows, places, original }: Rows<CompositionTable> & { original: Tables },
  settings: Settings = {},
): Dataset {
  const samples = rows.map((row, place) => poolSample(row, settings, original[table][places[place]].counts));
  const { sampleSizeMultiplier = 1, minimumSampleSize = 0 } = settings;
  const sampleSizes = rows.map(({ sampleSize }) => Math.max(minimumSampleSize, sampleSize * sampleSizeMultiplier));
  const filled = settings.distribution === 'logistic-normal' ? filledBinsOf(samples, rows) : undefined;
  return {
    kind: table,
    fleet: rows[0].fleet,
    method: 'method' in rows[0] ? rows[0].method : undefined,
    table,
    settings,
    rows: places,
    observed: endToEnd(samples.map(({ proportions }) => proportions)),
    pattern: JSON.stringify([sampleSizes, samples.map(({ targets }) => targets), filled?.map(({ place }) => place)]),
    samples,
    compare(scope, history, observed) {
      const predicted = predictAll(scope, history, { rows, table, settings });
      const concentration = concentrationOf(scope, settings, { rows, sampleSizes });
      const over = (number: ModelNumber): Tensor =>
        numberOver(
          scope,
          number,
          rows.map(({ year }) => year),
        );
      const logistic = filled && {
        filled,
        logSd: div(over(settings.sd ?? NaN), constant(sampleSizes.map(Math.sqrt))),
        correlation: settings.correlation === undefined ? undefined : over(settings.correlation),
      };
      const objective = compositionObjective(settings, {
        observed,
        predicted: poolPredictions(predicted, samples, settings.addedConstant),
        bins: samples.map(({ proportions }) => proportions.length),
        sampleSizes,
        weights: rows.map(({ weight = 1 }) => weight),
        concentration,
        logistic,
      });
      const { logSd, correlation } = logistic ?? {};
      return { objective, predicted, sampleSize: constant(sampleSizes), concentration, logSd, correlation };
    },
  };
}

/** Compositions by age, length or another size, each perhaps by stock or sex too, or by stock alone. */
export function compositionDatasets({ spec }: Structure, original: Tables): Dataset[] {
  const settingsOf = ({ rows }: Rows<CompositionTable>): (typeof spec.fleets)[string]['observations'] =>
    spec.fleets[rows[0].fleet].observations;
  const quantityApart = (
    table: Exclude<CompositionTable, 'sizeCompositions'>,
    { fleet, quantity }: Sample,
  ): Quantity | undefined => spec.fleets[fleet].observations[table]?.byQuantity?.[quantity] && quantity;
  return [
    ...(['ageCompositions', 'lengthCompositions', 'stockCompositions'] as const).flatMap((table) =>
      rowsBy(spec, table, (row) => quantityApart(table, row) ?? '').map((group) => {
        const { byQuantity, ...shared } = settingsOf(group)[table] ?? {};
        const quantity = quantityApart(table, group.rows[0]);
        return {
          ...datasetOf(table, { ...group, original }, { ...shared, ...(quantity && byQuantity?.[quantity]) }),
          quantity,
        };
      }),
    ),
    ...rowsBy(spec, 'sizeCompositions', (row) => row.method).map((group) =>
      datasetOf('sizeCompositions', { ...group, original }, settingsOf(group).sizeCompositions?.[group.rows[0].method]),
    ),
  ];
}
