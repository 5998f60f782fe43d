/** What is carried through from any vector of parameter values: trends, reference points and status. */
import { compileAdvice } from '../advice/index.js';
import { curvesOf } from '../model/equilibrium/unfished.js';
import { traceDynamics, type Model } from '../model/model.js';
import { biomass, recruitsByYear, reportedF, spawningOutput } from '../model/history/totals.js';
import { InputError } from '../spec/problems.js';
import { compileFunction, sum } from '../tensor/index.js';
import type { StatusTrendName, TrendName } from './results.js';

export const quantityLabels = {
  finalSpawningOutput: 'Final SSB',
  unfishedSpawningOutput: 'Unfished SSB',
  depletion: 'Final over unfished SSB',
  finalFishingMortality: 'Final F',
  msyLandings: 'Landings at MSY',
  msySpawningOutput: 'SSB at MSY',
  msyFishingMortality: 'F at MSY',
  sprLandings: 'Landings at the SPR target',
  sprSpawningOutput: 'SSB at the SPR target',
  sprFishingMortality: 'F at the SPR target',
  fRatio: 'F current / MFMT',
  targetRatio: 'SSB / target',
  minimumRatio: 'SSB / MSST',
};

export type QuantityName = keyof typeof quantityLabels;

export interface Derived {
  /** Totals, each [year]. */
  trends: Record<TrendName, Float64Array>;
  /** If it was asked for and there are reference points, each [year]. */
  status?: Record<StatusTrendName, Float64Array>;
  /** One that does not exist for these values, such as F at an unreachable SPR, is left out. */
  quantities: Partial<Record<QuantityName, number>>;
}

export interface Deriver {
  derive(values: Float64Array, observed?: Float64Array): Derived;
  /** Why reference points and status are left out, if they are. */
  warnings: string[];
}

type Advice = ReturnType<typeof compileAdvice>;

function adviceQuantities({ msy, spr, status }: ReturnType<Advice>): Derived['quantities'] {
  return {
    msyLandings: msy.landings,
    msySpawningOutput: msy.spawningOutput,
    msyFishingMortality: msy.fishingMortality,
    ...(spr.outcome === 'reached' && {
      sprLandings: spr.landings,
      sprSpawningOutput: spr.spawningOutput,
      sprFishingMortality: spr.fishingMortality,
    }),
    fRatio: status.fRatio,
    targetRatio: status.targetRatio,
    minimumRatio: status.minimumRatio,
  };
}

function statusByYear({ status, fishingByYear }: ReturnType<Advice>, spawn: Float64Array): Derived['status'] {
  const over = (values: Float64Array, level: number): Float64Array => values.map((value) => value / (level || NaN));
  return {
    fRatio: over(fishingByYear(), status.threshold),
    targetRatio: over(spawn, status.target),
    minimumRatio: over(spawn, status.minimumStockSize),
  };
}

/** Compiles a model once. The searches for reference points start from those at `baseValues`. */
export function prepareDeriver(model: Model, baseValues: Float64Array, { yearlyStatus = false } = {}): Deriver {
  const sizes = { values: model.parameters.length, observed: model.observed.length };
  const compiled = compileFunction(sizes, ({ values, observed }) => {
    const { scope, history } = traceDynamics(model, values, observed);
    return {
      spawningOutput: sum(spawningOutput(scope, history), [1, 2]),
      recruits: sum(recruitsByYear(history), [1, 2]),
      biomass: sum(biomass(history), [1, 2]),
      fishingMortality: reportedF(scope, history),
      unfished: sum(curvesOf(scope).spawn),
    };
  });
  const warnings: string[] = [];
  let advice: Advice | undefined;
  try {
    advice = compileAdvice(model, baseValues);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    warnings.push(`Reference points and status are left out. ${error.message}`);
  }

  function derive(values: Float64Array, observed = model.observed): Derived {
    const { unfished, ...trends } = compiled.run({ values, observed });
    const last = model.layout.years.length - 1;
    const advised = advice?.(values, observed);
    const quantities = {
      finalSpawningOutput: trends.spawningOutput[last],
      unfishedSpawningOutput: unfished[0],
      depletion: trends.spawningOutput[last] / unfished[0],
      finalFishingMortality: trends.fishingMortality[last],
      ...(advised && adviceQuantities(advised)),
    };
    const defined = Object.entries(quantities).filter(([, value]) => Number.isFinite(value));
    const status = yearlyStatus && advised && { status: statusByYear(advised, trends.spawningOutput) };
    return { trends, ...status, quantities: Object.fromEntries(defined) };
  }

  return { derive, warnings };
}
