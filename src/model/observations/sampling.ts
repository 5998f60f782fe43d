import { distinct, endToEnd, splitBy } from '../../numerics/lists.js';
import { product, tabulate } from '../../numerics/tensor-algebra.js';
import type { Quantity } from '../../spec/observation.js';
import {
  concat,
  constant,
  contract,
  gather,
  mul,
  reshape,
  segmentSum,
  type Operand,
  type Tensor,
} from '../../tensor/index.js';
import { sizeVariation, takeAtAgeOver, type Takes, type Unit } from '../gear/take.js';
import { fleetRates, type StackedYears } from '../history/stacked-years.js';
import { habitatsOf } from '../parameters/fisheries.js';
import type { Scope } from '../parameters/scope.js';
import type { Term } from './terms.js';

/** How the seasons of an observation add up: as the fleet's catch, as a mean over time, or as an integral over it. */
export type Weighting = 'catch' | 'mean' | 'integral';

export interface Sampling {
  fleet: string;
  terms: Term[];
  rows: number;
  weighting: Weighting;
  /** Whether this is the catch itself, and not a sample or an index. */
  isCatch?: boolean;
  quantityOf(row: number): Quantity;
  /** Rows with the same key, quantity and sizes of fish are measured together. */
  keyOf?(row: number, year: number): unknown;
  /** From the fish in the fleet's habitats, [term, stock, cohort, habitat, age], to [term, ...]. Each term has a year in `takes`, and a row. */
  measure(fish: Tensor, takes: Takes, rows: number[]): Tensor;
}

/** 0 for recruits that settle later in the season than they are sampled, [cohort, 1, age]. */
function settled({ layout }: Scope, { season, timing = 0.5 }: Term): Tensor | undefined {
  const isEarly = layout.cohorts.map((cohort) => cohort.recruitSeason === season && cohort.timing > timing + 1e-9);
  if (!isEarly.some(Boolean)) return undefined;
  const cells = layout.cells[season];
  return tabulate(
    [cells.length, 1, cells[0].length],
    (cohort, _, age) => !isEarly[cohort] || cells[cohort][age].ageClass !== 0,
  );
}

/** The fish that a fleet meets in several terms of one season and timing, [term, stock, cohort, habitat, age]. */
function fishIn(
  scope: Scope,
  trajectory: StackedYears,
  { fleet, terms, weighting }: Pick<Sampling, 'fleet' | 'terms' | 'weighting'>,
): Tensor {
  const { season, timing } = terms[0];
  const habitats = habitatsOf(scope.layout, scope.spec.fleets[fleet]);
  const years = distinct(
    terms.map(({ year }) => year - trajectory.years[0].year),
    (year) => year,
  );
  const select = (all: Tensor): Tensor => {
    const inHabitats = scope.once([fishIn, all, habitats.join()], () =>
      habitats.length === all.shape[3] ? all : gather(all, habitats, 3),
    );
    return gather(inHabitats, years.firsts);
  };
  const fish =
    timing === undefined
      ? select(trajectory.meanNumbers(season))
      : trajectory.mortality(season).numbersAt(select(trajectory.numbers(season)), timing, select);
  const mask = weighting === 'catch' ? undefined : settled(scope, terms[0]);
  return gather(mask ? mul(fish, mask) : fish, years.places);
}

function weightsOf(
  scope: Scope,
  trajectory: StackedYears,
  { fleet, terms, weighting }: Pick<Sampling, 'fleet' | 'terms' | 'weighting'>,
): Operand {
  const { season, timing } = terms[0];
  const duration = timing === undefined ? scope.layout.durations[season] : 1;
  const fixed = terms.map(({ share, part }) => share * (weighting === 'mean' ? part : duration));
  const shares = fixed.every((share) => share === fixed[0]) ? fixed[0] : constant(fixed);
  if (weighting !== 'catch') return shares;
  const rates = fleetRates(scope, trajectory, { fleet, season });
  return product(
    shares,
    gather(
      rates,
      terms.map(({ year }) => year - trajectory.years[0].year),
    ),
  );
}

/** Measures the fish in each term, and adds up the terms of each row: [row, ...]. */
export function sample(scope: Scope, trajectory: StackedYears, sampling: Sampling): Tensor {
  const own = scope.spec.fleets[sampling.fleet];
  const retention = sampling.isCatch ? undefined : own.observations.sampledRetention;
  const fleet = retention === undefined ? own : scope.once([sample, own], () => ({ ...own, retention }));
  const gearYear = ({ year }: Term): number => Math.max(year, scope.spec.years.first);
  const sizes = scope.once([sample, fleet, sizeVariation], () =>
    scope.layout.years.map((year) => sizeVariation(scope, fleet, year)),
  );
  const groups = splitBy(sampling.terms, [
    ({ season }) => season,
    ({ timing }) => timing,
    ({ row }) => sampling.quantityOf(row),
    (term) => sampling.keyOf?.(term.row, gearYear(term))?.toString(),
    (term) => sizes[gearYear(term) - scope.spec.years.first],
  ]);
  const parts = groups.map((terms) => {
    const [first] = terms;
    const at = {
      year: gearYear(first),
      season: first.season,
      timing: scope.spec.lengths?.sampledAt ?? first.timing ?? 0.5,
    };
    const fish = fishIn(scope, trajectory, { ...sampling, terms });
    const takes = { fleet, quantity: sampling.quantityOf(first.row), at, years: terms.map(gearYear) };
    const measured = sampling.measure(
      fish,
      takes,
      terms.map(({ row }) => row),
    );
    const weights = weightsOf(scope, trajectory, { ...sampling, terms });
    return mul(
      measured,
      typeof weights === 'number'
        ? weights
        : reshape(
            weights,
            measured.shape.map((length, axis) => (axis === 0 ? length : 1)),
          ),
    );
  });
  const rows = endToEnd(groups).map(({ row }) => row);
  const all = concat(parts, 0);
  return rows.length === sampling.rows && rows.every((row, place) => row === place)
    ? all
    : segmentSum(all, rows, sampling.rows);
}

/** Σ fish × a value of each [term, stock, cohort, age], [term]. */
export function totalOf(fish: Tensor, values: Tensor): Tensor {
  return contract('txcha,txca->t', fish, values);
}

/** The amount that a fleet takes, as a measure for `sample`. */
export function amountIn(scope: Scope, unitOf: (row: number) => Unit): Sampling['measure'] {
  return (fish, takes, [row]) => totalOf(fish, takeAtAgeOver(scope, takes, unitOf(row)));
}

/** How the seasons of a sample from the catch are weighted: by F where it differs between them, or else by time. */
export function sampleWeighting({ fisheries }: Scope, fleet: string, terms: Term[]): Weighting {
  const fishery = fisheries.find(({ name }) => name === fleet);
  const closesInSomeSeasons = fishery?.open.some(
    (seasons) => new Set(fishery.seasons.map((season) => seasons[season])).size > 1,
  );
  return (fishery?.seasonal || closesInSomeSeasons) && terms.some(({ part }) => part < 1) ? 'catch' : 'mean';
}
