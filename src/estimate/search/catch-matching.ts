/** Starting values at which each fishing rate takes its catch, from a stock that is large enough to give it. */
import type { Parameter } from '../../model/parameters/registry.js';
import { groupBy, total } from '../../numerics/lists.js';
import type { Quantity } from '../../spec/observation.js';
import type { Fitting } from './subproblem.js';

/** Of a fleet's rows for one time, the first of these is the one that its F should take. */
const preferred: Quantity[] = ['landings', 'kill', 'catch', 'deadDiscards', 'discards'];

const maxPasses = 12;
/** On the log scale: the misfit that is left to the search, the largest change of F in a pass, and a rise of R0. */
const closeEnough = 0.05;
const longestChange = 3;
const rise = 0.5;
const maxRises = 40;

/** Whether a parameter is the logarithm of a pool's typical recruits. */
export function setsStockSize({ name, scale }: Parameter): boolean {
  return scale === 'linear' && /^recruitment\..*\.(logR0|logRecruits)$/.test(name);
}

/** A fishing rate's place among the parameters, its catch, and the places of the predictions of that. */
interface RateAndCatch {
  place: number;
  observed: number;
  entries: number[];
}

function targetsOf({ model: { spec, datasets, parameters }, free }: Fitting): RateAndCatch[] {
  const rows = datasets
    .flatMap(({ table, rows }) => (table === 'catches' ? rows : []))
    .map((row, entry) => ({ ...spec.data.catches[row], entry }))
    .filter(
      ({ unit, span, value, weight }) =>
        !unit.startsWith('fraction') && span === undefined && value > 0 && weight !== 0,
    );
  const byFleetYear = groupBy(rows, ({ fleet, year }) => `${year} ${fleet}`);
  return free.flatMap((place) => {
    const { role, fleet, year, season } = parameters[place];
    if (role !== 'fishing-rate') return [];
    const own = (byFleetYear.get(`${year} ${fleet}`) ?? []).filter(
      (row) => season === undefined || row.season === season,
    );
    const quantity = preferred.find((each) => own.some((row) => row.quantity === each));
    const chosen = own.filter((row) => row.quantity === quantity);
    return quantity
      ? { place, observed: total(chosen.map(({ value }) => value)), entries: chosen.map(({ entry }) => entry) }
      : [];
  });
}

/** Multiplies each F by its observed over its predicted catch until they agree. Says whether they came to. */
function matchRates({ scale, objective }: Fitting, targets: RateAndCatch[], point: Float64Array): boolean {
  for (let pass = 0; pass < maxPasses; pass++) {
    const predicted = objective.watch(point);
    let worst = 0;
    for (const { place, observed, entries } of targets) {
      const misfit = Math.log(observed / total(entries.map((entry) => predicted[entry])));
      if (!Number.isFinite(misfit)) continue;
      worst = Math.max(worst, Math.abs(misfit));
      const change = Math.max(-longestChange, Math.min(longestChange, misfit));
      point[place] = Math.min(scale.upper[place], point[place] + change);
    }
    if (worst < closeEnough) return true;
  }
  return false;
}

/** The point with its fishing rates matched, and R0 raised while that helps. The point itself if that is no better. */
export function matchCatches(fitting: Fitting, start: Float64Array): Float64Array {
  const { model, scale, objective, free } = fitting;
  const targets = targetsOf(fitting);
  const sizes = free.filter((place) => setsStockSize(model.parameters[place]));
  let best = { point: start, value: objective.value(start) };
  const raised = start.slice();
  for (let rises = 0; rises <= maxRises; rises++) {
    const point = raised.slice();
    const isMatched = matchRates(fitting, targets, point);
    const value = objective.value(point);
    if (value < best.value && value > -Infinity) best = { point, value };
    else if (isMatched && rises > 0) break;
    const rising = sizes.filter((place) => raised[place] < scale.upper[place]);
    if (rising.length === 0) break;
    for (const place of rising) raised[place] = Math.min(scale.upper[place], raised[place] + rise);
  }
  return best.point;
}
