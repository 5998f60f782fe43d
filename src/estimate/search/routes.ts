/** The course of a search: routes to a minimum, and then the ways out of it to a lower one. */
import type { Parameter } from '../../model/parameters/registry.js';
import { reachOf } from '../../numerics/optimiser/problem.js';
import { matchCatches, setsStockSize } from './catch-matching.js';
import { descend, isSpent, type Descent } from './descend.js';
import { offPlateaus, worthwhile } from './plateaus.js';
import { reopenCurves } from './reopen-curves.js';
import { descendOnTfjs } from './single-precision.js';
import type { Fitting } from './subproblem.js';
import { warmCurvature } from './warm-curvature.js';

/** Which parameters move in a phase. */
type Phase = (parameter: Parameter) => boolean;

/** An early phase only has to come near, and the last near enough to tell which route is worth finishing. */
const earlyPhase = { tolerance: 0.1, leastGain: 1 };
const lastPhase = { tolerance: 1e-3, leastGain: 0.01 };

const everything: Phase = () => true;

/**
 * Deviations and fishing rates seldom have starting values of their own, so they are first fitted to the numbers as those
 * stand. This keeps good numbers, which would otherwise bend to make up for them and might not come back.
 */
const seriesFirst: Phase[] = [(parameter) => parameter.role !== 'number' || setsStockSize(parameter), everything];

/** The model's own phases. Fishing rates are free in all, so that no other parameter has to take the catch. */
function ownPhases({ model, free }: Fitting): Phase[] {
  const phased = free.map((place) => model.parameters[place]).filter(({ role }) => role !== 'fishing-rate');
  return [...new Set(phased.map(({ phase }) => phase))]
    .sort((a, b) => a - b)
    .map((last) => (parameter) => parameter.role === 'fishing-rate' || parameter.phase <= last);
}

async function follow(fitting: Fitting, start: Float64Array, route: Phase[], last: Descent): Promise<Float64Array> {
  const { model, free, monitor } = fitting;
  let point = start;
  for (const [count, moves] of route.entries()) {
    monitor.report({ phase: count + 1, phases: route.length });
    const places = free.filter((place) => moves(model.parameters[place]));
    point = await descend(fitting, point, { places, ...(count < route.length - 1 ? earlyPhase : last) });
  }
  return point;
}

/** A start was cold if more than a tenth of the model's numbers went further than half of one longest step. */
function wasCold({ model, scale, free }: Fitting, start: Float64Array, end: Float64Array): boolean {
  const reach = reachOf(scale, start);
  const numbers = free.filter((place) => model.parameters[place].role === 'number');
  const moved = numbers.filter((place) => Math.abs(end[place] - start[place]) > reach[place] / 2);
  return moved.length > numbers.length / 10;
}

/** The lowest end of the other routes, or the end of the first if none is lower. */
async function byOtherRoutes(fitting: Fitting, start: Float64Array, first: Float64Array): Promise<Float64Array> {
  const { objective } = fitting;
  const phases = ownPhases(fitting);
  let best = first;
  for (const route of phases.length > 1 ? [phases, [everything]] : [[everything]]) {
    const toBeat = objective.value(best);
    const point = await follow(fitting, start, route, { ...lastPhase, toBeat });
    const gain = toBeat - objective.value(point);
    if (gain > 0) best = point;
    // Two routes that end at the same height have found the same minimum.
    if (Math.abs(gain) < worthwhile) break;
  }
  return best;
}

const maxRestarts = 5;

/** Descends again for as long as a way out leads from the minimum to a point that is worthwhile. */
async function withRestarts(
  fitting: Fitting,
  minimum: Float64Array,
  wayOut: (point: Float64Array) => Float64Array | Promise<Float64Array>,
): Promise<Float64Array> {
  const { objective } = fitting;
  let point = minimum;
  for (let restarts = 0; restarts < maxRestarts && !isSpent(fitting); restarts++) {
    const lower = await wayOut(point);
    if (!(objective.value(lower) < objective.value(point) - worthwhile)) break;
    point = await descend(fitting, lower);
  }
  return point;
}

function acrossPlateaus(fitting: Fitting, minimum: Float64Array): Promise<Float64Array> {
  return withRestarts(fitting, minimum, (point) => matchCatches(fitting, offPlateaus(fitting, point)));
}

/** The gradients that reopened curves may take without a gain. After a cold start, it is at least half of all so far. */
const patience = { goodStart: 200, coldStart: 600 };

/** A start this little above its minimum holds someone's estimates, as a par file does. They expect that minimum. */
const alreadyFitted = 1;

/** A good start leads to the minimum beside it. One that proves cold is tried by other routes too, and the lowest wins. */
export async function search(fitting: Fitting, start: Float64Array): Promise<Float64Array> {
  const isCold = (point: Float64Array): boolean => wasCold(fitting, start, point);
  const matched = await descendOnTfjs(fitting, matchCatches(fitting, start));
  const first = await follow(fitting, matched, seriesFirst, { leastGain: lastPhase.leastGain, mayEndAt: isCold });
  if (!isCold(first)) {
    if (fitting.objective.value(start) < fitting.objective.value(first) + alreadyFitted) return first;
    const lower = await reopenCurves(fitting, first, { patience: patience.goodStart });
    return lower === first ? first : acrossPlateaus(fitting, await descend(fitting, lower));
  }
  const best = await byOtherRoutes(fitting, matched, first);
  const spare = Math.max(patience.coldStart, fitting.monitor.effort.evaluations / 2);
  const reopened = await reopenCurves(fitting, best, { patience: spare });
  return acrossPlateaus(fitting, await descend(fitting, reopened));
}

/** From an earlier optimum, steered by its covariance. */
export async function searchWarm(fitting: Fitting, start: Float64Array): Promise<Float64Array> {
  const { warmStart } = fitting.options;
  const guide = warmStart && warmCurvature(fitting, warmStart);
  const minimum = await descend(fitting, await descendOnTfjs(fitting, start), { guide });
  return wasCold(fitting, start, minimum) ? acrossPlateaus(fitting, minimum) : minimum;
}

/** From the best of several minima, tries every curve in the shapes of the others, and in all that a search knows. */
export async function searchAmong(fitting: Fitting, start: Float64Array): Promise<Float64Array> {
  const rivals = fitting.options.rivals?.map(fitting.scale.toSearch);
  return withRestarts(fitting, await descend(fitting, start), async (point) =>
    offPlateaus(fitting, await reopenCurves(fitting, point, { rivals, patience: Infinity })),
  );
}
