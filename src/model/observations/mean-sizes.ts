import { groupBy } from '../../numerics/lists.js';
import { pick } from '../../numerics/tensor-algebra.js';
import type { Row } from '../../spec/tables.js';
import {
  add,
  constant,
  div,
  gather,
  maximum,
  pow,
  reshape,
  sqrt,
  square,
  stack,
  sub,
  type Tensor,
} from '../../tensor/index.js';
import { sampleUnit, takeAtAgeOver, type Takes } from '../gear/take.js';
import type { History } from '../history/history.js';
import type { Scope } from '../parameters/scope.js';
import type { Structure } from '../parameters/structure.js';
import { asSampled, weightAtLength } from '../schedules/at-length.js';
import { byReadAge, groupStocks, takeWith } from './at-age-and-size.js';
import { binOf } from './bins.js';
import { rowsBy, type Dataset } from './dataset.js';
import { errorObjective, measuredValues, totalSd } from './errors.js';
import { sample, sampleWeighting, totalOf } from './sampling.js';
import { spanAverages, termsOf } from './terms.js';

type Measure = Row<'meanSizes'>['measure'];

/** What a fleet takes from one fish, times its size to a power, [term, stock, cohort, age]. */
function sizeMoment(scope: Scope, takes: Takes, { measure, power }: { measure: Measure; power: number }): Tensor {
  if (power === 0) return takeAtAgeOver(scope, takes, 'numbers');
  if (power === 1 && measure === 'weight' && sampleUnit(scope) === 'weight')
    return takeAtAgeOver(scope, takes, 'weight');
  return takeWith(scope, takes, (stock) =>
    pow(
      measure === 'length'
        ? constant(scope.layout.lengthMiddles)
        : weightAtLength(scope, asSampled(scope.spec.stocks[stock]), takes.at),
      power,
    ),
  );
}

/** The mean length or weight of the fish that a fleet takes. */
export function meanSizeDatasets({ spec }: Structure): Dataset[] {
  return rowsBy(spec, 'meanSizes').map(({ rows, places }) => {
    const { fleet } = rows[0];
    const settings = spec.fleets[fleet].observations.meanSizes ?? {};
    return {
      kind: 'meanSizes',
      fleet,
      table: 'meanSizes',
      rows: places,
      ...measuredValues(settings, rows),
      compare(scope, history, observed) {
        const terms = termsOf(scope, rows);
        const moments = sample(scope, history, {
          fleet,
          terms,
          rows: rows.length,
          weighting: sampleWeighting(scope, fleet, terms),
          quantityOf: (row) => rows[row].quantity,
          keyOf: (row) => rows[row].measure,
          measure: (fish, takes, [row]) =>
            stack(
              [0, 1].map((power) => totalOf(fish, sizeMoment(scope, takes, { measure: rows[row].measure, power }))),
              1,
            ),
        });
        const predicted = div(pick(moments, 1, 1), add(pick(moments, 0, 1), 1e-100));
        const sd = totalSd(scope, settings, rows);
        return { objective: errorObjective(settings, rows, { observed, predicted, sd }), predicted, sd };
      },
    };
  });
}

/** Keeps the mean and sd finite at an age of which the model expects no fish. */
const leastMoment = 1e-6;

/** The mean and sd of size in the age bin of each row, each [row]. */
function sizesAtAge(scope: Scope, history: History, rows: Row<'sizesAtAge'>[]): { mean: Tensor; sd: Tensor } {
  const { fleet } = rows[0];
  const bins = { edges: scope.spec.fleets[fleet].observations.sizesAtAge?.ageBins ?? scope.layout.wholeAges };
  const sampleOf = (row: Row<'sizesAtAge'>): string =>
    JSON.stringify([row.year, row.season, row.month, row.span, row.quantity, row.measure, row.group, row.ageingError]);
  const bySample = groupBy(rows, sampleOf);
  const samples = [...bySample.values()].map(([first]) => first);
  const terms = termsOf(scope, samples);
  const moments = sample(scope, history, {
    fleet,
    terms,
    rows: samples.length,
    weighting: sampleWeighting(scope, fleet, terms) === 'catch' ? 'catch' : 'integral',
    quantityOf: (row) => samples[row].quantity,
    keyOf: (row) => [samples[row].measure, samples[row].group, samples[row].ageingError === undefined],
    measure(fish, takes, places) {
      const { measure, group } = samples[places[0]];
      const reading = {
        takes,
        bins,
        groups: groupStocks(scope, group === undefined ? undefined : [group]),
        ageingErrors: places.map((place) => samples[place].ageingError),
      };
      return stack(
        [0, 1, 2].map((power) =>
          byReadAge(scope, fish, { values: sizeMoment(scope, takes, { measure, power }), ...reading }),
        ),
        3,
      );
    },
  });
  const keys = [...bySample.keys()];
  const places = rows.map((row) => keys.indexOf(sampleOf(row)) * bins.edges.length + binOf(bins, row.age));
  const ofRows = add(gather(reshape(moments, [-1, 3]), places), leastMoment);
  const [mean, meanSquare] = [1, 2].map((power) => div(pick(ofRows, power, 1), pick(ofRows, 0, 1)));
  return { mean, sd: add(sqrt(maximum(sub(meanSquare, square(mean)), 1e-12)), leastMoment) };
}

/** The mean of the means over each row's span, with the sd of its own time. */
function averagedSizes(scope: Scope, history: History, rows: Row<'sizesAtAge'>[]): { mean: Tensor; sd: Tensor } {
  const alone = rows.map((row) => ({ ...row, span: undefined }));
  return {
    mean: spanAverages(scope, rows, (times) => sizesAtAge(scope, history, times).mean),
    sd: sizesAtAge(scope, history, alone).sd,
  };
}

/** Mean size at age. Its standard error is the model's own sd of size at that age, over the root of the sample size. */
export function sizeAtAgeDatasets({ spec }: Structure): Dataset[] {
  return rowsBy(spec, 'sizesAtAge').map(({ rows, places }) => {
    const { fleet } = rows[0];
    const {
      sampleSizeMultiplier = 1,
      logSdTerm,
      spanAveraged,
      weight,
    } = spec.fleets[fleet].observations.sizesAtAge ?? {};
    const settings = { distribution: 'normal' as const, logSdTerm, weight };
    return {
      kind: 'sizesAtAge',
      fleet,
      table: 'sizesAtAge',
      rows: places,
      ...measuredValues(settings, rows),
      compare(scope, history, observed) {
        const sizes = spanAveraged ? averagedSizes(scope, history, rows) : sizesAtAge(scope, history, rows);
        const sd = div(sizes.sd, constant(rows.map(({ sampleSize }) => Math.sqrt(sampleSize * sampleSizeMultiplier))));
        return {
          objective: errorObjective(settings, rows, { observed, predicted: sizes.mean, sd }),
          predicted: sizes.mean,
          sd,
        };
      },
    };
  });
}
