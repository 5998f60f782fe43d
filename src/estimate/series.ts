/** Spawn, recruits, biomass and F by year, with their standard errors. */
import { curvesOf } from '../model/equilibrium/unfished.js';
import { traceDynamics, type Dynamics, type Model } from '../model/model.js';
import { biomass, recruitsByYear, reportedF, spawningOutput } from '../model/history/totals.js';
import { addScaled } from '../numerics/dense.js';
import { range, remember, total } from '../numerics/lists.js';
import { compileFunction, concat, constant, knownValues, reshape, stack, type Tensor } from '../tensor/index.js';
import { standardErrors } from './uncertainty/delta-method.js';
import type { Abundance, Estimate, Fit, Optimum } from './results.js';

type Series = Pick<Fit, 'totals' | 'stocks' | 'timeSeries' | 'virgin'>;

/** The quantities that get standard errors. Every reported one is a sum of their entries. */
function quantitiesOf({ scope, history }: Dynamics) {
  const { stocks } = scope.layout;
  const virgin = curvesOf(scope);
  const byStock = stocks.length > 1 ? stocks.map((_, stock) => reportedF(scope, history, [stock])) : [];
  return {
    spawningOutput: spawningOutput(scope, history),
    recruits: recruitsByYear(history),
    /** [year, all and then each stock] */
    fishingMortality: stack([reportedF(scope, history), ...byStock], 1),
    virgin: stack([virgin.spawn, virgin.peakRecruits]),
  };
}

type Quantity = keyof ReturnType<typeof quantitiesOf>;

function endToEnd(quantities: Record<Quantity, Tensor>): Tensor {
  return concat(
    Object.values(quantities).map((values) => reshape(values, [-1])),
    0,
  );
}

/** The Jacobian of the quantities, end to end, against the parameters on their natural scale. */
export type SeriesJacobian = (values: Float64Array) => Float64Array;

export function compileSeriesJacobian(model: Model): SeriesJacobian {
  const compiled = compileFunction({ values: model.parameters.length }, ({ values }) => ({
    all: endToEnd(quantitiesOf(traceDynamics(model, values, constant(model.observed)))),
  }));
  return (values) => compiled.jacobian({ values }, 'all', 'values');
}

/** Makes estimates of sums of entries, and fills in all their standard errors at the end. */
class Sums {
  private readonly values: Float64Array;
  private readonly offsets = new Map<string, number>();
  private readonly estimates = new Map<string, { entries: number[]; uses: Estimate[] }>();

  constructor(quantities: Record<Quantity, Tensor>) {
    this.values = knownValues(endToEnd(quantities)) as Float64Array;
    let offset = 0;
    for (const [name, { shape }] of Object.entries(quantities)) {
      this.offsets.set(name, offset);
      offset += shape.reduce((size, length) => size * length, 1);
    }
  }

  of(quantity: Quantity, first: number, count = 1): Estimate {
    const start = (this.offsets.get(quantity) ?? NaN) + first;
    const entries = range(start, start + count - 1);
    const estimate = { value: total(entries.map((entry) => this.values[entry])) };
    remember(this.estimates, `${start} ${count}`, () => ({ entries, uses: [] as Estimate[] })).uses.push(estimate);
    return estimate;
  }

  addErrors(optimum: Optimum, jacobian: Float64Array): void {
    const size = optimum.parameters.length;
    const sums = [...this.estimates.values()];
    const rows = new Float64Array(sums.length * size);
    sums.forEach(({ entries }, row) => {
      for (const entry of entries)
        addScaled(rows.subarray(row * size), 1, jacobian.subarray(entry * size, (entry + 1) * size));
    });
    standardErrors(optimum, rows).forEach((error, row) => {
      if (error !== undefined) for (const estimate of sums[row].uses) estimate.standardError = error;
    });
  }
}

/** The yearly totals alone, without standard errors. They cost under half of a whole `Fit`. */
export function totalsOf(model: Model, optimum: Optimum): Pick<Fit, 'totals'> {
  const values = constant(optimum.parameters.map(({ value }) => value));
  return { totals: seriesOf(traceDynamics(model, values), optimum).totals };
}

/** `dynamics` are at the optimum's values. Without a Jacobian there are no standard errors. */
export function seriesOf(dynamics: Dynamics, optimum: Optimum, jacobian?: Float64Array): Series {
  const { years, stocks, habitats, pools } = dynamics.scope.layout;
  const sums = new Sums(quantitiesOf(dynamics));
  const weights = knownValues(biomass(dynamics.history)) as Float64Array;
  const abundance = (year: number, cell: number, count: number): Abundance => {
    const first = year * stocks.length * habitats.length + cell;
    return {
      year: years[year],
      spawningOutput: sums.of('spawningOutput', first, count),
      recruits: sums.of('recruits', first, count),
      biomass: { value: total(weights.subarray(first, first + count)) },
    };
  };
  const fishing = (year: number, stock = -1): Estimate =>
    sums.of('fishingMortality', stocks.length > 1 ? year * (stocks.length + 1) + stock + 1 : year);

  const series: Series = {
    totals: years.map((_, year) => ({
      ...abundance(year, 0, stocks.length * habitats.length),
      fishingMortality: fishing(year),
    })),
    stocks: years.flatMap((_, year) =>
      stocks.map((stock, x) => ({
        stock,
        ...abundance(year, x * habitats.length, habitats.length),
        fishingMortality: fishing(year, x),
      })),
    ),
    timeSeries: years.flatMap((_, year) =>
      stocks.flatMap((stock, x) =>
        habitats.map((habitat, h) => ({ stock, habitat, ...abundance(year, x * habitats.length + h, 1) })),
      ),
    ),
    virgin: pools.map((pool, p) => ({
      pool,
      spawningOutput: sums.of('virgin', p),
      recruits: sums.of('virgin', pools.length + p),
    })),
  };
  if (jacobian) sums.addErrors(optimum, jacobian);
  return series;
}
