import { product } from '../../numerics/tensor-algebra.js';
import type { Curve } from '../../spec/schedule.js';
import {
  abs,
  add,
  complement,
  constant,
  div,
  exp,
  mul,
  neg,
  sigmoid,
  square,
  sub,
  whereGreater,
  type Operand,
  type Tensor,
} from '../../tensor/index.js';
import type { CurveOf, Read } from './curve-types.js';

/** A steep, smooth step from 0 to 1 as the distance passes 0. */
function joiner(distance: Tensor): Tensor {
  return sigmoid(div(mul(20, distance), add(1, abs(distance))));
}

/** Half a normal bell that is `apex` at `centre` and, if pinned, stretched to pass through the pin. */
function side(
  x: Tensor,
  shape: { centre: Operand; logWidth: Operand; apex: Operand },
  pin?: { at: number; value: Operand },
): Operand {
  const bell = (point: Operand): Tensor => exp(neg(div(square(sub(point, shape.centre)), exp(shape.logWidth))));
  if (!pin) return product(shape.apex, bell(x));
  const atPin = bell(pin.at);
  return add(pin.value, mul(sub(shape.apex, pin.value), div(sub(bell(x), atPin), complement(atPin))));
}

/** The pins that a curve may lose in some years. Its years must agree in them to be computed together. */
export function liftablePins(curve: Curve): unknown[] {
  if (curve.curve !== 'double-normal' || curve.unpinnedAt === undefined) return [];
  return [curve.startLogit, curve.endLogit, curve.endLevel];
}

/** A normal rise, a plateau and a normal fall, joined smoothly, [year, point]. */
export function doubleNormal(curve: CurveOf<'double-normal'>, points: number[], read: Read): Operand {
  const middle = Math.max(1, Math.floor(points.length / 2));
  const {
    start = points[0],
    holdFrom = points[points.length - 1],
    end = holdFrom,
    narrowestTop = points[middle] - points[middle - 1],
    topLimit = 0.99 * holdFrom,
  } = curve;
  const x = constant(points.map((point) => Math.min(holdFrom, Math.max(start, point))));
  const apex = read(curve.apex ?? 1);
  const peak = read(curve.peak);
  const earliestFall = add(peak, narrowestTop);
  const fall = add(earliestFall, mul(sub(topLimit, earliestFall), sigmoid(read(curve.topLogit))));

  const [startLogit, endLogit, endLevel] = [curve.startLogit, curve.endLogit, curve.endLevel].map((pin) => {
    const value = pin === undefined ? undefined : read(pin);
    return value === curve.unpinnedAt ? undefined : value;
  });
  const startPin = startLogit === undefined ? undefined : { at: start, value: sigmoid(startLogit) };
  const last = endLogit === undefined ? endLevel : sigmoid(endLogit);
  const endPin = last === undefined ? undefined : { at: end, value: product(last, curve.endScaledByApex ? apex : 1) };
  const rising = side(x, { centre: peak, logWidth: read(curve.logRise), apex }, startPin);
  const falling = side(x, { centre: fall, logWidth: read(curve.logFall), apex }, endPin);

  const past = (point: Operand): Tensor =>
    curve.smooth === false ? whereGreater(x, point, 1, 0) : joiner(sub(x, point));
  const [pastPeak, pastFall] = [past(peak), past(fall)];
  const top = add(mul(apex, complement(pastFall)), mul(falling, pastFall));
  const joined = add(mul(rising, complement(pastPeak)), mul(top, pastPeak));
  return start > points[0] ? mul(joined, constant(points.map((point) => Math.min(1, (point / start) ** 2)))) : joined;
}

/** A normal rise to 1, [year, point]. */
export function halfNormal(curve: CurveOf<'half-normal'>, points: number[], read: Read): Operand {
  const { peak, peakLogit = 0, logRise } = curve;
  const centre = peak === undefined ? mul(points[points.length - 1], sigmoid(read(peakLogit))) : read(peak);
  const x = constant(points);
  return whereGreater(x, centre, 1, side(x, { centre, logWidth: read(logRise), apex: 1 }));
}
