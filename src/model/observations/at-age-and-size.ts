import { sumInto } from '../../numerics/tensor-algebra.js';
import type { SizeSettings } from '../../spec/observation.js';
import { stocksOf } from '../../spec/structure.js';
import { broadcastTo, constant, contract, gather, mul, reshape, stack, sum, type Tensor } from '../../tensor/index.js';
import { takeAtAge, takeAtLength, takeOverLengths, type Take } from '../gear/take.js';
import type { Scope } from '../parameters/scope.js';
import type { When } from '../schedules/at-age.js';
import { asSampled, weightAtLength } from '../schedules/at-length.js';
import { ageingKey } from './ageing-error.js';
import { binOf, populationEdges, rebinningKey, weighedKey, type Bins } from './bins.js';

/** The stocks of each group of a sample, as places on the stock axis. Without groups, one group holds all. */
export function groupStocks({ spec, layout }: Scope, groups?: readonly string[]): number[][] {
  return (
    groups?.map((group) => stocksOf(spec, group).map((stock) => layout.stocks.indexOf(stock))) ?? [
      [...layout.stocks.keys()],
    ]
  );
}

/** Sums [term, stock, ...] over the stocks of each group: [term, group, ...]. */
function byGroup(byStock: Tensor, groups: number[][]): Tensor {
  return stack(
    groups.map((stocks) => sum(gather(byStock, stocks, 1), 1)),
    1,
  );
}

/** What a fleet takes from one fish, summed over lengths with a factor on each, [stock, cohort, age]. */
export function takeWith(scope: Scope, take: Take, factorsOf: (stock: string) => Tensor): Tensor {
  return stack(scope.layout.stocks.map((stock) => takeOverLengths(scope, take, { stock, factors: factorsOf(stock) })));
}

export interface AgeReading {
  bins: Bins;
  groups: number[][];
  ageingError?: string;
}

/** Fish × a value of each [stock, cohort, age], by group and by age as it is read: [term, group, bin] (Porch, eq. 17). */
export function byReadAge(
  scope: Scope,
  fish: Tensor,
  { values, when: { year, season }, bins, groups, ageingError }: AgeReading & { values: Tensor; when: When },
): Tensor {
  const { cells, wholeAges } = scope.layout;
  const taken = reshape(byGroup(mul(sum(fish, 3), values), groups), [fish.shape[0], groups.length, -1]);
  const ages = cells[season].flat().map(({ age }) => age);
  if (ageingError === undefined)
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
  return contract('tga,ab->tgb', byTrueAge, ageingKey(scope, bins, { ageingError, year }));
}

/** What a fleet takes from one fish in numbers, within a range of length bins if one is given. */
export function takeInLengths(
  scope: Scope,
  take: Take,
  { lengthFrom, lengthTo }: { lengthFrom?: number; lengthTo?: number },
): Tensor {
  if (lengthFrom === undefined && lengthTo === undefined) return takeAtAge(scope, take, 'numbers');
  const within = scope.layout.lengthEdges.map((edge) =>
    Number(edge >= (lengthFrom ?? -Infinity) - 1e-9 && edge < (lengthTo ?? Infinity) - 1e-9),
  );
  return takeWith(scope, take, () => constant(within));
}

/** What a fleet takes, by group and size bin: [term, group, bin] (Porch, eq. 18). */
export function bySize(
  scope: Scope,
  fish: Tensor,
  {
    take,
    bins,
    groups,
    binsOf,
    countsOf,
  }: { take: Take; bins: Bins; groups: number[][] } & Pick<SizeSettings, 'binsOf' | 'countsOf'>,
): Tensor {
  const { layout, spec } = scope;
  const { year, season } = take.at;
  const lengths = populationEdges(scope);
  const shape = [layout.shape[1], layout.shape[3], layout.lengthEdges.length];
  const atLength = stack(layout.stocks.map((stock) => broadcastTo(takeAtLength(scope, take, stock), shape)));
  const inLengthBins = contract('txca,xcal->txl', sum(fish, 3), atLength);

  if (binsOf === 'length' && countsOf === 'numbers') {
    const taken = byGroup(inLengthBins, groups);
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
  return byGroup(contract('txl,xlb->txb', inLengthBins, stack(keys)), groups);
}
