import type { Stock } from '../../spec/stock.js';
import {
  constant,
  div,
  log,
  maximum,
  minimum,
  mul,
  normalCdf,
  reshape,
  slice,
  square,
  sub,
  type Operand,
  type Tensor,
} from '../../tensor/index.js';
import { lengthAtAge, type LengthAtAge } from './growth/lengths.js';
import type { Instant } from '../schedules/at-age.js';
import type { Scope } from '../parameters/scope.js';

/** Beyond any fish, in any unit. */
export const noLimit = 1e9;

/** The share of each age that is shorter than each edge, [cohort, age, edge]. */
function shorterThan({ mean, sd, lognormal }: LengthAtAge, edges: Tensor): Tensor {
  const column = (values: Tensor): Tensor => reshape(values, [...values.shape, 1]);
  const centre = lognormal ? sub(log(mean), mul(0.5, square(sd))) : mean;
  return normalCdf(div(sub(lognormal ? log(maximum(edges, 1 / noLimit)) : edges, column(centre)), column(sd)));
}

/**
 * The share of each age that is in each length bin and between two lengths, [cohort, age, length]. Porch's g(l|a), and
 * with an upper length his G. Unless `binned`, one bin holds all lengths.
 */
export function ageLengthKey(
  scope: Scope,
  stock: Stock,
  { at, binned = true, from, to }: { at: Instant; binned?: boolean; from?: Operand; to?: Operand },
): Tensor {
  const lengths = lengthAtAge(scope, stock, at);
  return scope.once([ageLengthKey, lengths, binned, from, to], () => {
    const isCut = scope.spec.lengths?.cutAtZero && !lengths.lognormal;
    let edges = constant([isCut ? 0 : -noLimit, ...(binned ? scope.layout.lengthEdges.slice(1) : []), noLimit]);
    if (from !== undefined) edges = maximum(edges, from);
    if (to !== undefined) edges = minimum(edges, to);
    const below = shorterThan(lengths, edges);
    const bins = edges.shape[0] - 1;
    const shares = sub(slice(below, 2, 1, bins), slice(below, 2, 0, bins));
    return isCut ? div(shares, sub(1, shorterThan(lengths, constant([0])))) : shares;
  });
}
