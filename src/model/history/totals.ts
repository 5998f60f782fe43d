import { range } from '../../numerics/lists.js';
import { sumInto, tabulate } from '../../numerics/tensor-algebra.js';
import type { Quantity } from '../../spec/observation.js';
import {
  add,
  addN,
  broadcastTo,
  contract,
  div,
  exp,
  gather,
  log,
  max,
  mul,
  neg,
  ones,
  reshape,
  stack,
  sum,
  type Tensor,
} from '../../tensor/index.js';
import type { Conditions, SeasonConditions } from '../conditions.js';
import type { Unit } from '../gear/take.js';
import { survive } from '../mortality.js';
import type { Scope } from '../parameters/scope.js';
import { cellTable } from '../schedules/at-age.js';
import type { StackedYears } from './stacked-years.js';

/** Keeps 0 / 0 out of the F of a stock that has died out. */
const tiny = 1e-100;

/** A value of each year's conditions, [year, ...]. */
function overEras({ eras }: StackedYears, valueOf: (conditions: Conditions) => Tensor): Tensor {
  return gather(
    stack(eras.map(({ conditions }) => valueOf(conditions))),
    eras.flatMap(({ length }, era) => Array<number>(length).fill(era)),
  );
}

/** Σ over cohorts and ages of numbers × a value of each fish, [year, stock, habitat]. */
function weighted(trajectory: StackedYears, numbers: Tensor, valueOf: (conditions: Conditions) => Tensor): Tensor {
  return contract('yxcha,yxca->yxh', numbers, overEras(trajectory, valueOf));
}

/** Spawn in the peak spawning season, to which S0 belongs, [year, stock, habitat]. */
export function spawningOutput({ layout }: Scope, trajectory: StackedYears): Tensor {
  return sum(trajectory.record(layout.spawningSeasons[layout.peak]).spawn!, 2);
}

/** The recruits that settle in each year, [year, stock, habitat]. */
export function recruitsByYear({ years, record }: StackedYears): Tensor {
  return addN(years[0].conditions.flatMap((_, season) => record(season).yearClasses.map(({ settled }) => settled)));
}

/** Biomass at the start of each year, once its first season's recruits have settled, [year, stock, habitat]. */
export function biomass(trajectory: StackedYears): Tensor {
  return weighted(trajectory, trajectory.numbers(0), (conditions) => conditions[0].weight());
}

/** A fishery's apical F over each year, [year]. */
export function apicalF({ layout }: Scope, trajectory: StackedYears, fishery: number): Tensor {
  return addN(layout.durations.map((duration, season) => mul(trajectory.rates(season, fishery), duration)));
}

/** A part of a fishery's catch in each year, [year, stock, habitat] (Porch, eq. 14, 15 and 20). */
export function catchOf(
  scope: Scope,
  trajectory: StackedYears,
  { fishery, quantity, unit }: { fishery: number; quantity: Quantity; unit: Unit },
): Tensor {
  const { durations, habitats } = scope.layout;
  const { seasons, habitats: fished } = scope.fisheries[fishery];
  const bySeason = seasons.map((season) => {
    const exposed = weighted(trajectory, trajectory.meanNumbers(season), (conditions) =>
      conditions[season].take(fishery, quantity, unit),
    );
    return mul(exposed, reshape(mul(trajectory.rates(season, fishery), durations[season]), [-1, 1, 1]));
  });
  return mul(
    addN(bySeason),
    tabulate([habitats.length], (habitat) => fished.includes(habitat)),
  );
}

/** The kill over the fish at the start of the year, [year, stock] above and below the line. */
function exploitation(scope: Scope, trajectory: StackedYears, unit: Unit): [Tensor, Tensor] {
  const counted = cellTable(scope, 0, (cell) => cell.age >= scope.spec.reporting.summaryAge);
  const values = mul(
    counted,
    unit === 'weight' ? overEras(trajectory, ([first]) => first.weight()) : ones([1, 1, 1, 1]),
  );
  const present = contract('yxcha,yxca->yxh', trajectory.numbers(0), values);
  const kills = scope.fisheries.map((_, fishery) => catchOf(scope, trajectory, { fishery, quantity: 'kill', unit }));
  return [sum(broadcastTo(addN(kills), present.shape), 2), sum(present, 2)];
}

/** A year's survivors of each whole age under M, predators and compensation, and under Z: two of [year, stock, whole age]. */
function survivors(scope: Scope, trajectory: StackedYears, ages: number[]): Tensor[] {
  const { durations, cells, shape } = scope.layout;
  const last = durations.length - 1;
  const bins = cells[0].flat().map(({ age }) => ages.indexOf(age));
  const survival = (rateOf: (conditions: SeasonConditions) => Tensor): Tensor =>
    exp(
      neg(
        addN(
          durations.map((duration, season) =>
            mul(
              overEras(trajectory, (year) => rateOf(year[season])),
              duration,
            ),
          ),
        ),
      ),
    );
  const natural = survival((conditions) => conditions.naturalMortality());
  const uneaten = trajectory.years[0].conditions[0].predation() ? survival((conditions) => conditions.predation()!) : 1;
  const lasting = mul(
    uneaten,
    exp(neg(addN(durations.map((_, season) => trajectory.mortality(season).compensatory ?? 0)))),
  );
  const start = sum(mul(trajectory.numbers(0), lasting), 3);
  const presentAtStart = cellTable(scope, 0, (cell) => cell.alive);
  const end = mul(sum(survive(trajectory.numbers(last), trajectory.mortality(last)), 3), presentAtStart);
  return [mul(start, natural), end].map((fish) =>
    sumInto(reshape(fish, [-1, shape[0], bins.length]), bins, ages.length),
  );
}

/** The one F that stands for each year, as the model's `reporting` defines it, [year]: of all stocks, or of some. */
export function reportedF(scope: Scope, trajectory: StackedYears, stocks?: readonly number[]): Tensor {
  const { layout, spec, fisheries } = scope;
  const measure = spec.reporting.fishingMortality;
  const chosen = tabulate([layout.stocks.length], (stock) => stocks?.includes(stock) ?? true);
  if (measure === 'apical-sum') {
    return broadcastTo(addN(fisheries.map((_, fishery) => apicalF(scope, trajectory, fishery))), [
      trajectory.years.length,
    ]);
  }
  if (measure === 'exploitation-biomass' || measure === 'exploitation-numbers') {
    const parts = scope.once([exploitation, trajectory], () =>
      exploitation(scope, trajectory, measure === 'exploitation-biomass' ? 'weight' : 'numbers'),
    );
    const [kill, present] = parts.map((part) => contract('yx,x->y', part, chosen));
    return div(kill, add(present, tiny));
  }
  const over = { ...spec.reporting.ages, chosen, pooled: measure === 'pooled-ages' };
  return measure === 'apical' ? max(fByAge(scope, trajectory, over), 1) : fOverAges(scope, trajectory, over);
}

/** A range of ages. `chosen` is 1 for each [stock] that counts. */
interface OverAges {
  from?: number;
  to?: number;
  chosen?: Tensor;
  pooled: boolean;
}

/** Z − M of each whole age, or of all as one, [year, age]. */
function fByAge(scope: Scope, trajectory: StackedYears, over: OverAges): Tensor {
  const { layout, spec } = scope;
  const { from = spec.ages.first, to = spec.ages.last, chosen = tabulate([layout.stocks.length], () => 1) } = over;
  const ages = range(from, to).filter((age) => layout.cells[0].flat().some((cell) => cell.alive && cell.age === age));
  const byAge = survivors(scope, trajectory, ages).map((part) => contract('yxk,x->yk', part, chosen));
  const [unfished, fished] = over.pooled ? byAge.map((part) => sum(part, 1, true)) : byAge;
  return log(div(add(unfished, tiny), add(fished, tiny)));
}

/** Z − M over a range of ages, pooled or averaged, [year]. */
export function fOverAges(scope: Scope, trajectory: StackedYears, over: OverAges): Tensor {
  const byAge = fByAge(scope, trajectory, over);
  return div(sum(byAge, 1), byAge.shape[1]);
}
