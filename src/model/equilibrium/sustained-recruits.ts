/** The recruits that replace themselves, where a year is linear in the numbers of fish. */
import { identity, pick, solveSmall } from '../../numerics/tensor-algebra.js';
import {
  abs,
  add,
  broadcastTo,
  div,
  exp,
  log,
  maximum,
  minimum,
  mul,
  reshape,
  sub,
  sum,
  whereGreater,
  type Tensor,
} from '../../tensor/index.js';
import type { Scope } from '../parameters/scope.js';
import { logRecruits, sustainedRecruits, type Curves } from '../recruitment/stock-recruit.js';
import type { PerRecruit } from './per-recruit.js';

const renewalSteps = 30;

/** About the most that the logarithm of recruits moves in one step. */
const longestStep = 3;

/** Recruits under this fraction of R0 have collapsed. */
const collapsed = 1e-12;

/**
 * R / R0 of sources, [spawning, pool], that renew each other. Newton's method works on log R, where no recruits are not
 * a solution to be drawn to, and where the Jacobian is I − elasticity × each source's share of the spawn. A ridge in
 * proportion to the residual shortens the steps far from a solution, so that a collapsing source sinks steadily.
 */
function coupledRecruits(curves: Curves, renewal: Tensor, start: Tensor): Tensor {
  const [size] = renewal.shape;
  let logRelative = log(reshape(start, [size]));
  for (let round = 0; round < renewalSteps; round++) {
    const contributions = mul(renewal, exp(logRelative));
    const depletion = add(sum(contributions, 1, true), 1e-100);
    const { value, elasticity } = logRecruits(curves, reshape(depletion, start.shape));
    const excess = sub(logRelative, reshape(value, [size]));
    const diagonal = mul(identity(size), add(1 + 1e-12, div(abs(excess), longestStep)));
    const jacobian = sub(diagonal, mul(reshape(elasticity, [size, 1]), div(contributions, depletion)));
    const change = pick(solveSmall(reshape(jacobian, [1, size, size]), reshape(excess, [1, size])), 0);
    logRelative = sub(logRelative, maximum(minimum(change, longestStep), -longestStep));
  }
  const relative = reshape(exp(logRelative), start.shape);
  return whereGreater(relative, collapsed, relative, 0);
}

/** The recruits of each [spawning, pool] that replace themselves. 0 where a pool collapses. */
export function equilibriumRecruits(scope: Scope, fished: PerRecruit, curves: Curves): Tensor {
  const shape = curves.recruits.shape;
  const size = shape[0] * shape[1];
  const flat = (values: Tensor): Tensor => reshape(broadcastTo(values, shape), [size]);
  // φ of each source from R/R0 of each source.
  const renewal = div(mul(fished.spawn, flat(curves.peakRecruits)), reshape(flat(curves.spawn), [size, 1]));
  const alone = sustainedRecruits(scope, curves, reshape(sum(renewal, 1), shape));
  const byHabitat = Object.values(scope.spec.recruitment).some((pool) => pool.spawningHabitat !== undefined);
  const isCoupled = shape[0] > 1 || (byHabitat && shape[1] > 1);
  // The hockey stick's rounded corner has no closed form.
  const isRounded = Object.values(scope.spec.recruitment).some(({ curve }) => curve === 'hockey-stick');
  return mul(
    isCoupled || isRounded ? coupledRecruits(curves, renewal, minimum(maximum(alone, 0.1), 10)) : alone,
    curves.peakRecruits,
  );
}
