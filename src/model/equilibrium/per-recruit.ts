import { range } from '../../numerics/lists.js';
import { identity, pick, solveSmall, sumInto, tabulate } from '../../numerics/tensor-algebra.js';
import { linkedStocks } from '../../spec/structure.js';
import {
  add,
  concat,
  contract,
  gather,
  mul,
  ones,
  reshape,
  stack,
  sub,
  transpose,
  unstack,
  zeros,
  type Tensor,
} from '../../tensor/index.js';
import { poolMembers } from '../biology/spawning.js';
import { steadyConditions, type Conditions } from '../conditions.js';
import type { Mortality } from '../mortality.js';
import type { Scope } from '../parameters/scope.js';
import { steadySpawn, stepYear, type SeasonRecord } from '../season.js';

/** A year that repeats for ever. */
export interface SteadyYear {
  conditions: Conditions;
  /** By season. */
  mortality: Mortality[];
}

/** The equilibrium when each spawning gives each pool one recruit. */
export interface PerRecruit {
  /** At the start of a year, [stock, cohort, habitat, age]. */
  numbers: Tensor;
  /** The spawn of each (spawning, pool) that one recruit of each (spawning, pool) gives: a square matrix. */
  spawn: Tensor;
}

/** Views numbers as [block, member, age], where fish pass only between the members of one block. */
interface Blocks {
  members: number;
  split(numbers: Tensor): Tensor;
  join(blocks: Tensor): Tensor;
}

/** Each block is the stocks that sex change links, in one habitat or, if fish move, in all. */
function blocksOf({ spec, layout }: Scope, conditions: Conditions): Blocks {
  const [stocks, cohorts, habitats, ages] = layout.shape;
  const moves = conditions.some(
    ({ transfers }) => transfers('start') ?? transfers('before-ageing') ?? transfers('end'),
  );
  const groups = linkedStocks(spec);
  const linked = Math.max(...groups.map(({ length }) => length));
  // The smaller groups are filled out with a stock that has no fish.
  const slots = groups.flatMap((group) => range(0, linked - 1).map((member) => group[member] ?? stocks));
  const filledOut = (numbers: Tensor): Tensor =>
    slots.length > stocks ? concat([numbers, zeros([1, cohorts, habitats, ages])], 0) : numbers;
  const [apart, together] = moves ? [cohorts, habitats] : [cohorts * habitats, 1];
  const swapped = (numbers: Tensor, inner: number[]): Tensor =>
    transpose(reshape(numbers, [groups.length, ...inner, together, ages]), [0, 2, 1, 3, 4]);
  const members = linked * together;
  return {
    members,
    split: (numbers) => reshape(swapped(gather(filledOut(numbers), slots), [linked, apart]), [-1, members, ages]),
    join: (blocks) =>
      gather(
        reshape(swapped(blocks, [apart, linked]), layout.shape.with(0, slots.length)),
        range(0, stocks - 1).map((stock) => slots.indexOf(stock)),
      ),
  };
}

/** `PerRecruit.spawn`, from the seasons of a steady year with one recruit from each source. */
export function spawnMatrix(scope: Scope, records: SeasonRecord[]): Tensor {
  const { pools, spawningSeasons, cohorts, poolOfStock, habitats } = scope.layout;
  const sources = poolOfStock.flatMap((pool) =>
    cohorts.flatMap(({ spawning }) => habitats.map(() => spawning * pools.length + pool)),
  );
  const bySource = (spawn: Tensor): Tensor =>
    sumInto(
      reshape(mul(poolMembers(scope), spawn), [pools.length, -1]),
      sources,
      spawningSeasons.length * pools.length,
    );
  return concat(
    records.flatMap(({ spawn }) => (spawn ? bySource(spawn) : [])),
    0,
  );
}

/**
 * A year is linear in the numbers of fish. Stepping it from unit numbers shows where each age's survivors go, so the
 * equilibrium follows age by age, and the plus group from one small linear system. No dynamics are written here.
 */
export function perRecruit(scope: Scope, { mortality, ...year }: SteadyYear): PerRecruit {
  const conditions = steadyConditions(year.conditions);
  const { shape, pools, cohorts } = scope.layout;
  const ages = shape[3];
  const step = (numbers: Tensor, recruits: Tensor): ReturnType<typeof stepYear> =>
    stepYear(
      scope,
      { numbers, recentSpawn: steadySpawn(scope, () => recruits) },
      {
        conditions,
        drivers: {
          mortality: (season) => mortality[season],
          recruits: () => ({ numbers: recruits }),
          steadyRecruits: () => recruits,
        },
      },
    );
  const [one, none] = [ones([pools.length]), zeros([pools.length])];
  const { members, split, join } = blocksOf(scope, conditions);
  const arrivals = split(step(zeros(shape), one).population.numbers);

  /** Next year's numbers from one fish of each member at the chosen ages, [block, from, to, age]. */
  const survivors = (isChosen: (age: number) => boolean): Tensor =>
    stack(
      range(0, members - 1).map((from) => {
        const unit = tabulate(arrivals.shape, (_, member, age) => member === from && isChosen(age));
        return split(step(join(unit), none).population.numbers);
      }),
      1,
    );

  const passing = unstack(
    survivors((age) => age < ages - 1),
    3,
  );
  const lastArrival = Math.max(...cohorts.map((cohort) => cohort.recruitAge)) - scope.layout.calendarAges[0] + 1;
  const atAge = [pick(arrivals, 0, 2)];
  for (let age = 1; age < ages; age++) {
    const aged = contract('bf,bft->bt', atAge[age - 1], passing[age]);
    atAge.push(age <= lastArrival ? add(aged, pick(arrivals, age, 2)) : aged);
  }
  if (scope.spec.ages.plusGroup) {
    const staying = pick(
      survivors((age) => age === ages - 1),
      ages - 1,
      3,
    );
    atAge[ages - 1] = solveSmall(sub(identity(members), transpose(staying, [0, 2, 1])), atAge[ages - 1]);
  }

  const numbers = join(stack(atAge, 2));
  return { numbers, spawn: spawnMatrix(scope, step(numbers, one).records) };
}
