/** How long each cell has grown, and at what k. */
import { tabulate } from '../../../numerics/tensor-algebra.js';
import type { GrowthCurve } from '../../../spec/stock.js';
import { contract, stack, type Tensor } from '../../../tensor/index.js';
import type { Cell } from '../../parameters/layout.js';
import type { Scope } from '../../parameters/scope.js';
import { atAge, type Instant } from '../../schedules/at-age.js';

/** The exact age of each cell at an instant. It is 0 for fish that are yet to be born. */
export function ageAt({ layout }: Scope, { season, timing }: Instant): (cell: Cell) => number {
  return (cell) => Math.max(0, cell.exactAge + timing * layout.durations[season]);
}

/** The age up to which length rises in a straight line from `birthLength`. */
export function linearUntil({ birthLength, age1 = 0 }: GrowthCurve): number {
  return birthLength === undefined ? 0 : age1;
}

/** The years that each cell has been on the curve since `age1`. */
export function sinceAge1(scope: Scope, growth: GrowthCurve, at: Instant): (cell: Cell) => number {
  return (cell) => Math.max(linearUntil(growth), ageAt(scope, at)(cell)) - (growth.age1 ?? 0);
}

/** The years from the last step at which lengths were taken to the start of a season. */
export function stepBefore({ layout, spec }: Scope, season: number): number {
  return layout.durations.at(season - 1)! / (spec.lengths?.stepsPerSeason ?? Infinity);
}

/** Whether a cell is too young to have a length to grow on from: it was under `age1` a step ago, or is new. */
export function isYoung(scope: Scope, { age1 = 0 }: GrowthCurve, season: number): (cell: Cell) => boolean {
  const { cells } = scope.layout;
  const step = stepBefore(scope, season);
  const isNew = (cell: Cell): boolean => season === 0 && cells[0].some(([youngest]) => youngest === cell);
  return (cell) => isNew(cell) || cell.exactAge <= 0 || cell.exactAge - step <= age1 + 1e-9;
}

/** The years for which a fish has grown at the k of a season and a place on the age axis. */
type YearsAt = (season: number, age: number) => number;

/** The life of one cohort, and the cell that it has reached. */
interface Life {
  cohort: number;
  age: number;
  at: Instant;
}

/** The part of each season that lies between `age1` and now. The first season's k also holds before it. */
function yearsLived(scope: Scope, growth: GrowthCurve, { cohort, age, at }: Life): YearsAt {
  const { cells, durations } = scope.layout;
  const { age1 = 0 } = growth;
  const now = age1 + sinceAge1(scope, growth, at)(cells[at.season][cohort][age]);
  return (season, place) => {
    const { exactAge } = cells[season][cohort][place];
    const from = season === 0 && place === 0 ? -Infinity : exactAge;
    const within = (time: number): number => Math.min(exactAge + durations[season], Math.max(from, time));
    return within(now) - within(age1);
  };
}

/** As `yearsLived`, under `wholeYears`. The young have grown at their present k ever since `age1`. */
function wholeYearsLived(scope: Scope, growth: GrowthCurve, life: Life): YearsAt {
  const { cells, durations, yearLength } = scope.layout;
  const { cohort, age, at } = life;
  const cell = cells[at.season][cohort][age];
  const isNow: YearsAt = (season, place) => Number(season === at.season && place === age);
  if (isYoung(scope, growth, at.season)(cell))
    return (season, place) => isNow(season, place) * sinceAge1(scope, growth, at)(cell);

  const lastYoung = cells[0][cohort].findLastIndex(isYoung(scope, growth, 0));
  // A k that differs by age also acts for the part of the first year that comes before settlement.
  const isSeasonal = typeof growth.kByAge === 'object' && 'bySeason' in growth.kByAge;
  const { exactAge } = cells[0][cohort][lastYoung];
  const head = ((isSeasonal ? exactAge : Math.max(0, exactAge)) - (growth.age1 ?? 0)) / yearLength;
  const before: YearsAt =
    at.season > 0
      ? wholeYearsLived(scope, growth, { ...life, at: { ...at, season: at.season - 1, timing: 1 } })
      : (season, place) =>
          durations[season] *
          (head * Number(place === Math.max(0, lastYoung - 1)) + Number(place >= lastYoung && place < age));
  return (season, place) => before(season, place) + isNow(season, place) * at.timing * durations[season];
}

/** The integral of `kByAge` from `age1` to each cell's age, [cohort, age]. */
export function kOverLife(scope: Scope, growth: GrowthCurve, at: Instant): Tensor {
  const { cells, shape } = scope.layout;
  const [, cohorts, , ages] = shape;
  const years = scope.once([kOverLife, growth, at.season, at.timing], () => {
    const lived = growth.wholeYears ? wholeYearsLived : yearsLived;
    const lives = cells[0].map((row, cohort) => row.map((_, age) => lived(scope, growth, { cohort, age, at })));
    return tabulate([cohorts, ages, cells.length, ages], (cohort, age, season, place) =>
      lives[cohort][age](season, place),
    );
  });
  const k = stack(cells.map((_, season) => atAge(scope, growth.kByAge ?? growth.k, { year: at.year, season })));
  return contract('casb,scb->ca', years, k);
}
