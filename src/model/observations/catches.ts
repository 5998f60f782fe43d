import { blend } from '../../numerics/tensor-algebra.js';
import type { CatchSettings, Quantity } from '../../spec/observation.js';
import type { Moment, Row } from '../../spec/tables.js';
import { add, constant, div, mul, segmentSum, type Tensor } from '../../tensor/index.js';
import type { Unit } from '../gear/take.js';
import { numberOver } from '../parameters/numbers.js';
import type { Scope } from '../parameters/scope.js';
import type { Structure } from '../parameters/structure.js';
import type { StackedYears } from '../history/stacked-years.js';
import { rowsBy, type Dataset } from './dataset.js';
import { errorObjective, measuredValues, totalSd } from './errors.js';
import { amountIn, sample } from './sampling.js';
import { termsApart, timesOf } from './terms.js';

/** Keeps a fraction finite in a year without catch. */
const leastCatch = 1e-7;

function isClosed({ spec, fisheries }: Scope, fleet: string, { year, season }: Moment): boolean {
  const open = fisheries.find(({ name }) => name === fleet)?.open[year - spec.years.first];
  return open !== undefined && !(season === undefined ? open.some(Boolean) : open[season - 1]);
}

/** The catch of each row, [row] (Porch, eq. 14, 15 and 20). Over a span, the mean of each year's amount or fraction. */
function predictedCatch(scope: Scope, trajectory: StackedYears, rows: Row<'catches'>[]): Tensor {
  const { fleet, quantity } = rows[0];
  const moments = timesOf(scope, rows);
  const units = moments.map(({ place }) => rows[place].unit);
  const unitOf = (moment: number): Unit => (units[moment].endsWith('weight') ? 'weight' : 'numbers');
  const terms = termsApart(scope, fleet, moments);
  const amounts = (part: Quantity): Tensor =>
    sample(scope, trajectory, {
      fleet,
      terms,
      rows: moments.length,
      weighting: 'catch',
      isCatch: true,
      quantityOf: () => part,
      keyOf: unitOf,
      measure: amountIn(scope, unitOf),
    });

  const isFraction = units.map((unit) => unit.startsWith('fraction'));
  const predicted = isFraction.some(Boolean)
    ? div(amounts(quantity), blend(isFraction, add(amounts('catch'), leastCatch), 1))
    : amounts(quantity);
  if (moments.length === rows.length) return predicted;
  const { whenClosed } = scope.spec.fleets[fleet].observations[quantity] ?? {};
  const withClosures = whenClosed
    ? blend(
        moments.map((moment) => isClosed(scope, fleet, moment)),
        whenClosed,
        predicted,
      )
    : predicted;
  return segmentSum(
    mul(withClosures, constant(moments.map(({ share }) => share))),
    moments.map(({ place }) => place),
    rows.length,
  );
}

/** Landings, discards and the other parts of the catch. Those of the initial equilibrium are a dataset of their own. */
export function catchDatasets({ spec }: Structure): Dataset[] {
  const isInitial = (row: Row<'catches'>): boolean => row.year < spec.years.first;
  return rowsBy(spec, 'catches', (row) => `${row.quantity} ${isInitial(row)}`).map(({ rows, places }) => {
    const { fleet, quantity } = rows[0];
    const settings: CatchSettings = spec.fleets[fleet].observations[quantity] ?? {};
    return {
      kind: isInitial(rows[0]) ? 'initialCatch' : quantity,
      fleet,
      table: 'catches',
      rows: places,
      ...measuredValues(settings, rows),
      compare(scope, history, observed) {
        const caught = predictedCatch(scope, isInitial(rows[0]) ? history.initial.equilibrium() : history, rows);
        const years = rows.map(({ year }) => year);
        const predicted = mul(caught, numberOver(scope, settings.multiplier ?? 1, years));
        const sd = totalSd(scope, settings, rows);
        const cushion = mul(settings.softening ?? 0, observed);
        const objective = errorObjective(settings, rows, {
          observed: add(observed, cushion),
          predicted: add(predicted, cushion),
          sd,
        });
        return { objective, predicted, sd };
      },
    };
  });
}
