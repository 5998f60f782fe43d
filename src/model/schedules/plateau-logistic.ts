import {
  abs,
  add,
  complement,
  constant,
  div,
  log,
  mul,
  pow,
  sigmoid,
  sub,
  whereGreater,
  type Operand,
  type Tensor,
} from '../../tensor/index.js';
import type { CurveOf, Read } from './curve-types.js';

type Plateau = CurveOf<'plateau-logistic'>;

/** The slope of each kind of join, and the margins that keep a limb off 0 and 1, at which its power has no derivative. */
const joinings = {
  soft: { steepness: 10, firstMargin: 1e-4, topMargin: 1e-4 },
  sharp: { steepness: 30, firstMargin: 1e-4, topMargin: 1e-5 },
  'whole-age': { steepness: Infinity, firstMargin: 1e-7, topMargin: 1e-5 },
};

/** A logistic rise, a plateau of 1 and a logistic fall, [year, point]. */
export function plateauLogistic(curve: Plateau, points: number[], read: Read): Tensor {
  const { start = points[0], joins = 'sharp' } = curve;
  const { steepness, firstMargin, topMargin } = joinings[joins];
  const [x, end] = [constant(points), points[points.length - 1]];

  /** A logistic that runs from 0 at `from` to 1 at `to`, raised to the power that keeps it a half at its midpoint. */
  function limb({ midpointLogit, slope }: Plateau['rising'], [from, to]: Operand[], margin: number): Tensor {
    const midpoint = add(from, mul(sigmoid(read(midpointLogit)), sub(to, from)));
    const logistic = (at: Operand): Tensor => sigmoid(mul(read(slope), sub(at, midpoint)));
    const [low, high] = [mul(logistic(from), 1 - margin), mul(logistic(to), 1 + topMargin)];
    const stretched = (value: Operand): Tensor => div(sub(value, low), sub(high, low));
    return pow(abs(stretched(logistic(x))), div(Math.log(0.5), log(stretched(0.5))));
  }
  const past = (point: Operand, lead = 0): Tensor =>
    joins === 'whole-age' ? whereGreater(add(x, lead), point, 1, 0) : sigmoid(mul(steepness, sub(x, point)));
  const towards = (from: Operand, to: Operand, share: Tensor): Tensor =>
    add(mul(from, complement(share)), mul(to, share));

  const [peak, last] = [read(curve.peak), sigmoid(read(curve.endLogit))];
  const fall = add(peak, read(curve.topWidth));
  const rising = towards(read(curve.startLevel), 1, limb(curve.rising, [start, peak], firstMargin));
  const falling = towards(1, last, limb(curve.falling, [fall, end], 1e-4));
  const joined = towards(towards(rising, 1, past(peak, 1)), falling, past(fall));
  return joins === 'soft' ? towards(joined, last, past(end)) : joined;
}
