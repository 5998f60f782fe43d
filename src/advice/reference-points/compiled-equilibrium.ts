/** One equilibrium as a compiled function of the parameters and of the fishing. */
import { equilibriumOf, renewalOf } from '../../model/equilibrium/equilibrium.js';
import { perRecruit as unitOf, type SteadyYear } from '../../model/equilibrium/per-recruit.js';
import { steadyPoolSpawn } from '../../model/equilibrium/steady-population.js';
import { curvesOf, virginYear } from '../../model/equilibrium/unfished.js';
import { stackedRates, stackYears, type StackedYears } from '../../model/history/stacked-years.js';
import { reportedF } from '../../model/history/totals.js';
import { fittedScope, type Model } from '../../model/model.js';
import { yearMortality } from '../../model/mortality.js';
import type { Scope } from '../../model/parameters/scope.js';
import type { Curves } from '../../model/recruitment/stock-recruit.js';
import { blend, pick, tabulate } from '../../numerics/tensor-algebra.js';
import {
  add,
  compileFunction,
  concat,
  constant,
  contract,
  div,
  exp,
  gather,
  log,
  minimum,
  mul,
  reshape,
  slice,
  stack,
  sub,
  sum,
  unstack,
  whereGreater,
  zeros,
  type CompiledFunction,
  type Tensor,
} from '../../tensor/index.js';
import type { Basis, Shares } from '../basis.js';
import { futureConditions, futureCurves, type CurveAdjustment, type Future } from '../future.js';
import { pack, type Places } from '../packing.js';
import type { Amounts } from '../results.js';
import {
  amountNames,
  amountsOf,
  apicalByFishery,
  catchesOf,
  fishingByLevel,
  spawnByLevel,
  sumByLevel,
  yieldOf,
} from '../tally.js';
import { newbornShare, parentMeans } from './life-table.js';

export type EquilibriumName = keyof ReturnType<typeof traceEquilibrium>;

export interface EquilibriumGraph {
  model: Model;
  basis: Basis;
  /**
   * `fishing` is the effort [season, fishery], any recruits in place of the curve's as in `Effort`, the multiplier, and
   * the logarithms of the weights of share groups.
   * `shares` are those of `groupShares`.
   */
  compiled: CompiledFunction<'values' | 'fishing' | 'shares', 'all'>;
  places: Places<EquilibriumName>;
  /** One for each group that has a share, but the first. */
  weights: number;
}

/** A year in equilibrium on the curves, and the same fishing at unfished recruits. */
interface EquilibriumYears {
  sustained: StackedYears;
  perRecruit: StackedYears;
  /** At unfished recruits, [level]. */
  potential: Tensor;
}

const tiny = 1e-100;

const sourcesOf = ({ layout }: Pick<Model, 'layout'>): number => layout.spawningSeasons.length * layout.pools.length;

const sharing = (shares?: Shares): Shares['groups'] => shares?.groups.filter(({ share }) => share > 0) ?? [];

/** The shares of the groups that have one, or a lone 1. */
export function groupShares({ shares }: Basis): number[] {
  return shares ? sharing(shares).map(({ share }) => share) : [1];
}

/** The same for bases that can share a compiled equilibrium, as effort and the sizes of shares are its inputs. */
export function graphKey({ parts, shares, years, ...rest }: Basis): string {
  return JSON.stringify([
    rest,
    { ...years, effort: undefined },
    parts.map(({ role, inYield, regulations }) => [role === 'scaled', inYield, regulations]),
    shares && [shares.measure, shares.groups.map(({ fisheries, share }) => [fisheries, share > 0])],
  ]);
}

export function futureOf({ spec }: Pick<Model, 'spec'>, { years, parts, rescaleCurve, regime }: Basis): Future {
  return {
    years,
    regulations: parts.map((part) => part.regulations),
    curveYear: spec.years.last,
    rescaleCurve,
    regime,
  };
}

/** `level` is recruits over their unfished number, in place of the curve's unless it is 0. */
function equilibriumYears(
  scope: Scope,
  regime: SteadyYear,
  given: { rates: Tensor; curves: Curves; adjusted: Curves; level?: Tensor },
): EquilibriumYears {
  const { rates, curves, adjusted, level } = given;
  const onCurve = (): Tensor => renewalOf(scope, regime, { curves: adjusted, unit: unitOf(scope, regime) }).recruits;
  const recruits = level && whereGreater(sum(level), 0, mul(level, adjusted.recruits), onCurve());
  const states = [
    equilibriumOf(scope, regime, { curves: adjusted, recruits }),
    equilibriumOf(scope, regime, { curves, recruits: curves.recruits }),
  ];
  const [sustained, perRecruit] = states.map(({ records }) =>
    stackYears([{ year: scope.spec.years.last, conditions: regime.conditions, records }], {
      rates: stackedRates([rates]),
    }),
  );
  const byPool = pick(steadyPoolSpawn(states[0].perRecruit, curves.recruits), scope.layout.peak);
  return { sustained, perRecruit, potential: concat([sum(byPool, 0, true), byPool], 0) };
}

/** Effort with each share group's weighted, so that the groups' sum of apical F stays as it is. */
function reallocated({ layout, fisheries }: Scope, effort: Tensor, shares: Shares, logWeights: Tensor): Tensor {
  const groups = sharing(shares);
  const members = tabulate([groups.length, fisheries.length], (group, fishery) =>
    groups[group].fisheries.includes(fishery),
  );
  const isShared = fisheries.map((_, fishery) => shares.groups.some((group) => group.fisheries.includes(fishery)));
  const apical = mul(contract('s,sf->f', constant(layout.durations), effort), constant(isShared.map(Number)));
  const weights = contract('g,gf->f', exp(logWeights), members);
  return mul(effort, blend(isShared, mul(weights, div(sum(apical), sum(mul(weights, apical)))), 1));
}

/**
 * The logarithm of each group's catch over its share, less that of the first group. Catches are those of a multiplier
 * of 1 from the same fish, with a trace of the catch per recruit, so that they have shares at no effort and at collapse.
 */
function shareErrors(
  scope: Scope,
  years: EquilibriumYears,
  shares: Shares,
  { effort, sizes }: Record<'effort' | 'sizes', Tensor>,
): Tensor {
  const [sustained, perRecruit] = [years.sustained, years.perRecruit].map((year) =>
    sum(catchesOf(scope, { ...year, rates: stackedRates([effort]) }, shares.measure), [1, 2]),
  );
  const catches = add(sustained, mul(1e-12, perRecruit));
  const logs = sharing(shares).map(({ fisheries }, group) =>
    log(div(sum(gather(catches, fisheries)), pick(sizes, group))),
  );
  return sub(stack(logs), logs[0]);
}

/** The amounts and the reported F along a `part` axis: the levels, the stocks, and (but for F) the habitats. */
function partsOf(
  scope: Scope,
  { sustained, perRecruit }: EquilibriumYears,
): Record<keyof Amounts | 'fishingMortality', Tensor> {
  const amounts = amountsOf(scope, sustained);
  const entries = amountNames.map((name) => {
    const byStock = sum(amounts[name], 1);
    const byLevel = name === 'spawningOutput' ? pick(spawnByLevel(scope, sustained), 0) : sumByLevel(scope, byStock);
    return [name, concat([byLevel, byStock, sum(amounts[name], 0)], 0)];
  });
  const parts = Object.fromEntries(entries) as Record<keyof Amounts, Tensor>;
  const [living, collapsed] = [sustained, perRecruit].map((year) =>
    concat(
      [pick(fishingByLevel(scope, year), 0), ...scope.layout.stocks.map((_, stock) => reportedF(scope, year, [stock]))],
      0,
    ),
  );
  return {
    ...parts,
    fishingMortality: whereGreater(slice(parts.recruits, 0, 0, living.shape[0]), 0, living, collapsed),
  };
}

/** S0, [level]. */
function virginSpawn(scope: Scope): Tensor {
  const virgin = virginYear(scope);
  const curves = curvesOf(scope);
  const { records } = equilibriumOf(scope, virgin, { curves, recruits: curves.recruits });
  const year = { year: scope.spec.years.first, conditions: virgin.conditions, records };
  return pick(spawnByLevel(scope, stackYears([year], { rates: () => zeros([1]) })), 0);
}

function traceEquilibrium(
  scope: Scope,
  { fishing, shares: sizes }: Record<'fishing' | 'shares', Tensor>,
  { basis, adjustCurves }: { basis: Basis; adjustCurves?: CurveAdjustment },
) {
  const shape = [scope.layout.durations.length, scope.fisheries.length];
  const cells = shape[0] * shape[1];
  const known = cells + sourcesOf(scope);
  const [multiplier, ...logWeights] = unstack(slice(fishing, 0, known, fishing.shape[0] - known));
  const recent = reshape(slice(fishing, 0, 0, cells), shape);
  const effort = basis.shares ? reallocated(scope, recent, basis.shares, stack([0, ...logWeights])) : recent;
  const isScaled = basis.parts.map(({ role }) => role === 'scaled');
  const rates = mul(effort, blend(isScaled, multiplier, 1));

  const future = futureOf(scope, basis);
  const conditions = futureConditions(scope, future);
  const curves = futureCurves(scope, future, conditions);
  const recruits = reshape(slice(fishing, 0, cells, known - cells), curves.recruits.shape);
  const level =
    basis.sprRecruits && (basis.sprRecruits === 'unfished' ? recruits : div(recruits, add(curves.recruits, tiny)));
  const [fished, unfished] = [rates, zeros(shape)].map((rates) => {
    const adjusted = adjustCurves?.(scope, { curves, conditions, rates }) ?? curves;
    return equilibriumYears(
      scope,
      { conditions, mortality: yearMortality(scope, conditions, rates) },
      { rates, curves, adjusted, level },
    );
  });

  const [spawn, unfishedSpawn] = [fished, unfished].map(({ sustained }) => pick(spawnByLevel(scope, sustained), 0));
  const over = (above: Tensor, below: Tensor): Tensor => div(above, add(below, tiny));
  function deciding(byLevel: Tensor): Tensor {
    const [total, ...pools] = unstack(byLevel);
    return basis.setBy === 'total' ? total : pools.reduce((least, pool) => minimum(least, pool));
  }
  const spr = over(fished.potential, unfished.potential);
  const apicalF = pick(apicalByFishery(scope, fished.sustained), 0);
  const [landings, kill] = (['landings', 'kill'] as const).map((quantity) =>
    sum(catchesOf(scope, fished.sustained, { quantity, unit: 'weight' }), [1, 2]),
  );
  const countedRecruits = sum(gather(amountsOf(scope, fished.perRecruit).recruits, basis.yield.stocks));
  const [living, dyingOut] = [unfished.sustained, unfished.perRecruit].map(({ years }) => parentMeans(scope, years[0]));
  return {
    ...partsOf(scope, fished),
    generationTime: whereGreater(unfishedSpawn, 0, living.generationTime, dyingOut.generationTime),
    parentMortality: whereGreater(unfishedSpawn, 0, living.parentMortality, dyingOut.parentMortality),
    newbornShare: newbornShare(scope, fished.perRecruit.years[0]),
    spr: concat([reshape(deciding(spr), [1]), slice(spr, 0, 1, scope.layout.pools.length)], 0),
    depletion: over(spawn, unfishedSpawn),
    targetDepletion: deciding(over(spawn, basis.spawnTargetOf === 'virgin' ? virginSpawn(scope) : unfishedSpawn)),
    unfishedSpawn,
    virginSpawn: virginSpawn(scope),
    multiplier,
    scaledF: sum(mul(apicalF, constant(isScaled.map(Number)))),
    summedF: sum(mul(rates, constant(isScaled.map(Number)))),
    heldF: sum(mul(apicalF, constant(isScaled.map((scaled) => Number(!scaled))))),
    yield: yieldOf(scope, fished.sustained, basis),
    yieldPerRecruit: over(yieldOf(scope, fished.perRecruit, basis), countedRecruits),
    apicalF,
    fleetLandings: landings,
    fleetDeadDiscards: sub(kill, landings),
    rates,
    shareErrors: basis.shares ? shareErrors(scope, fished, basis.shares, { effort, sizes }) : 0,
  };
}

export function compileEquilibrium(model: Model, basis: Basis, adjustCurves?: CurveAdjustment): EquilibriumGraph {
  const weights = Math.max(0, sharing(basis.shares).length - 1);
  const sizes = {
    values: model.parameters.length,
    fishing: model.layout.durations.length * model.fisheries.length + sourcesOf(model) + 1 + weights,
    shares: 1 + weights,
  };
  let places!: Places<EquilibriumName>;
  const compiled = compileFunction(
    sizes,
    ({ values, ...inputs }) => {
      const packed = pack(traceEquilibrium(fittedScope(model, values), inputs, { basis, adjustCurves }));
      places = packed.places;
      return { all: packed.vector };
    },
    { steady: ['values'] },
  );
  return { model, basis, compiled, places, weights };
}
