import type { Optimum } from '../estimate/index.js';
import type { Model } from '../model/model.js';
import { range, total } from '../numerics/lists.js';
import { harvestLimit } from '../spec/structure.js';
import type { Assessment } from './advisor.js';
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

/** One year without fishing takes a fleet out of a geometric mean of effort. */
export function idleYearWarnings({ advisor: { model, basis }, digest }: Assessment): string[] {
  if (basis.effortMean !== 'geometric') return [];
  return basis.parts.flatMap(({ role, f, years }, fishery) => {
    const all = range(years.from, years.to);
    const idle = all.filter(
      (year) => !(digest.record.get('apicalF', (year - model.spec.years.first) * basis.parts.length + fishery) > 0),
    );
    if (role === 'removed' || f !== undefined || idle.length === 0 || idle.length === all.length) return [];
    return `"${model.fisheries[fishery].name}" has no F in ${idle[0]}, so the geometric mean leaves it no recent effort. Give it other years or an f under referencePoints.fleets, or set effortMean to arithmetic.`;
  });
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

/** For projections on the curve, whose target stands on other recruits. */
export function offCurveWarnings(equilibria: EffortResponse, reference: ReferenceTarget): string[] {
  const onCurve = equilibria.at(equilibria.find(reference).multiplier);
  const ratio = onCurve.get('recruits') / equilibria.pointOf(reference).get('recruits');
  if (!(Math.abs(ratio - 1) > 0.1)) return [];
  return [
    `At ${labelOf(reference, equilibria.graph.basis)} the stock-recruit curve sustains ${rounded(ratio)} of the recruits that the target assumes, so a projection on the curve does not end at the target. Give --recruitment, or change referencePoints.sprRecruits.`,
  ];
}

/** An equilibrium may count the eggs of its own recruits, which no projected year does. */
export function newbornWarnings(equilibria: EffortResponse, reference: ReferenceTarget): string[] {
  const share = equilibria.pointOf(reference).get('newbornShare');
  if (!(share > 1e-3)) return [];
  return [
    `Fishing at ${labelOf(reference, equilibria.graph.basis)} cannot reach the target SSB. Of that target, ${rounded(share)} is from mature fish of age 0 at their own spawning, which equilibria and SS3's forecast count, and projected years here do not. Make age 0 immature.`,
  ];
}
