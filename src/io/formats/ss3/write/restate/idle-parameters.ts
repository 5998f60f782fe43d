import { groupBy } from '../../../../../numerics/lists.js';
import type { CurveSetup } from './fleets/curve-lines.js';
import { fixedLine, lineOf } from './lines.js';
import { Restating } from './restating.js';

/** Refuses each estimate that has found no place, unless it lies in a part that is refused already. */
function refuseUnwritten(source: Restating, idle: Set<object>): void {
  const { registry, fisheries } = source.model;
  const refused = source.refusals.map(({ path = [] }) => (path.length > 2 ? path.slice(0, -1) : path));
  for (const owner of registry.holdings.keys()) {
    if (!source.isEstimated(owner) || source.written.has(owner) || idle.has(owner)) continue;
    const path = source.pathOf(owner);
    const isWithin = refused.some((part) => part.every((step, index) => step === path[index]));
    if (path.length > 0 && !isWithin && !fisheries.some((fishery) => fishery === owner))
      source.refuse(owner, undefined, 'it is estimated, and SS3 has no such parameter');
  }
}

/**
 * Parameters that act on nothing still count in the objective by their priors and soft bounds. They become the
 * selectivity of surveys without data. Any other estimate that has found no place is refused.
 */
export function idleCurves(source: Restating): CurveSetup[] {
  const { numbers, find } = source.model.registry;
  const tiedTo = new Set(numbers.map(({ number: { sameAs } }) => sameAs && find(sameAs)?.number));
  const unnamed = numbers.filter(({ number, path }) => path[0] === 'parameters' && !tiedTo.has(number));
  const idle = new Set([...source.idle, ...unnamed.map(({ number }) => number)]);
  const lines = numbers.flatMap(({ number }) => {
    const { prior, softBounds, blocks, trend, environment, deviations } = number;
    const isConstant = !source.isEstimated(number) && !(blocks ?? trend ?? environment ?? deviations);
    const counts = isConstant ? prior || softBounds : idle.has(number);
    return counts && !source.written.has(number) ? lineOf(source, number) : [];
  });
  refuseUnwritten(source, idle);
  const chunks = groupBy(lines, (line) => Math.floor(lines.indexOf(line) / source.spec.ages.last));
  return [...chunks.values()].map((steps) => ({
    pattern: 'randomWalk',
    special: steps.length,
    curve: [fixedLine(0), ...steps],
  }));
}
