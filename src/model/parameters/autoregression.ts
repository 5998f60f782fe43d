/** One process of deviations, for the objective, the simulator and projections. */
import { blend } from '../../numerics/tensor-algebra.js';
import {
  add,
  complement,
  concat,
  cumsum,
  div,
  knownValues,
  mul,
  slice,
  sqrt,
  square,
  stack,
  sub,
  sum,
  unstack,
  whereGreater,
  zeros,
  type Operand,
  type Tensor,
} from '../../tensor/index.js';

/** ε(y) = ρ·ε(y − 1) + η(y), where the innovations η are normal (Porch, eq. 8). */
export interface Autoregression<Value = Operand> {
  correlation: Value;
  /** Of the first year's ε. */
  firstSd: Value;
  /** Of each later η. */
  innovationSd: Value;
  /** Is added to each η in the density alone. */
  shift?: Value;
}

/** √(1 − ρ²): the sd of the innovations over that of the deviations, in the long run. */
export function unexplainedShare(correlation: Operand): Operand {
  return correlation === 0 ? 1 : sqrt(complement(square(correlation)));
}

/** The sd of the deviations in the long run. A random walk has none, and gives that of one step. */
export function longRunSd({ correlation, innovationSd }: Autoregression): Operand {
  if (correlation === 0) return innovationSd;
  const unexplained = complement(square(correlation));
  return div(innovationSd, sqrt(whereGreater(unexplained, 0, unexplained, 1)));
}

/** Σ weight·η²/(2·sd²): the negative log density, less the logarithms of the sds. `weights` is by year. */
export function halfSquares(process: Autoregression, deviations: Tensor, weights: Operand = 1): Tensor {
  const { correlation, firstSd, innovationSd } = process;
  const [years] = deviations.shape;
  const previous = concat([zeros([1]), slice(deviations, 0, 0, years - 1)], 0);
  const innovations = correlation === 0 ? deviations : sub(deviations, mul(correlation, previous));
  const squares = mul(weights, square(add(innovations, process.shift ?? 0)));
  if (firstSd === innovationSd) return div(sum(squares), mul(2, square(firstSd)));
  const isFirst = Array.from({ length: years }, (_, year) => year === 0);
  return mul(0.5, sum(div(squares, blend(isFirst, square(firstSd), square(innovationSd)))));
}

/** A process at constant parameters, as numbers. */
export function knownProcess({ correlation, firstSd, innovationSd }: Autoregression): Autoregression<number> {
  const values = knownValues(stack([correlation, firstSd, innovationSd]))!;
  return { correlation: values[0], firstSd: values[1], innovationSd: values[2] };
}

/** The deviation after `previous`, or the first without one, from a standard normal draw. A draw of 0 gives the mean. */
export function nextDeviation(process: Autoregression<number>, previous: number | undefined, draw: number): number {
  return previous === undefined ? process.firstSd * draw : process.correlation * previous + process.innovationSd * draw;
}

/** The deviations that go on from the last known one, one for each standard normal draw. */
export function continued(process: Autoregression<number>, last: number, draws: readonly number[]): number[] {
  let deviation = last;
  return draws.map((draw) => (deviation = nextDeviation(process, deviation, draw)));
}

/** The deviations that innovations give, from ε = 0 before the first. */
export function accumulated(innovations: Tensor, correlation: Operand): Tensor {
  if (correlation === 0) return innovations;
  if (correlation === 1) return cumsum(innovations, 0);
  let deviation: Operand = 0;
  return stack(unstack(innovations).map((innovation) => (deviation = add(mul(correlation, deviation), innovation))));
}
