/** One projected year as a compiled function of the parameters, the population, the fishing and the recruitment. */
import { growthFollowsNumbers } from '../../model/biology/growth/by-cohort.js';
import { curvesOf } from '../../model/equilibrium/unfished.js';
import { stackedRates, stackYears, type StackedYears } from '../../model/history/stacked-years.js';
import { fittedScope, type Model } from '../../model/model.js';
import { yearMortality } from '../../model/mortality.js';
import type { Cohort } from '../../model/parameters/layout.js';
import type { Scope } from '../../model/parameters/scope.js';
import { recruitsFrom } from '../../model/recruitment/recruits.js';
import type { Curves } from '../../model/recruitment/stock-recruit.js';
import { stepYear, type Drivers } from '../../model/season.js';
import { blankVector } from '../../numerics/dense.js';
import { pick } from '../../numerics/tensor-algebra.js';
import { add, compileFunction, mul, reshape, stack, sum, unstack, zeros, type Tensor } from '../../tensor/index.js';
import type { Advisor } from '../advisor.js';
import type { Measure } from '../basis.js';
import { futureConditions, futureCurves, type Future } from '../future.js';
import { pack, PackedValues, packPopulation, unpackPopulation, type Places } from '../packing.js';
import { amountsOf, catchesOf, fishingByLevel, spawnByLevel, yieldByFishery } from '../tally.js';

export type YearValues = PackedValues<keyof ReturnType<typeof traceYear>>;

export interface YearInputs {
  values: Float64Array;
  /** Packed. */
  population: ArrayLike<number>;
  /** [season, fishery] */
  rates: ArrayLike<number>;
  /** [cohort, term, pool], with the terms of `recruitmentTerms`. */
  recruitment: ArrayLike<number>;
}

/** `earlier` has the `lateNumbers` of each projected year so far. */
export type YearStep = (inputs: YearInputs, earlier: readonly Float64Array[]) => YearValues;

/** Those of `RecruitmentTerms` that each year is given. `atUnfished` is 1 where that year's R0 is the level. */
export const recruitmentTerms = [
  'deviation',
  'onCurve',
  'level',
  'atUnfished',
  'crowdedBySpawn',
  'multiplier',
] as const;

/** The name in a reading of the catch of each [season, fishery]. */
export function catchName({
  quantity,
  unit,
}: Measure): 'landedWeight' | 'landedNumbers' | 'killedWeight' | 'killedNumbers' {
  if (quantity === 'landings') return unit === 'weight' ? 'landedWeight' : 'landedNumbers';
  return unit === 'weight' ? 'killedWeight' : 'killedNumbers';
}

function projectedRecruits(
  scope: Scope,
  curvesFor: (cohort: Cohort) => Record<'curves' | 'unfished', Curves>,
  recruitment: Tensor,
): Drivers['recruits'] {
  const { cohorts } = scope.layout;
  const byCohort = unstack(reshape(recruitment, [cohorts.length, recruitmentTerms.length, -1]));
  return (cohort, spawn) => {
    const [deviation, onCurve, given, atUnfished, crowdedBySpawn, multiplier] = unstack(
      byCohort[cohorts.indexOf(cohort)],
    );
    const { curves, unfished } = curvesFor(cohort);
    const level = add(given, mul(atUnfished, pick(unfished.recruits, cohort.spawning)));
    return recruitsFrom(scope, spawn, { curves, deviation, onCurve, level, crowdedBySpawn, multiplier });
  };
}

/** [season, fishery] */
function seasonalCatches(scope: Scope, year: StackedYears, measure: Measure): Tensor {
  const { durations } = scope.layout;
  const only = (season: number): StackedYears =>
    durations.length === 1
      ? year
      : { ...year, rates: (other, fishery) => (other === season ? year.rates(season, fishery) : zeros([1])) };
  return stack(durations.map((_, season) => sum(catchesOf(scope, only(season), measure), [1, 2])));
}

function traceYear(
  scope: Scope,
  inputs: Record<keyof YearInputs, Tensor>,
  { advisor, future }: { advisor: Advisor; future: Future },
) {
  const rates = reshape(inputs.rates, [scope.layout.durations.length, -1]);
  const conditions = futureConditions(scope, future);
  const { years, spawning } = scope.spec;
  // Where curves follow the projected years, a year class has that of the year by which it is known.
  function curvesFor({ yearsToRecruit }: Cohort): Record<'curves' | 'unfished', Curves> {
    const curveYear = Math.max(
      years.last,
      future.curveYear - (spawning.cohortYear === 'spawning' ? yearsToRecruit : 0),
    );
    return scope.once([curvesFor, curveYear], () => {
      const given = futureCurves(scope, { ...future, curveYear }, conditions);
      const curves = advisor.adjustCurves?.(scope, { curves: given, conditions, rates }) ?? given;
      return { curves, unfished: curvesOf(scope, curveYear) };
    });
  }
  const mortality = yearMortality(scope, conditions, rates);
  const { population, records } = stepYear(scope, unpackPopulation(scope, inputs.population), {
    conditions,
    drivers: {
      mortality: (season) => mortality[season],
      recruits: projectedRecruits(scope, curvesFor, inputs.recruitment),
    },
  });
  const year = stackYears([{ year: future.curveYear, conditions, records }], { rates: stackedRates([rates]) });
  const yieldWeight = yieldByFishery(scope, year, advisor.basis, 'weight');
  return {
    ...amountsOf(scope, year),
    landedWeight: seasonalCatches(scope, year, { quantity: 'landings', unit: 'weight' }),
    landedNumbers: seasonalCatches(scope, year, { quantity: 'landings', unit: 'numbers' }),
    killedWeight: seasonalCatches(scope, year, { quantity: 'kill', unit: 'weight' }),
    killedNumbers: seasonalCatches(scope, year, { quantity: 'kill', unit: 'numbers' }),
    spawn: pick(spawnByLevel(scope, year), 0),
    fishingMortality: pick(fishingByLevel(scope, year), 0),
    yield: sum(yieldWeight),
    /** Both are [fishery]. */
    yieldWeight,
    yieldNumbers: yieldByFishery(scope, year, advisor.basis, 'numbers'),
    /** In the last season, where the length of a plus group depends on them. */
    lateNumbers: growthFollowsNumbers(scope.spec) ? records[records.length - 1].numbers : 0,
    /** At the start of the next year. */
    population: packPopulation(population),
  };
}

/** How many projected years bear on the lengths of a year, through the mix of old and entering fish in the plus group. */
function yearsOfMixing({ spec }: Model, { years }: Future): number {
  return growthFollowsNumbers(spec) ? Math.max(0, years.biology.to - spec.years.last - 1) : 0;
}

export function compileYear(advisor: Advisor, future: Future, populationSize: number): YearStep {
  const { model } = advisor;
  const { durations, cohorts, pools, shape } = model.layout;
  const mixing = yearsOfMixing(model, future);
  const cells = shape.reduce((product, length) => product * length);
  const mixed = new Float64Array(Math.max(1, mixing * cells));
  const sizes = {
    values: model.parameters.length,
    population: populationSize,
    mixed: mixed.length,
    rates: durations.length * model.fisheries.length,
    recruitment: cohorts.length * recruitmentTerms.length * pools.length,
  };
  let places!: Places<keyof ReturnType<typeof traceYear>>;
  const compiled = compileFunction(
    sizes,
    (inputs) => {
      const fitted = fittedScope(model, inputs.values);
      const projected = mixing > 0 ? unstack(reshape(inputs.mixed, [mixing, ...shape])) : [];
      const scope = { ...fitted, steppedNumbers: [...fitted.steppedNumbers, ...projected] };
      const packed = pack(traceYear(scope, inputs, { advisor, future }));
      places = packed.places;
      return { all: packed.vector };
    },
    { steady: ['values'] },
  );
  const [length] = compiled.shapes.all;
  return (inputs, earlier) => {
    // A step that also stands for later years takes the latest of their past.
    for (let year = 0; year < mixing; year++) mixed.set(earlier[earlier.length - mixing + year], year * cells);
    return new PackedValues(places, compiled.run({ ...inputs, mixed }, { all: blankVector(length) }).all);
  };
}
