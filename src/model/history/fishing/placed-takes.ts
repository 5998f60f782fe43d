import { distinct } from '../../../numerics/lists.js';
import { tabulate } from '../../../numerics/tensor-algebra.js';
import type { Quantity } from '../../../spec/observation.js';
import { gather, mul, reshape, stack, type Tensor } from '../../../tensor/index.js';
import type { Unit } from '../../gear/take.js';
import type { Scope } from '../../parameters/scope.js';
import type { Stretch } from '../stretch.js';

export interface CatchPart {
  quantity: Quantity;
  unit: Unit;
}

interface Takers {
  season: number;
  fisheries: number[];
  /** What each of those fisheries is to take in each year of the stretch. Default: its kill in numbers. */
  partOf?(taker: number, year: number): CatchPart;
}

const killed: CatchPart = { quantity: 'kill', unit: 'numbers' };

/** This year's takes from one fish at an F of 1, each 0 outside its habitats, [fishery, stock, cohort, habitat, age]. */
export function placedTakes(
  scope: Scope,
  stretch: Stretch,
  { season, fisheries, partOf = () => killed }: Takers,
): Tensor {
  const [stocks, cohorts, habitats, ages] = scope.layout.shape;
  const eras = distinct(stretch.conditions, (conditions) => conditions).places;
  const { firsts: years, places } = distinct([...eras.keys()], (year) =>
    [
      eras[year],
      ...fisheries.map((_, taker) => partOf(taker, year)).map(({ quantity, unit }) => quantity + unit),
    ].join(),
  );
  const takes = fisheries.map((fishery, taker) =>
    stack(
      years.map((year) => {
        const { quantity, unit } = partOf(taker, year);
        return stretch.conditions[year][season].take(fishery, quantity, unit);
      }),
    ),
  );
  const present = tabulate([fisheries.length, 1, 1, habitats, 1], (taker, _, __, habitat) =>
    scope.fisheries[fisheries[taker]].habitats.includes(habitat),
  );
  const placed = mul(reshape(stack(takes, 1), [years.length, fisheries.length, stocks, cohorts, 1, ages]), present);
  return stretch.each(gather(placed, places));
}
