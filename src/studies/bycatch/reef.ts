import type { Assessment } from '../../advice/advisor.js';
import { futureConditions, futureCurves, type CurveAdjustment } from '../../advice/future.js';
import { futureOf } from '../../advice/reference-points/compiled-equilibrium.js';
import { sumByLevel } from '../../advice/tally.js';
import type { Conditions } from '../../model/conditions.js';
import { afterEscape } from '../../model/equilibrium/compensated.js';
import { perRecruit } from '../../model/equilibrium/per-recruit.js';
import { steadyPopulation } from '../../model/equilibrium/steady-population.js';
import { fittedScope } from '../../model/model.js';
import { baranov, yearMortality, type Mortality } from '../../model/mortality.js';
import type { Scope } from '../../model/parameters/scope.js';
import type { Curves } from '../../model/recruitment/stock-recruit.js';
import { cellTable } from '../../model/schedules/at-age.js';
import { tabulate } from '../../numerics/tensor-algebra.js';
import {
  add,
  constant,
  contract,
  div,
  evaluate,
  maximum,
  mul,
  reshape,
  slice,
  sub,
  type Tensor,
} from '../../tensor/index.js';
import type { BycatchSettings } from './fleets.js';

/** The share of each [pool]'s young that escapes the bycatch before the reefs, e^(M − Z). `rates` is [season, fishery]. */
function escapeOf(
  scope: Scope,
  { fleets, reefAge }: Required<BycatchSettings>,
  { curves, conditions, rates }: { curves: Curves; conditions: Conditions; rates: Tensor },
): Tensor {
  const { shape, pools } = scope.layout;
  const isBycatch = tabulate([scope.fisheries.length], (fishery) => fleets.includes(scope.fisheries[fishery].name));
  const natural = yearMortality(scope, conditions);
  const trawled = yearMortality(scope, conditions, mul(rates, isBycatch)).map(({ total }, season) => {
    const isYoung = reshape(
      cellTable(scope, season, ({ age }) => age < reefAge),
      [shape[1], 1, shape[3]],
    );
    return baranov(add(natural[season].total, mul(isYoung, sub(total, natural[season].total))));
  });
  function onReefs(mortality: Mortality[]): Tensor {
    const { numbers } = steadyPopulation(scope, perRecruit(scope, { conditions, mortality }), curves.recruits);
    const byStock = contract(
      'xcha,ca->x',
      numbers,
      cellTable(scope, 0, ({ age }) => age === reefAge),
    );
    return slice(sumByLevel(scope, byStock), 0, 1, pools.length);
  }
  return maximum(div(onReefs(trawled), onReefs(natural)), 1e-30);
}

/**
 * Gazey's reef limitation (his eq. 2). All compensation acts on the fish that escape bycatch, so a curve f gives the
 * reefs as many fish as f(σ·S) / σ recruits would, if σ of them escaped.
 */
export function reefLimitation(settings: Required<BycatchSettings>): CurveAdjustment {
  return (scope, given) => {
    const { curves } = given;
    const escape = escapeOf(scope, settings, given);
    return { ...afterEscape(curves, escape), recruits: div(curves.recruits, escape) };
  };
}

/** The share that escapes at recent effort, by pool. */
export function recentEscape(assessment: Assessment, settings: Required<BycatchSettings>): Record<string, number> {
  const { model, basis } = assessment.advisor;
  const scope = fittedScope(model, constant(assessment.values));
  const future = futureOf(scope, basis);
  const conditions = futureConditions(scope, future);
  const rates = constant(assessment.effortOf(basis).rates, [conditions.length, model.fisheries.length]);
  const curves = futureCurves(scope, future, conditions);
  const { escape } = evaluate(() => ({ escape: escapeOf(scope, settings, { curves, conditions, rates }) }));
  return Object.fromEntries(model.layout.pools.map((pool, place) => [pool, escape[place]]));
}
