import { blend, product, tabulate } from '../../numerics/tensor-algebra.js';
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
import type { Scope } from '../parameters/scope.js';
import type { CurveOf, Read } from './curve-types.js';
import { doubleNormal, halfNormal } from './double-normal.js';
import { cubicSpline, levelSteps, straightLines } from './knots.js';
import { plateauLogistic } from './plateau-logistic.js';

/** Where a curve is evaluated. */
export interface Domain {
  /** Whole ages, or the middles of the length bins. */
  points: number[];
  year: number;
  /** The weight at each length, for curves of weight. */
  weights?: () => Tensor;
}

/** slope · (x − midpoint) */
function logitOf({ midpoint, slope, spread, width95 }: Limb, x: Tensor, read: Read): Tensor {
  const distance = sub(x, read(midpoint));
  if (slope !== undefined) return mul(distance, read(slope));
  return spread !== undefined ? div(distance, read(spread)) : div(mul(distance, Math.log(19)), read(width95 ?? NaN));
}

function heightOf(curve: { asymptote?: ModelNumber; asymptoteLogit?: ModelNumber }, read: Read): Operand {
  return curve.asymptoteLogit === undefined ? read(curve.asymptote ?? 1) : sigmoid(read(curve.asymptoteLogit));
}

function meanWithin(values: Tensor, { from, to }: { from: number; to: number }, { points }: Domain): Tensor {
  const inRange = tabulate([points.length], (place) => points[place] >= from && points[place] <= to);
  return div(sum(mul(values, inRange)), sum(inRange));
}

/** A curve from its logarithm at each point, with a peak of 1 or a geometric mean of 1 over a range. */
function fromLogs(logs: Tensor, { meanOver }: Pick<CurveOf<'spline'>, 'meanOver'>, domain: Domain): Tensor {
  return exp(sub(logs, meanOver ? meanWithin(logs, meanOver, domain) : max(logs)));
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
    case 'half-normal':
      return halfNormal(curve, domain.points, read);
    case 'plateau-logistic':
      return plateauLogistic(curve, domain.points, read);
    case 'segments':
      return maximum(0, straightLines(curve.values, domain.points, read));
    case 'random-walk': {
      const changes = domain.points.map((point) => curve.steps[String(point)] ?? 0);
      return fromLogs(cumsum(numbersAt(scope, changes, domain.year), 0), curve, domain);
    }
    case 'log-linear':
      return fromLogs(straightLines(curve.logValues, domain.points, read), curve, domain);
    case 'spline':
      return fromLogs(cubicSpline(curve, domain.points, read), curve, domain);
    case 'logits': {
      const logits = levelSteps(curve.logits, domain.points, read);
      if (curve.mean) return sigmoid(add(logits, sub(curve.mean.logit, meanWithin(logits, curve.mean, domain))));
      return sigmoid(curve.highest === undefined ? logits : add(logits, sub(curve.highest, max(logits))));
    }
    case 'exponential-logistic': {
      const dome = read(curve.dome);
      const rise = mul(read(curve.slope), sub(read(curve.peak), x));
      return div(exp(mul(dome, rise)), add(sub(1, dome), mul(dome, exp(rise))));
    }
    case 'cumulative-normal': {
      const share = (at: Operand): Tensor => normalCdf(div(sub(at, read(curve.mean)), read(curve.sd)));
      const [first, last] = [share(domain.points[0]), share(domain.points[domain.points.length - 1])];
      return product(
        div(sub(share(maximum(domain.points[0], sub(x, curve.lag ?? 0))), first), sub(last, first)),
        heightOf(curve, read),
      );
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
  if (added) values = add(blend(inside, values, outside), added);
  if (isNormalised(curve)) values = div(values, max(blend(inside, values, 0)));
  if (curve.multiplier !== undefined) values = mul(values, numberAt(scope, curve.multiplier, domain.year));
  const whole = broadcastTo(added ? values : blend(inside, values, outside), [domain.points.length]);
  if (!curve.contrast) return whole;
  const logRatios = straightLines(curve.contrast.logRatios, domain.points, (number) =>
    numberAt(scope, number, domain.year),
  );
  const other = mul(whole, exp(logRatios));
  return div(curve.contrast.applies ? other : whole, maximum(max(whole), max(other)));
}
