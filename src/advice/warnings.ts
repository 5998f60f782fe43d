import type { Optimum } from '../estimate/index.js';
import type { Model } from '../model/model.js';
import { total } from '../numerics/lists.js';
import { harvestLimit } from '../spec/structure.js';
import { labelOf, percent } from './reference-points/describe.js';
import type { EffortResponse } from './reference-points/effort-response.js';
import type { ReferenceTarget } from './reference-points/targets.js';

/** What advice takes from a fit. */
export type Estimates = Pick<Optimum, 'converged' | 'parameters' | 'covariance' | 'flatDirections'>;

/** A pool under this fraction of its unfished spawn counts as wiped out. */
const wipedOut = 0.01;

export function convergenceWarnings({ converged }: Estimates): string[] {
  return converged ? [] : ['THE FIT DID NOT CONVERGE. These results are not fit for advice.'];
}

/** What holds for every reference point of a basis. */
export function basisWarnings(equilibria: EffortResponse): string[] {
  const dying = equilibria.graph.model.layout.pools.flatMap((pool, place) =>
    equilibria.at(0).get('unfishedSpawn', 1 + place) === 0
      ? `"${pool}" dies out even without fishing, under the biology and recruitment that stand for the future. It has no unfished SSB and no sustainable yield.`
      : [],
  );
  return [...dying, ...effortWarnings(equilibria)];
}

function effortWarnings({ given }: EffortResponse): string[] {
  if (given.effort.current > 0) return [];
  return [
    'The scaled fleets did not fish in the years of recent effort, so each is given an equal F, and a multiplier is their sum. Set years.effort or their f to choose another pattern.',
  ];
}

const rounded = (fraction: number): string => percent(Number(fraction.toPrecision(3)));

function shortfall(equilibria: EffortResponse, target: ReferenceTarget): string {
  const closed = equilibria.at(0);
  const quantity = target === 'msy' ? (equilibria.graph.basis.msyProxy ?? target) : target;
  if (quantity === 'msy' || quantity === 'fMax' || quantity === 'f01') return 'no effort adds to the yield';
  const [noun, best] = quantity === 'spawnTarget' ? ['SSB', closed.get('targetDepletion')] : ['SPR', closed.get('spr')];
  return `with the scaled fleets closed, the best attainable ${noun} is ${rounded(best)}`;
}

/** Under Pope's approximation a season's harvest has a limit, which programs approach in different ways. */
function harvestWarnings({ spec, layout }: Model, rates: ArrayLike<number>, label: string): string[] {
  const limit = harvestLimit(spec) ?? Infinity;
  const fleets = rates.length / layout.durations.length;
  const harvests = layout.durations.map(
    (duration, season) => duration * total(Array.from(rates).slice(season * fleets, (season + 1) * fleets)),
  );
  if (Math.max(...harvests) < limit - 0.2) return [];
  return [
    `At ${label} the harvest rates add up to nearly their limit of ${limit}, or more. SS3 bends them towards that limit, so its figures may differ.`,
  ];
}

/** What a reader must know about one reference point. */
export function pointWarnings(equilibria: EffortResponse, target: ReferenceTarget): string[] {
  const { basis, model } = equilibria.graph;
  const label = labelOf(target, basis);
  const { outcome } = equilibria.find(target);
  if (outcome === 'unreachable') {
    return [`${label} is unreachable: ${shortfall(equilibria, target)}. Its figures are those of that closure.`];
  }
  if (outcome === 'unbounded')
    return [`${label} lies beyond any plausible F. Its figures are those of the highest F tried.`];
  const point = equilibria.pointOf(target);
  const lost = model.layout.pools.flatMap((pool, place) => {
    const depletion = point.get('depletion', 1 + place);
    return depletion < wipedOut && point.get('unfishedSpawn', 1 + place) > 0
      ? `${label} wipes out "${pool}", leaving ${rounded(depletion)} of its unfished SSB.`
      : [];
  });
  const isShared = point.all('shareErrors').every((error) => Math.abs(error) < 1e-6);
  const unmet = isShared ? [] : [`The catch shares cannot be met at ${label}.`];
  return [...lost, ...unmet, ...harvestWarnings(model, point.all('rates'), label)];
}

/** Any stock is above a target of no spawn. */
export function statusWarnings(equilibria: EffortResponse, reference: ReferenceTarget): string[] {
  if (equilibria.pointOf(reference).get('depletion') >= wipedOut) return [];
  const label = labelOf(reference, equilibria.graph.basis);
  return [`Status against ${label} means nothing, as that F leaves almost no SSB. Choose another with --status.`];
}

/** An equilibrium may count the eggs of its own recruits, which no projected year does. */
export function newbornWarnings(equilibria: EffortResponse, reference: ReferenceTarget): string[] {
  const share = equilibria.pointOf(reference).get('newbornShare');
  if (!(share > 1e-3)) return [];
  return [
    `Fishing at ${labelOf(reference, equilibria.graph.basis)} cannot reach the target SSB. Of that target, ${rounded(share)} is from mature fish of age 0 at their own spawning, which equilibria and SS3's forecast count, and projected years here do not. Make age 0 immature.`,
  ];
}
