import { distinct, endToEnd } from '../../numerics/lists.js';
import { pick, sumInto, tabulate } from '../../numerics/tensor-algebra.js';
import type { SizeSettings } from '../../spec/observation.js';
import { stocksOf } from '../../spec/structure.js';
import {
  addN,
  broadcastTo,
  constant,
  contract,
  gather,
  mul,
  reshape,
  segmentSum,
  stack,
  sum,
  transpose,
  type Tensor,
} from '../../tensor/index.js';
import { gearVariation, takeAtLength, takeOverLengths, type Takes } from '../gear/take.js';
import { inYears, stackYearly } from '../parameters/over-years.js';
import type { Scope } from '../parameters/scope.js';
import type { Structure } from '../parameters/structure.js';
import { asSampled, weightAtLength } from '../schedules/at-length.js';
import { ageingKeys } from './ageing-error.js';
import { binOf, populationEdges, rebinningKey, weighedKey, type Bins } from './bins.js';

/** The stocks of each group of a sample, as places on the stock axis. Without groups, one group holds all. */
export function groupStocks({ spec, layout }: Scope, groups?: readonly string[]): number[][] {
  return (
    groups?.map((group) => stocksOf(spec, group).map((stock) => layout.stocks.indexOf(stock))) ?? [
      [...layout.stocks.keys()],
    ]
  );
}

/** Sums what each stock gives, [term, bin], over the stocks of each group: [term, group, bin]. */
function byGroup(groups: number[][], ofStock: (stock: number) => Tensor): Tensor {
  return stack(
    groups.map((stocks) => addN(stocks.map(ofStock))),
    1,
  );
}

/** One stock's fish in all the fleet's habitats, [term, cohort, age]. */
function fishOf(fish: Tensor, stock: number): Tensor {
  return sum(pick(fish, stock, 1), 2);
}

/** What a fleet takes from one fish, summed over lengths with a factor on each, [term, stock, cohort, age]. */
export function takeWith(scope: Scope, takes: Takes, factorsOf: (stock: string) => Tensor): Tensor {
  return stackYearly(
    scope.layout.stocks.map((stock) => takeOverLengths(scope, takes, { stock, factors: factorsOf(stock) })),
  );
}

export interface AgeReading {
  bins: Bins;
  groups: number[][];
  /** Of each term. Either all have one, or none. */
  ageingErrors: (string | undefined)[];
}

/** Fish × a value of each [term, stock, cohort, age], by group and by age as it is read: [term, group, bin] (Porch, eq. 17). */
export function byReadAge(
  scope: Scope,
  fish: Tensor,
  { values, takes, bins, groups, ageingErrors }: AgeReading & { values: Tensor; takes: Takes },
): Tensor {
  const { cells, wholeAges } = scope.layout;
  const taken = byGroup(groups, (stock) =>
    reshape(mul(fishOf(fish, stock), pick(values, stock, 1)), [fish.shape[0], -1]),
  );
  const ages = cells[takes.at.season].flat().map(({ age }) => age);
  if (ageingErrors[0] === undefined)
    return sumInto(
      taken,
      ages.map((age) => binOf(bins, age)),
      bins.edges.length,
    );
  const byTrueAge = sumInto(
    taken,
    ages.map((age) => age - wholeAges[0]),
    wholeAges.length,
  );
  const keys = ageingKeys(scope, bins, { ageingErrors: ageingErrors as string[], years: takes.years });
  return contract('tga,tab->tgb', byTrueAge, keys);
}

export interface LengthRange {
  lengthFrom?: number;
  lengthTo?: number;
}

export function isConditional({ lengthFrom, lengthTo }: LengthRange): boolean {
  return lengthFrom !== undefined || lengthTo !== undefined;
}

/** As results count it: a sample of most lengths is an ordinary composition that leaves some fish out. */
export function isAgeAtLength(
  { layout }: Structure,
  { lengthFrom = -Infinity, lengthTo = Infinity }: LengthRange,
): boolean {
  const edges = layout.lengthEdges;
  return edges.filter((edge) => edge >= lengthFrom && edge < lengthTo).length < edges.length / 2;
}

/** Where ranges hold more than this share of the length bins, a product over all bins is quicker than picking theirs. */
const wideShare = 0.2;

/**
 * What a fleet takes from one fish in numbers within each term's range of length bins, [term, stock, cohort, age].
 * It is computed once for all the terms that share a range and their gear.
 */
export function takeInLengths(scope: Scope, takes: Takes, ranges: LengthRange[]): Tensor {
  const { lengthEdges, stocks, shape } = scope.layout;
  const gears = distinct(takes.years, (year) => gearVariation(scope, takes.fleet, year));
  const cells = distinct(
    ranges.map(({ lengthFrom = -Infinity, lengthTo = Infinity }, term) => ({
      gear: gears.places[term],
      lengthFrom,
      lengthTo,
    })),
    ({ gear, lengthFrom, lengthTo }) => `${gear} ${lengthFrom} ${lengthTo}`,
  );
  const within = cells.firsts.map(({ lengthFrom, lengthTo }) =>
    [...lengthEdges.keys()].filter(
      (bin) => lengthEdges[bin] >= lengthFrom - 1e-9 && lengthEdges[bin] < lengthTo - 1e-9,
    ),
  );
  const pieces = endToEnd(
    within.map((bins, cell) => bins.map((bin) => ({ cell, gear: cells.firsts[cell].gear, bin }))),
  );
  if (pieces.length > wideShare * within.length * lengthEdges.length) {
    const years = cells.firsts.map(({ gear }) => gears.firsts[gear]);
    const isWithin = tabulate([within.length, 1, 1, lengthEdges.length], (cell, _, __, bin) =>
      within[cell].includes(bin),
    );
    return inYears(
      takeWith(scope, { ...takes, years }, () => isWithin),
      cells.places,
    );
  }
  function inPieces(factor: Tensor): Tensor {
    const [years, cohorts, ages, lengths] = factor.shape;
    return gather(
      reshape(transpose(factor, [0, 3, 1, 2]), [years * lengths, cohorts, ages]),
      pieces.map(({ gear, bin }) => (years > 1 ? gear * lengths : 0) + (lengths > 1 ? bin : 0)),
    );
  }
  const byCell = stocks.map((stock) => {
    const { byAge, byLength, byBoth } = takeAtLength(scope, { ...takes, years: gears.firsts }, { stock });
    const taken = mul(mul(inPieces(byBoth), inPieces(byLength)), inPieces(byAge));
    return segmentSum(
      broadcastTo(taken, [pieces.length, shape[1], shape[3]]),
      pieces.map(({ cell }) => cell),
      cells.firsts.length,
    );
  });
  return gather(stack(byCell, 1), cells.places);
}

/** What a fleet takes, by group and size bin: [term, group, bin] (Porch, eq. 18). */
export function bySize(
  scope: Scope,
  fish: Tensor,
  {
    takes,
    bins,
    groups,
    binsOf,
    countsOf,
  }: { takes: Takes; bins: Bins; groups: number[][] } & Pick<SizeSettings, 'binsOf' | 'countsOf'>,
): Tensor {
  const { layout, spec } = scope;
  const { year, season } = takes.at;
  const lengths = populationEdges(scope);
  function inLengthBins(stock: number): Tensor {
    const { byAge, byLength, byBoth } = takeAtLength(scope, takes, { stock: layout.stocks[stock] });
    const selected = mul(fishOf(fish, stock), pick(byAge, 0, 3));
    return mul(contract('tca,tcal->tl', selected, byBoth), reshape(byLength, [byLength.shape[0], -1]));
  }

  if (binsOf === 'length' && countsOf === 'numbers') {
    const taken = byGroup(groups, inLengthBins);
    const aligned = bins.edges.every(
      (edge) => edge <= lengths[0] || lengths.some((length) => Math.abs(length - edge) < 1e-9),
    );
    if (aligned && bins.plusGroup !== false && !bins.firstBinWhole)
      return sumInto(
        taken,
        layout.lengthEdges.map((edge) => binOf(bins, edge)),
        bins.edges.length,
      );
    return contract('tgl,lb->tgb', taken, rebinningKey(constant(lengths), bins));
  }
  const keys = Object.values(spec.stocks)
    .map(asSampled)
    .map((stock) => {
      const sizes = binsOf === 'length' ? constant(lengths) : weightAtLength(scope, stock, { year, season, lengths });
      if (countsOf === 'numbers') return rebinningKey(sizes, bins);
      const weights = reshape(weightAtLength(scope, stock, { year, season }), [-1, 1]);
      return binsOf === 'weight' ? weighedKey(sizes, bins, weights) : mul(rebinningKey(sizes, bins), weights);
    });
  return byGroup(groups, (stock) => contract('tl,lb->tb', inLengthBins(stock), keys[stock]));
}
