import {
  add,
  concat,
  constant,
  div,
  exp,
  log1p,
  meanDecay,
  mul,
  neg,
  slice,
  sub,
  sum,
  type Operand,
  type Tensor,
} from '../../tensor/index.js';
import { tiny, type Competition } from './competition.js';

/**
 * Young fish that die at a rate which falls as they thin out. With t as the part of the season that has passed and D as
 * the sum of the competing N, dN/dt = −(z + b·D)·N has the solution (Brooks and Powers, eq. 2, for unequal z)
 *
 *     N(t) = N·e^(−z·t) / u(t),   u(t) = 1 + b·Σ N·(1 − e^(−z·t)) / z
 *
 * The tensors are [..., stock, cohort, habitat, young age].
 */
export interface Crowding {
  numbers: Tensor;
  /** Any Ricker term, times the season's length. With M and F it makes up z. */
  overcompensation: Tensor;
  /** b: the Beverton-Holt coefficient, times the season's length. */
  coefficient: Tensor;
  competition: Competition;
}

/** z, from the mortality of all ages by M and F. */
function steadyMortality({ numbers, overcompensation }: Crowding, independent: Tensor): Tensor {
  return add(slice(independent, independent.shape.length - 1, 0, numbers.shape.at(-1)!), overcompensation);
}

/** u(t) − 1 */
function thinning({ numbers, coefficient, competition }: Crowding, steady: Tensor, time: Operand): Tensor {
  return mul(mul(coefficient, time), competition.among(mul(numbers, meanDecay(mul(steady, time)))));
}

/** −log(N(t) / N) */
export function mortalityUntil(crowding: Crowding, independent: Tensor, time: number): Tensor {
  const steady = steadyMortality(crowding, independent);
  return add(mul(steady, time), log1p(thinning(crowding, steady, time)));
}

/** The upper half of the 12-point Gauss-Legendre rule on −1 to 1: node and weight. */
const gaussLegendre = [
  [0.1252334085114689, 0.2491470458134028],
  [0.3678314989981802, 0.2334925365383548],
  [0.5873179542866175, 0.2031674267230659],
  [0.7699026741943047, 0.1600783285433462],
  [0.9041172563704749, 0.1069393259953184],
  [0.9815606342467192, 0.0471753363865118],
].flatMap(([node, weight]) => [-node, node].map((signed) => ({ node: (1 + signed) / 2, weight })));

/**
 * ∫ N(t)/N dt, up to a factor that competitors share. Most deaths may fall in the season's first moments, so the rule is
 * applied in s, where 1 + c·t = (1 + c)^s and c is the first slope of u.
 */
function relativeMeans(crowding: Crowding, steady: Tensor): Tensor {
  const { numbers, coefficient, competition } = crowding;
  const alongNodes = (values: number[]): Tensor => constant(values, [values.length, ...numbers.shape.map(() => 1)]);
  const nodes = alongNodes(gaussLegendre.map(({ node }) => node));
  const weights = alongNodes(gaussLegendre.map(({ weight }) => weight));
  const span = log1p(mul(coefficient, competition.among(numbers)));
  const reached = mul(nodes, span);
  const times = div(mul(nodes, meanDecay(neg(reached))), meanDecay(neg(span)));
  return sum(div(mul(weights, exp(sub(reached, mul(steady, times)))), add(1, thinning(crowding, steady, times))), 0);
}

/**
 * The season's mean numbers over those at its start. Competitors together average log(u(1)) / b, which times F is the
 * catch of Powers and Brooks's eq. 6. Where their z differ, quadrature divides that total between them.
 */
export function meanAlive(crowding: Crowding, independent: Tensor): Tensor {
  const { numbers, competition } = crowding;
  const steady = steadyMortality(crowding, independent);
  // x / log(1 + x) is meanDecay(−log(1 + x)), which is smooth through 0.
  const approximate = div(meanDecay(steady), meanDecay(neg(log1p(thinning(crowding, steady, 1)))));
  if (competition.isSolitary) return approximate;
  const together = (shares: Tensor): Tensor => competition.among(mul(add(numbers, tiny), shares));
  const relative = relativeMeans(crowding, steady);
  return mul(relative, div(together(approximate), together(relative)));
}

/** A tensor of all ages, with its first ages replaced. */
export function withYoung(all: Tensor, youngest: Tensor): Tensor {
  const axis = all.shape.length - 1;
  const count = youngest.shape[axis];
  return concat([youngest, slice(all, axis, count, all.shape[axis] - count)], axis);
}
