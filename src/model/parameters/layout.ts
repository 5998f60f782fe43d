import { range, total } from '../../numerics/lists.js';
import type { Spec } from '../../spec/spec.js';
import { lengthEdges, lengthMiddles, poolOf, seasonDurations } from '../../spec/structure.js';

/** The fish that are spawned in one season and settle at one time. Seasons count from 0. */
export interface Cohort {
  /** Its place in `Layout.spawningSeasons`. */
  spawning: number;
  spawningSeason: number;
  settlement?: string;
  /** Seasons from spawning to recruitment. */
  delay: number;
  recruitSeason: number;
  /** The part of that season that has passed when it settles. */
  timing: number;
  /** New years between spawning and recruitment. */
  yearsToRecruit: number;
  /** Its age along the age axis then: `yearsToRecruit`, unless its settlement gives an age. */
  recruitAge: number;
}

/** One cohort at one place on the age axis, in one season. */
export interface Cell {
  /** Whole age, as tables and data count it. */
  age: number;
  /** Years on the growth curve at the start of the season. Negative before the curve's origin. */
  exactAge: number;
  /** Seasons since recruitment: Porch's age class less one. */
  ageClass: number;
  alive: boolean;
}

/**
 * The axes of the model. Numbers are held as [stock, cohort, habitat, age], where the age axis counts new years since
 * spawning. Porch's seasonal age class follows from cohort, age and season, so no empty class is stored.
 */
export interface Layout {
  years: number[];
  /** Of each season, in years. */
  durations: number[];
  seasonStarts: number[];
  /** In years of twelve months. It is 1 unless the model's one season is shorter. */
  yearLength: number;
  stocks: string[];
  pools: string[];
  poolOfStock: number[];
  habitats: string[];
  spawningSeasons: number[];
  /** The place in `spawningSeasons` of the season with the largest share, to which R0 and S0 belong. */
  peak: number;
  cohorts: Cohort[];
  /** New years since spawning, along the age axis. */
  calendarAges: number[];
  /** `ages.first` to `ages.last`. */
  wholeAges: number[];
  /** [season][cohort][age] */
  cells: Cell[][][];
  /** Lower edges and middles of the length bins. */
  lengthEdges: number[];
  lengthMiddles: number[];
  /** [stock, cohort, habitat, age] */
  shape: [number, number, number, number];
}

function cohortsOf({ spawning, ages }: Spec, spawningSeasons: number[], seasons: number): Cohort[] {
  const settlements = spawning.settlements
    ? Object.entries(spawning.settlements).map(([settlement, when]) => ({ settlement, ...when }))
    : [{ delay: spawning.recruitDelay ?? ages.first * seasons, timing: 0, age: undefined }];
  return spawningSeasons.flatMap((spawningSeason, index) =>
    settlements.map(({ age, ...settlement }) => {
      const yearsToRecruit = Math.floor((spawningSeason + settlement.delay) / seasons);
      return {
        ...settlement,
        spawning: index,
        spawningSeason,
        recruitSeason: (spawningSeason + settlement.delay) % seasons,
        yearsToRecruit,
        recruitAge: age ?? yearsToRecruit,
      };
    }),
  );
}

export function layoutOf(spec: Spec): Layout {
  const { ages } = spec;
  const durations = seasonDurations(spec);
  const seasons = range(0, durations.length - 1);
  const seasonStarts = seasons.map((season) => total(durations.slice(0, season)));
  const yearLength = durations.length === 1 ? durations[0] : 1;
  const shares = spec.spawning.seasonShares ?? [1];
  const spawningSeasons = seasons.filter((season) => shares[season] > 0);
  const cohorts = cohortsOf(spec, spawningSeasons, seasons.length);
  const timeOfYear = (season: number, timing: number): number => seasonStarts[season] + timing * durations[season];

  function cellOf(season: number, cohort: Cohort, calendarAge: number): Cell & { settled: boolean } {
    const newYears = calendarAge + cohort.yearsToRecruit - cohort.recruitAge;
    const sinceSpawning = newYears * seasons.length + season - cohort.spawningSeason;
    const age = ages.birthday === 'new-year' ? calendarAge : Math.floor(sinceSpawning / seasons.length);
    const ageClass = sinceSpawning - cohort.delay;
    const origin =
      ages.exactAgeFrom === 'spawning'
        ? timeOfYear(cohort.spawningSeason, spec.spawning.timing)
        : cohort.yearsToRecruit * yearLength + timeOfYear(cohort.recruitSeason, cohort.timing);
    return {
      age: Math.min(ages.last, Math.max(ages.first, age)),
      exactAge: newYears * yearLength + seasonStarts[season] - origin,
      ageClass,
      alive: ageClass >= 0 && (ages.plusGroup || (age <= ages.last && ageClass < (ages.classes ?? Infinity))),
      settled: age >= ages.last && ageClass >= (ages.classes ?? 1) - 1,
    };
  }

  // The axis ends where growing older changes nothing more, or where the last fish has died.
  const entryAges = cohorts.map((cohort) => cohort.recruitAge);
  const isLast = (calendarAge: number): boolean =>
    cohorts.every((cohort) =>
      ages.plusGroup ? cellOf(0, cohort, calendarAge).settled : !cellOf(0, cohort, calendarAge + 1).alive,
    );
  let lastAge = Math.max(...entryAges) + 1;
  while (!isLast(lastAge)) lastAge++;
  const calendarAges = range(Math.min(...entryAges), lastAge);

  const stocks = Object.keys(spec.stocks);
  const pools = Object.keys(spec.recruitment);
  return {
    years: range(spec.years.first, spec.years.last),
    durations,
    seasonStarts,
    yearLength,
    stocks,
    pools,
    poolOfStock: stocks.map((stock) => pools.indexOf(poolOf(spec, stock))),
    habitats: spec.habitats,
    spawningSeasons,
    peak: spawningSeasons.indexOf(shares.indexOf(Math.max(...shares))),
    cohorts,
    calendarAges,
    wholeAges: range(ages.first, ages.last),
    cells: seasons.map((season) => cohorts.map((cohort) => calendarAges.map((age) => cellOf(season, cohort, age)))),
    lengthEdges: lengthEdges(spec),
    lengthMiddles: lengthMiddles(spec),
    shape: [stocks.length, cohorts.length, spec.habitats.length, calendarAges.length],
  };
}

/** The season that a month falls in, and the part of it that has passed. */
export function seasonOfMonth({ seasonStarts, durations }: Layout, month: number): { season: number; timing: number } {
  const time = (month - 1) / 12;
  const season = seasonStarts.findLastIndex((start) => start <= time + 1e-9);
  return { season, timing: Math.max(0, (time - seasonStarts[season]) / durations[season]) };
}

/** Letters for a contraction, one for each axis of a tensor before its last few. */
export function leadingAxes({ shape }: { shape: readonly number[] }, last: number): string {
  return 'LMNOPQRS'.slice(0, shape.length - last);
}
