/** Log numbers at age as parameters. Each then meets only the years beside its own, and the Hessian is banded. */
import { range } from '../../numerics/lists.js';
import { survivalGrid, type Grid } from '../../spec/grids.js';
import { InputError } from '../../spec/problems.js';
import type { Pool } from '../../spec/recruitment.js';
import type { Spec } from '../../spec/spec.js';
import type { Layout } from './layout.js';

type Axes = { spec: Spec; layout: Layout };

/** Where the states start. */
export interface Seed {
  /** Of a random walk that sets its own level. */
  logRecruits?: number;
  /** As each year opens, [year, stock, cohort, habitat, age]. They are 0 where no fish can be. */
  numbers?: Float64Array;
}

/** The log numbers of one stock, cohort and habitat, by year and age, as each year opens. */
export interface NumberStates {
  stock: number;
  cohort: number;
  habitat: number;
  years: number[];
  /** Along the age axis. */
  ages: number[];
  /** The place of each state in [year, stock, cohort, habitat, age], and its starting value. */
  cells: number[];
  starts: number[];
  /** The process of their deviations. The free numbers of the first year have none. */
  grid?: Grid;
}

/** The last year whose recruits have no density, as they or their parents are from before the model. */
export function lastFreeYear({ spec, layout }: Axes, { curve }: Pool): number {
  if (!spec.initial.numbers) return -Infinity;
  const waits = curve === 'constant' ? [] : layout.cohorts.map(({ yearsToRecruit }) => yearsToRecruit);
  return spec.years.first + Math.max(1, ...waits) - 1;
}

/** The states of a stock at some whole ages. A cell has them only if it has fish in all the years. */
function statesIn(
  { spec, layout }: Axes,
  numbers: Float64Array,
  { stock, years, bins }: { stock: number; years: number[]; bins: number[] },
): NumberStates[] {
  const { calendarAges } = layout;
  const [stocks, cohorts, habitats, ages] = layout.shape;
  return range(0, cohorts * habitats - 1).flatMap((block) => {
    const cellAt = (year: number, place: number): number =>
      (((year - spec.years.first) * stocks + stock) * cohorts * habitats + block) * ages + place;
    const places = range(0, ages - 1).filter(
      (place) =>
        bins.includes(wholeAge(spec, calendarAges[place])) && years.every((year) => numbers[cellAt(year, place)] > 0),
    );
    if (places.length === 0) return [];
    const cells = years.flatMap((year) => places.map((place) => cellAt(year, place)));
    return {
      ...{ stock, cohort: Math.floor(block / habitats), habitat: block % habitats, years, cells },
      ages: places.map((place) => calendarAges[place]),
      starts: cells.map((cell) => Math.log(numbers[cell])),
    };
  });
}

function wholeAge({ ages }: Spec, calendarAge: number): number {
  return Math.max(ages.first, Math.min(ages.last, calendarAge));
}

/** Each block takes the process at its own ages. The list of sds starts at the youngest age that has any deviations. */
function withProcess(spec: Spec, blocks: NumberStates[], grid: Grid): NumberStates[] {
  const sds = [grid.settings.sd].flat();
  const youngest = Math.min(...blocks.map(({ ages }) => wholeAge(spec, ages[0])));
  const count = grid.bins.filter((bin) => bin >= youngest).length;
  if (sds.length > count) {
    const message = `has ${sds.length} values for the ${count} ages from ${youngest} on. The sd of recruits is under \`recruitment\`.`;
    throw new InputError({ path: [...grid.path, 'sd'], message });
  }
  return blocks.map((block) => {
    const bins = block.ages.map((age) => wholeAge(spec, age));
    const sd = bins.map((bin) => sds[Math.min(bin - youngest, sds.length - 1)]);
    return { ...block, grid: { ...grid, bins, settings: { ...grid.settings, sd } } };
  });
}

export function numberStatesOf(axes: Axes, numbers: Float64Array): NumberStates[] {
  const { spec, layout } = axes;
  return layout.stocks.flatMap((name, stock) => {
    const grid = survivalGrid(spec, name);
    const first = { stock, years: [spec.years.first], bins: layout.wholeAges };
    const free = spec.initial.numbers ? statesIn(axes, numbers, first) : [];
    if (!grid) return free;
    const blocks = statesIn(axes, numbers, { ...grid, stock });
    if (blocks.length > 0) return [...free, ...withProcess(spec, blocks, grid)];
    throw new InputError({
      path: grid.path,
      message:
        'has no effect, as no fish of these ages are left from the year before. Choose ages above that of the recruits.',
    });
  });
}

/** The states whose deviations reach the last fitted year, and so go on in projections. */
export function lastingStates({
  spec,
  registry,
}: {
  spec: Spec;
  registry: { states: NumberStates[] };
}): NumberStates[] {
  return registry.states.filter(({ grid, years }) => grid && years.at(-1) === spec.years.last);
}
