/** The time loop: one recorded year, which the engine repeats for each year of a stretch. */
import { distinct } from '../../numerics/lists.js';
import { pick } from '../../numerics/tensor-algebra.js';
import { hasNumberStates } from '../../spec/states.js';
import { mul, ones, scan, whereGreater, zeros, type Operand, type Tensor } from '../../tensor/index.js';
import { combinedConditions } from '../conditions.js';
import { baranov } from '../mortality.js';
import type { Scope } from '../parameters/scope.js';
import { recruitsFrom, type RecruitmentTerms } from '../recruitment/recruits.js';
import { stepYear, type Drivers, type Population, type SeasonRecord } from '../season.js';
import type { FittedFishing } from './fishing/fishing.js';
import type { InitialState } from './initial-state.js';
import { openingNumbers } from './number-states.js';
import { cohortYear, departures, fittedTerms, type DatedYearClass } from './recruits.js';
import { recordOf, tensorsOf } from './season-records.js';
import { thisYear, type Stretch } from './stretch.js';

/** What a stretch starts from. */
interface Past {
  population: Population;
  fishing: FittedFishing;
  initial: InitialState;
  earlier: readonly DatedYearClass[];
}

/** The year is the first axis of the records and of the solved F. */
export interface SteppedStretch {
  population: Population;
  records: SeasonRecord[];
  /** [season][fishery] */
  solved: Tensor[][];
  /** In a model whose numbers are parameters: those that each year before leaves. */
  carried?: Tensor;
}

/** This year's recruits. Those that were spawned before the first year come from the initial state. */
function recruitsIn(scope: Scope, stretch: Stretch, { initial, earlier }: Past): Omit<Drivers, 'mortality'> {
  const { first } = scope.spec.years;
  return {
    recruits(cohort, spawn) {
      const years = stretch.years.map((year) => cohortYear(scope, cohort, year));
      if (years[0] >= first) {
        const terms = years.map((year) => fittedTerms(scope, { cohort, year, earlier }));
        const now = <Value extends Operand>(termOf: (terms: RecruitmentTerms) => Value): Value | Tensor =>
          thisYear(stretch, terms.map(termOf));
        return recruitsFrom(scope, spawn, {
          curves: terms[0].curves,
          onCurve: now(({ onCurve = 1 }) => onCurve),
          level: now(({ level = 0 }) => level),
          deviation: now(({ deviation }) => deviation),
          multiplier: now(({ deviation, multiplier = deviation }) => multiplier),
        });
      }
      // Early deviations go by age, so recruits that are given a younger one have none.
      const isYounger = cohort.recruitAge < cohort.yearsToRecruit;
      const deviation = isYounger ? ones([scope.layout.pools.length]) : pick(departures(scope, years), 0);
      return {
        numbers: mul(pick(initial.recruits, cohort.spawning), deviation),
        origin: { curves: initial.curves, spawn: pick(initial.spawn, cohort.spawning), deviation },
      };
    },
    steadyRecruits({ spawning }) {
      if (stretch.start > 0) return undefined;
      return mul(
        pick(initial.recruits, spawning),
        thisYear(
          stretch,
          stretch.years.map((year) => Number(year === first)),
        ),
      );
    },
  };
}

/** The drivers of a stretch whose first year still has the initial equilibrium's deaths until spawning, and its parents. */
function withLastingStart(stretch: Stretch, drivers: Drivers, { initial }: Past): Drivers {
  const isFirst = thisYear(
    stretch,
    stretch.years.map((_, place) => Number(place === 0)),
  );
  const atFirst = (initially: Tensor, later: Tensor): Tensor => whereGreater(isFirst, 0, initially, later);
  return {
    ...drivers,
    untilSpawning: (season, { total }) => baranov(atFirst(initial.mortality[season].total, total)),
    recruits: (cohort, spawn) =>
      drivers.recruits(
        cohort,
        cohort.yearsToRecruit > 0 ? spawn : atFirst(pick(initial.spawn, cohort.spawning), spawn),
      ),
  };
}

function statesOf({ numbers, recentSpawn, compensation }: Population): Tensor[] {
  return [numbers, ...recentSpawn, compensation?.pressure].filter((state) => state !== undefined);
}

function populationOf({ recentSpawn, compensation }: Population, [numbers, ...rest]: Tensor[]): Population {
  return {
    numbers,
    recentSpawn: recentSpawn.map((spawn) => spawn && rest.shift()),
    compensation: compensation && { ...compensation, pressure: rest[0] },
  };
}

export function stepStretch(scope: Scope, years: Omit<Stretch, 'each'>, past: Past): SteppedStretch {
  const { layout, fisheries } = scope;
  let records: SeasonRecord[] = [];
  const solved = layout.durations.map(() => fisheries.map(() => zeros([])));
  const { final, outputs } = scan(years.years.length, statesOf(past.population), (states, each) => {
    const stretch = { ...years, each };
    const { firsts, places } = distinct(stretch.conditions, (conditions) => conditions);
    const conditions = combinedConditions(firsts, (values) =>
      thisYear(
        stretch,
        places.map((place) => values[place]),
      ),
    );
    const own = {
      mortality: past.fishing.mortalityIn(stretch, conditions, solved),
      ...recruitsIn(scope, stretch, past),
    };
    const lasts = scope.spec.initial.lastsIntoFirstYear && stretch.start === 0;
    const drivers = lasts ? withLastingStart(stretch, own, past) : own;
    const left = populationOf(past.population, states);
    const opening = { ...left, numbers: openingNumbers(scope, stretch, left.numbers) };
    const stepped = stepYear(scope, opening, { conditions, drivers });
    const carried = hasNumberStates(scope.spec) ? [left.numbers] : [];
    records = stepped.records;
    return {
      next: statesOf(stepped.population),
      outputs: [...records.flatMap(tensorsOf), ...solved.flat(), ...carried],
    };
  });
  return {
    population: populationOf(past.population, final),
    records: records.map((record) => recordOf(record, outputs.splice(0, tensorsOf(record).length))),
    solved: solved.map(({ length }) => outputs.splice(0, length)),
    carried: outputs[0],
  };
}
