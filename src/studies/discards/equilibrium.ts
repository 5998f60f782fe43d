import { yearMortality } from '../../model/mortality.js';
import { buildModel, fittedScope } from '../../model/model.js';
import type { Scope } from '../../model/parameters/scope.js';
import { equilibriumOf } from '../../model/equilibrium/equilibrium.js';
import { catchOf } from '../../model/history/totals.js';
import { stackedRates, stackYears } from '../../model/history/stacked-years.js';
import { blend } from '../../numerics/tensor-algebra.js';
import type { Fleet } from '../../spec/fleet.js';
import {
  addN,
  compileFunction,
  constant,
  mul,
  stack,
  sub,
  sum,
  type Operand,
  type Tensor,
} from '../../tensor/index.js';
import type { Assessment } from '../../advice/advisor.js';
import { apicalSum } from '../../advice/effort.js';
import { futureOf } from '../../advice/reference-points/compiled-equilibrium.js';
import { futureConditions, futureCurves } from '../../advice/future.js';
import { amountsOf } from '../../advice/tally.js';
import type { DiscardPoint } from './results.js';
import { withSizeLimit } from './size-limit.js';

/** Under this name the size limit is one more parameter, so that one compiled equilibrium serves the whole grid. */
const limitName = 'size limit of the discard grid';

/** Yield, spawn and the chosen fisheries' wastage, in equilibrium with other fleets in place of the fisheries' own. */
function traceEquilibrium(
  { advisor: { basis } }: Assessment,
  base: Scope,
  { fleets, rates, chosen }: { fleets: Fleet[]; rates: Tensor; chosen: number[] },
): Tensor {
  const fisheries = base.fisheries.map((fishery, place) => ({ ...fishery, fleet: fleets[place] }));
  const scope = { ...base, fisheries };
  const future = { ...futureOf(scope, basis), regulations: [] };
  const conditions = futureConditions(scope, future);
  const regime = { conditions, mortality: yearMortality(scope, conditions, rates) };
  const { records } = equilibriumOf(scope, regime, { curves: futureCurves(scope, future, conditions) });
  const year = stackYears([{ year: scope.spec.years.last, conditions, records }], { rates: stackedRates([rates]) });
  const { landings, spawningOutput } = amountsOf(scope, year);
  const wastage = addN(
    chosen.map((fishery) => catchOf(scope, year, { fishery, quantity: 'deadDiscards', unit: 'weight' })),
  );
  return stack([sum(landings), sum(spawningOutput), sum(wastage)]);
}

/** The fisheries' fleets under the regulations of the model's reference points. */
export function regulatedFleets({ advisor: { model, basis } }: Assessment): Fleet[] {
  return model.fisheries.map(({ fleet }, place) => ({ ...fleet, ...basis.parts[place].regulations }));
}

/**
 * Compiles the equilibrium at any F of the scaled fleets, with and without the deaths of their discards. With
 * `replacesLimit` they all have the given size limit, and otherwise they keep their own.
 */
export function compileDiscards(
  assessment: Assessment,
  { replacesLimit }: { replacesLimit: boolean },
): (f: number, sizeLimit: number) => DiscardPoint {
  const { model, basis } = assessment.advisor;
  const { spec, layout } = model;
  const effort = assessment.effortOf(basis);
  const isChosen = basis.parts.map(({ role }) => role === 'scaled');
  const chosen = [...isChosen.keys()].filter((fishery) => isChosen[fishery]);
  const limited = buildModel({ ...spec, parameters: { ...spec.parameters, [limitName]: { value: 0, phase: 1 } } });
  const fitted = new Map(model.parameters.map(({ name }, place) => [name, assessment.values[place]]));

  const compiled = compileFunction({ multiplier: 1, limit: 1 }, ({ multiplier, limit }) => {
    const values = limited.parameters.map(({ name }): Operand => fitted.get(name) ?? sum(limit));
    const scope = fittedScope(limited, stack(values));
    const recent = constant(effort.rates, [layout.durations.length, isChosen.length]);
    const rates = mul(recent, blend(isChosen, multiplier, 1));
    const changed = (fleets: Fleet[], change: (fleet: Fleet) => Fleet): Fleet[] =>
      fleets.map((fleet, place) => (isChosen[place] ? change(fleet) : fleet));
    const fleets = changed(regulatedFleets(assessment), (fleet) =>
      replacesLimit ? withSizeLimit(scope, fleet, { sameAs: limitName }) : fleet,
    );
    const sparing = changed(fleets, (fleet) => ({ ...fleet, releaseMortality: 0 }));
    const [actual, spared] = [fleets, sparing].map((set) =>
      traceEquilibrium(assessment, scope, { fleets: set, rates, chosen }),
    );
    return { actual, lost: sub(spared, actual) };
  });

  const recentF = apicalSum(model, effort.rates, effort.scaled);
  return (f, sizeLimit) => {
    const { actual, lost } = compiled.run({ multiplier: [f / recentF], limit: [sizeLimit] });
    const [landed, spawningOutput, wastage] = actual;
    // Under this, the loss is lost in the rounding of the yield.
    const ratio = (loss: number): number | null => (wastage > 1e-10 * landed ? loss / wastage : null);
    const ratios = { yieldLossRatio: ratio(lost[0]), spawningLossRatio: ratio(lost[1]) };
    return { f, sizeLimit, yield: landed, wastage, spawningOutput, ...ratios };
  };
}
