import { blend, pick, product, tabulate } from '../../numerics/tensor-algebra.js';
import type { ModelNumber } from '../../spec/number.js';
import type { Curve, Limb } from '../../spec/schedule.js';
import {
  add,
  broadcastTo,
  constant,
  cumsum,
  div,
  exp,
  max,
  maximum,
  mul,
  neg,
  normalCdf,
  pow,
  sigmoid,
  sub,
  sum,
  type Operand,
  type Tensor,
} from '../../tensor/index.js';
import { numberAt, numbersAt } from '../parameters/numbers.js';
import type { Scope } from '../scope.js';
import { doubleNormal } from './double-normal.js';

/** Where a curve is evaluated. */
export interface Domain {
  /** Whole ages, or the middles of the length bins. */
  points: number[];
  year: number;
  /** The weight at each length, for curves of weight. */
  weights?: () => Tensor;
}

export type CurveOf<Kind extends Curve['curve']> = Extract<Curve, { curve: Kind }>;

/** Reads a number in the curve's year. */
export type Read = (number: ModelNumber) => Operand;

/** slope · (x − midpoint) */
function logitOf({ midpoint, slope, spread, width95 }: Limb, x: Tensor, read: Read): Tensor {
  const distance = sub(x, read(midpoint));
  if (slope !== undefined) return mul(distance, read(slope));
  return spread !== undefined ? div(distance, read(spread)) : div(mul(distance, Math.log(19)), read(width95 ?? NaN));
}

function heightOf(curve: { asymptote?: ModelNumber; asymptoteLogit?: ModelNumber }, read: Read): Operand {
  return curve.asymptoteLogit === undefined ? read(curve.asymptote ?? 1) : sigmoid(read(curve.asymptoteLogit));
}

function randomWalk(scope: Scope, { steps, meanOver }: CurveOf<'random-walk'>, { points, year }: Domain): Tensor {
  const changes = points.map((point) => steps[String(point)] ?? 0);
  const logs = cumsum(numbersAt(scope, changes, year), 0);
  if (!meanOver) return exp(sub(logs, max(logs)));
  const inRange = tabulate([points.length], (place) => points[place] >= meanOver.from && points[place] <= meanOver.to);
  return exp(sub(logs, div(sum(mul(logs, inRange)), sum(inRange))));
}

function shapeOf(scope: Scope, curve: Curve, domain: Domain): Operand {
  const read: Read = (number) => numberAt(scope, number, domain.year);
  const x = 'of' in curve && curve.of === 'weight' && domain.weights ? domain.weights() : constant(domain.points);
  switch (curve.curve) {
    case 'constant':
      return read(curve.level ?? 1);
    case 'logistic': {
      const logit = logitOf(curve, x, read);
      const rising = product(sigmoid(logit), heightOf(curve, read));
      return curve.left === undefined ? rising : add(rising, mul(read(curve.left), sigmoid(neg(logit))));
    }
    case 'double-logistic':
      return product(
        sigmoid(logitOf(curve.rising, x, read)),
        sigmoid(neg(logitOf(curve.falling, x, read))),
        heightOf(curve, read),
      );
    case 'double-normal':
      return doubleNormal(curve, domain.points, read);
    case 'random-walk':
      return randomWalk(scope, curve, domain);
    case 'cumulative-normal': {
      const share = normalCdf(div(sub(x, read(curve.mean)), read(curve.sd)));
      const [first, last] = [pick(share, 0), pick(share, domain.points.length - 1)];
      return product(div(sub(share, first), sub(last, first)), heightOf(curve, read));
    }
    case 'power':
      return mul(read(curve.coefficient), pow(x, read(curve.exponent)));
    case 'linear':
      return maximum(0, add(read(curve.intercept), mul(read(curve.slope), x)));
  }
}

function isNormalised(curve: Curve): boolean {
  return (
    curve.normalise ?? (curve.curve === 'double-logistic' && (curve.asymptote ?? curve.asymptoteLogit) === undefined)
  );
}

/** A curve at each point of its domain, [point]. */
export function curveOver(scope: Scope, curve: Curve, domain: Domain): Tensor {
  const { from = -Infinity, to = Infinity, outside = 0, added } = curve;
  const inside = domain.points.map((point) => point >= from && point <= to);
  let values = shapeOf(scope, curve, domain);
  if (added) values = add(values, added);
  if (isNormalised(curve)) values = div(values, max(blend(inside, values, 0)));
  return broadcastTo(blend(inside, values, outside), [domain.points.length]);
}
