import type { SteppedYear } from '../../model/history/stacked-years.js';
import type { Scope } from '../../model/parameters/scope.js';
import { cellTable } from '../../model/schedules/at-age.js';
import { tabulate } from '../../numerics/tensor-algebra.js';
import { add, addN, contract, div, expm1, maximum, mul, sum, type Tensor } from '../../tensor/index.js';
import { sumByLevel } from '../tally.js';

/**
 * The mean age and the mean yearly M of the parents of an unfished year's spawn, each [level]. The fish of a plus group
 * are on average 1 / (e^M − 1) years older than its youngest.
 */
export function parentMeans(
  scope: Scope,
  { conditions, records }: SteppedYear,
): Record<'generationTime' | 'parentMortality', Tensor> {
  const { durations, calendarAges, yearLength } = scope.layout;
  const { timing } = scope.spec.spawning;
  function naturalIn(season: number): Tensor {
    const [own, predation] = [conditions[season].naturalMortality(), conditions[season].predation()];
    if (!predation) return own;
    // Each habitat's predators count by the fish that live there.
    const fish = add(records[season].numbers, 1e-300);
    return add(own, div(sum(mul(fish, predation), 2), sum(fish, 2)));
  }
  const mortality = addN(durations.map((duration, season) => mul(naturalIn(season), duration)));
  const isPlus = tabulate([calendarAges.length], (age) => scope.spec.ages.plusGroup && age === calendarAges.length - 1);
  const beyondLastAge = div(isPlus, expm1(maximum(mortality, 1e-6)));

  function weighted(valueIn: (season: number) => Tensor | number): Tensor {
    const bySeason = records.flatMap(({ spawners }, season) =>
      spawners ? sum(contract('xcha,xca->xc', spawners, mul(conditions[season].eggs(), valueIn(season))), 1) : [],
    );
    return sumByLevel(scope, addN(bySeason));
  }
  const ageIn = (season: number): Tensor =>
    add(
      cellTable(scope, season, (cell) => (cell.exactAge + timing * durations[season]) / yearLength),
      beyondLastAge,
    );
  const spawn = add(
    weighted(() => 1),
    1e-300,
  );
  return {
    generationTime: div(weighted(ageIn), spawn),
    parentMortality: div(
      weighted(() => mortality),
      spawn,
    ),
  };
}

/** The share of a year's spawning output that comes from the recruits of that same spawning. */
export function newbornShare({ spec, layout }: Scope, { conditions, records }: SteppedYear): Tensor | number {
  if (!spec.spawning.countsOwnRecruits) return 0;
  const season = layout.spawningSeasons[layout.peak];
  const output = contract('xcha,xca->ca', records[season].spawners as Tensor, conditions[season].eggs());
  const isNewborn = tabulate(output.shape, (cohort, age) => age === 0 && layout.cohorts[cohort].delay === 0);
  return div(sum(mul(output, isNewborn)), add(sum(output), 1e-300));
}
