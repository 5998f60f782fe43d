import { identity, product } from '../../numerics/tensor-algebra.js';
import type { Diffusion, MovementTiming, Routes, Stock } from '../../spec/stock.js';
import {
  add,
  addN,
  broadcastTo,
  complement,
  contract,
  div,
  exp,
  maximum,
  mul,
  neg,
  reshape,
  stack,
  sum,
  type Operand,
  type Tensor,
} from '../../tensor/index.js';
import { leadingAxes } from '../parameters/layout.js';
import { numbersAt } from '../parameters/numbers.js';
import type { Scope } from '../parameters/scope.js';
import { atAge, cellTable, type When } from '../schedules/at-age.js';

/** The attraction τ of each habitat, [cohort, habitat, age]. */
export function attractionOf(scope: Scope, { attraction }: Diffusion, when: When): Tensor {
  return stack(
    scope.layout.habitats.map((habitat) => atAge(scope, attraction[habitat] ?? 0, when)),
    1,
  );
}

function distancesOf(scope: Scope, year: number): Tensor {
  const { habitats, distances = {} } = scope.spec;
  const pairs = habitats.flatMap((from) => habitats.map((to) => distances[from]?.[to] ?? distances[to]?.[from] ?? 0));
  return reshape(numbersAt(scope, pairs, year), [habitats.length, habitats.length, 1]);
}

function unitMatrix({ layout }: Scope): Tensor {
  return reshape(identity(layout.habitats.length), [layout.habitats.length, layout.habitats.length, 1]);
}

/** T(h | k) ∝ τ(h) · e^(−d(k, h) / u), Porch's eq. 5. */
function diffusion(scope: Scope, settings: Diffusion, when: When): Tensor {
  const [, cohorts, habitats, ages] = scope.layout.shape;
  // The two tiny constants keep a fish where it is when its velocity is 0, even where nothing attracts it.
  const velocity = reshape(maximum(atAge(scope, settings.velocity, when), 1e-60), [cohorts, 1, 1, ages]);
  const attraction = reshape(attractionOf(scope, settings, when), [cohorts, 1, habitats, ages]);
  const reach = exp(neg(div(distancesOf(scope, when.year), velocity)));
  const pull = add(mul(attraction, reach), mul(unitMatrix(scope), 1e-60));
  return div(pull, sum(pull, 2, true));
}

function byRoutes(scope: Scope, { routes }: Routes, when: When): Tensor {
  const { habitats, durations, shape } = scope.layout;
  const open = routes.filter((route) => route.seasons?.includes(when.season + 1) ?? true);
  const byShare = routes.some((route) => route.share !== undefined);
  const weightOf = ({ share, logOdds = 0, fromAge = 0, perYear }: Routes['routes'][number]): Operand =>
    product(
      share === undefined ? exp(atAge(scope, logOdds, when)) : atAge(scope, share, when),
      cellTable(scope, when.season, (cell) => cell.age >= fromAge),
      perYear ? durations[when.season] : 1,
    );
  const rows = habitats.map((from) => {
    const leaving = open.filter((route) => route.from === from);
    const weights = habitats.map((to): Operand => {
      const taken = leaving.filter((route) => route.to === to);
      if (to !== from || taken.length > 0) return addN(taken.map(weightOf));
      return byShare ? complement(addN(leaving.map(weightOf))) : 1;
    });
    const row = stack(
      weights.map((weight) => broadcastTo(weight, [shape[1], shape[3]])),
      1,
    );
    return div(row, sum(row, 1, true));
  });
  return stack(rows, 1);
}

/** A point in a season at which fish may move. `steady` if the season is one of an equilibrium. */
interface Occasion extends When {
  timing: MovementTiming;
  steady?: boolean;
}

function movesAt({ movement }: Stock, { timing, season, steady }: Occasion): boolean {
  if (movement?.model !== 'routes') return movement?.timing === timing;
  const own = (steady ? movement.equilibriumTiming : undefined) ?? movement.timing;
  return own === timing && movement.routes.some((route) => route.seasons?.includes(season + 1) ?? true);
}

/** The share of fish that goes each way, [stock, cohort, from, to, age], or nothing if no stock moves then. */
export function transfersOf(scope: Scope, when: Occasion): Tensor | undefined {
  const stocks = Object.values(scope.spec.stocks);
  const [, cohorts, habitats, ages] = scope.layout.shape;
  if (habitats === 1 || !stocks.some((stock) => movesAt(stock, when))) return undefined;
  return stack(
    stocks.map((stock) => {
      const { movement } = stock;
      if (!movement || !movesAt(stock, when)) {
        return broadcastTo(unitMatrix(scope), [cohorts, habitats, habitats, ages]);
      }
      return movement.model === 'diffusion' ? diffusion(scope, movement, when) : byRoutes(scope, movement, when);
    }),
  );
}

/** N(h) = Σ N(k) · T(h | k), Porch's eq. 2. Numbers are [..., stock, cohort, habitat, age]. */
export function move(numbers: Tensor, transfers?: Tensor): Tensor {
  if (!transfers) return numbers;
  const leading = leadingAxes(numbers, 4);
  return contract(`${leading}xcka,xckha->${leading}xcha`, numbers, transfers);
}
