/** The way from the starting values to the optimum. See docs/estimation.md. */
import type { Parameter } from '../../model/parameters/registry.js';
import { reachOf } from '../../numerics/optimiser/problem.js';
import { matchCatches, setsStockSize } from './catch-matching.js';
import { descend, isSpent } from './descend.js';
import { offPlateaus, worthwhile } from './plateaus.js';
import { reopenCurves } from './reopen-curves.js';
import { descendOnTfjs } from './single-precision.js';
import type { Fitting } from './subproblem.js';
import { warmCurvature } from './warm-curvature.js';

/** Which parameters move in a phase. */
type Phase = (parameter: Parameter) => boolean;

/** An early phase only has to come near, and the last near enough to tell which route is worth finishing. */
const earlyPhase = { tolerance: 0.1, leastGain: 1, newton: 'late' } as const;
const lastPhase = { tolerance: 1e-3, leastGain: 0.01, newton: 'late' } as const;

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

async function follow(fitting: Fitting, start: Float64Array, route: Phase[]): Promise<Float64Array> {
  const { model, free, monitor } = fitting;
  let point = start;
  for (const [count, moves] of route.entries()) {
    monitor.report({ phase: count + 1, phases: route.length });
    const places = free.filter((place) => moves(model.parameters[place]));
    point = await descend(fitting, point, { places, ...(count < route.length - 1 ? earlyPhase : lastPhase) });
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

const maxRestarts = 5;

/** Descends again for as long as a lower point can be found off a plateau. */
async function withRestarts(fitting: Fitting, minimum: Float64Array): Promise<Float64Array> {
  const { objective } = fitting;
  let point = minimum;
  for (let restarts = 0; restarts < maxRestarts && !isSpent(fitting); restarts++) {
    const lower = matchCatches(fitting, offPlateaus(fitting, point));
    if (!(objective.value(lower) < objective.value(point) - worthwhile)) break;
    point = await descend(fitting, lower);
  }
  return point;
}

/** A good start leads to the minimum beside it. One that proves cold is tried by other routes too, and the lowest wins. */
export async function search(fitting: Fitting, start: Float64Array): Promise<Float64Array> {
  const { objective } = fitting;
  const matched = await descendOnTfjs(fitting, matchCatches(fitting, start));
  let best = await follow(fitting, matched, seriesFirst);
  if (!wasCold(fitting, start, best)) return descend(fitting, best, { newton: 'at-once' });

  const phases = ownPhases(fitting);
  for (const route of phases.length > 1 ? [phases, [everything]] : [[everything]]) {
    const point = await follow(fitting, matched, route);
    const gain = objective.value(best) - objective.value(point);
    if (gain > 0) best = point;
    // Two routes that end at the same height have found the same minimum.
    if (Math.abs(gain) < worthwhile) break;
  }
  return withRestarts(fitting, await reopenCurves(fitting, await descend(fitting, best, { newton: 'at-once' })));
}

/** From an earlier optimum, steered by its covariance. */
export async function searchWarm(fitting: Fitting, start: Float64Array): Promise<Float64Array> {
  const { warmStart } = fitting.options;
  const guide = warmStart && warmCurvature(fitting, warmStart);
  const minimum = await descend(fitting, await descendOnTfjs(fitting, start), { guide });
  return wasCold(fitting, start, minimum) ? withRestarts(fitting, minimum) : minimum;
}
