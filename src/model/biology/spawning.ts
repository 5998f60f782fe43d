import { product, tabulate } from '../../numerics/tensor-algebra.js';
import type { Stock } from '../../spec/stock.js';
import { broadcastTo, contract, mul, sum, zeros, type Tensor } from '../../tensor/index.js';
import { optionalAt } from '../parameters/numbers.js';
import type { Scope } from '../parameters/scope.js';
import { atAge, type When } from '../schedules/at-age.js';
import { atLength, weightAtLength, weightSchedule } from '../schedules/at-length.js';
import { ageLengthKey } from './age-length-key.js';
import { weightAtAge } from './weight.js';

/** Spawn of one fish, [cohort, age]: maturity × fecundity × the season's share. Porch's E. */
export function eggsAtAge(scope: Scope, stock: Stock, when: When): Tensor {
  const { spawning } = scope.spec;
  const shape = [scope.layout.shape[1], scope.layout.shape[3]];
  if (stock.sex === 'male' && !stock.fecundity) return zeros(shape);
  const { maturity = {}, fecundity = { timesWeight: true } } = stock;
  const weights = fecundity.timesWeight ? weightSchedule(stock) : undefined;

  const ageParts = [maturity.age, fecundity.age, weights].map((part) =>
    part === undefined ? 1 : atAge(scope, part, when),
  );
  const lengthParts = [maturity.length, fecundity.length].flatMap((part) =>
    part ? atLength(scope, part, { stock, ...when }) : [],
  );
  if (fecundity.timesWeight && weights === undefined) {
    if (fecundity.startingWeight) ageParts.push(weightAtAge(scope, stock, when));
    else lengthParts.push(weightAtLength(scope, stock, when));
  }
  if (lengthParts.length > 0) {
    const key = ageLengthKey(scope, stock, { at: { ...when, timing: spawning.timing } });
    ageParts.push(sum(mul(key, product(...lengthParts)), 2));
  }
  const share = spawning.seasonShares?.[when.season];
  return broadcastTo(product(...ageParts, optionalAt(scope, stock.femaleShare, when.year), share), shape);
}

/** Whether fish of a stock in a habitat spawn for a pool: by birth (eq. 12), or by where they are (eq. 13). */
export function spawnsFor(
  { spec, layout }: Scope,
  pool: number,
  { stock, habitat }: { stock: number; habitat: number },
): boolean {
  const { spawningHabitat } = spec.recruitment[layout.pools[pool]];
  return spawningHabitat === undefined
    ? layout.poolOfStock[stock] === pool
    : layout.habitats[habitat] === spawningHabitat;
}

/** 1 where the fish spawn for a pool, [pool, stock, cohort, habitat]. */
export function poolMembers(scope: Scope): Tensor {
  const { pools, shape } = scope.layout;
  return scope.once([poolMembers], () =>
    tabulate([pools.length, ...shape.slice(0, 3)], (pool, stock, _, habitat) =>
      spawnsFor(scope, pool, { stock, habitat }),
    ),
  );
}

/** The spawn of each pool, [pool], from that of each [stock, cohort, habitat]. */
export function poolSpawn(scope: Scope, spawn: Tensor): Tensor {
  return contract('pxch,xch->p', poolMembers(scope), spawn);
}
