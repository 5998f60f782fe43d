import { groupBy } from '../../numerics/lists.js';
import { blend, product, tabulate } from '../../numerics/tensor-algebra.js';
import type { ModelNumber } from '../../spec/number.js';
import type { Curve, Limb } from '../../spec/schedule.js';
import {
  add,
  broadcastTo,
  concat,
  constant,
  cumsum,
  div,
  exp,
  gather,
  max,
  maximum,
  mul,
  neg,
  normalCdf,
  pow,
  reshape,
  sigmoid,
  square,
  sub,
  sum,
  whereGreater,
  zeros,
  type Operand,
  type Tensor,
} from '../../tensor/index.js';
import { numberColumn, sideBySide } from '../parameters/numbers.js';
import type { Scope } from '../parameters/scope.js';
import type { CurveOf, Read } from './curve-types.js';
import { doubleNormal, halfNormal, liftablePins } from './double-normal.js';
import { cubicSpline, levelSteps, straightLines } from './knots.js';
import { plateauLogistic } from './plateau-logistic.js';

/** Where a curve is evaluated. */
export interface Domain {
  /** Whole ages, or the middles of the length bins. */
  points: number[];
  years: readonly number[];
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

/** The greatest value of each year, [year, 1]. */
function peakOf(values: Operand): Tensor {
  return max(add(values, zeros([1, 1])), 1, true);
}

function meanWithin(values: Tensor, { from, to }: { from: number; to: number }, { points }: Domain): Tensor {
  const inRange = tabulate([points.length], (place) => points[place] >= from && points[place] <= to);
  return div(sum(mul(values, inRange), 1, true), sum(inRange));
}

/** A curve from its logarithm at each point, with a peak of 1 or a geometric mean of 1 over a range. */
function fromLogs(logs: Tensor, { meanOver }: Pick<CurveOf<'spline'>, 'meanOver'>, domain: Domain): Tensor {
  return exp(sub(logs, meanOver ? meanWithin(logs, meanOver, domain) : peakOf(logs)));
}

function shapeOf(curve: Curve, domain: Domain, read: Read): Operand {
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
    case 'gaussian-tail': {
      const { rising, level, levelLogit = NaN } = curve;
      const logit = (): Operand => (rising ? logitOf(rising, x, read) : read(levelLogit));
      const beyond = sub(x, read(curve.peak));
      const tail = exp(neg(square(div(beyond, read(curve.width)))));
      return whereGreater(0, beyond, level === undefined ? sigmoid(logit()) : read(level), tail);
    }
    case 'undersized':
      return normalCdf(div(sub(div(read(curve.limit), sideBySide(curve.meanLength.map(read))), 1), read(curve.cv)));
    case 'plateau-logistic':
      return plateauLogistic(curve, domain.points, read);
    case 'segments':
      return maximum(0, straightLines(curve.values, domain.points, read));
    case 'random-walk': {
      const changes = domain.points.map((point) => curve.steps[String(point)] ?? 0);
      return fromLogs(cumsum(sideBySide(changes.map(read)), 1), curve, domain);
    }
    case 'log-linear':
      return fromLogs(straightLines(curve.logValues, domain.points, read), curve, domain);
    case 'spline':
      return fromLogs(cubicSpline(curve, domain.points, read), curve, domain);
    case 'logits': {
      const logits = levelSteps(curve.logits, domain.points, read);
      if (curve.mean) return sigmoid(add(logits, sub(curve.mean.logit, meanWithin(logits, curve.mean, domain))));
      return sigmoid(curve.highest === undefined ? logits : add(logits, sub(curve.highest, peakOf(logits))));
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

/** The values with their tail held level. */
function levelled(values: Operand, from: number | 'peak', { points }: Domain): Tensor {
  const whole = add(values, zeros([1, points.length]));
  if (from === 'peak') {
    const isReached = tabulate([points.length, points.length], (point, other) => other <= point);
    return max(mul(reshape(whole, [-1, 1, points.length]), isReached), 2);
  }
  const last = points.findLastIndex((point) => point <= from);
  return gather(
    whole,
    points.map((_, place) => Math.min(place, last)),
    1,
  );
}

function isNormalised(curve: Curve): boolean {
  if (curve.curve === 'gaussian-tail') return curve.normalise ?? true;
  return (
    curve.normalise ?? (curve.curve === 'double-logistic' && (curve.asymptote ?? curve.asymptoteLogit) === undefined)
  );
}

/** `curveOver` in years that give the curve one form. */
function curveOfOneForm(scope: Scope, curve: Curve, domain: Domain): Tensor {
  const { from = -Infinity, to = Infinity, outside = 0, added } = curve;
  const inside = domain.points.map((point) => point >= from && point <= to);
  const read: Read = (number) => numberColumn(scope, number, domain.years);
  let values = shapeOf(curve, domain, read);
  if (added) values = add(blend(inside, values, outside), added);
  if (isNormalised(curve)) values = div(values, peakOf(blend(inside, values, 0)));
  if (curve.levelFrom !== undefined) values = levelled(values, curve.levelFrom, domain);
  if (curve.multiplier !== undefined) values = mul(values, read(curve.multiplier));
  const whole = add(added ? values : blend(inside, values, outside), zeros([1, domain.points.length]));
  if (!curve.contrast) return whole;
  const logRatios = straightLines(curve.contrast.logRatios, domain.points, read);
  const other = mul(whole, exp(logRatios));
  return div(curve.contrast.applies ? other : whole, maximum(peakOf(whole), peakOf(other)));
}

/** A curve at each point of its domain, [year, point]. */
export function curveOver(scope: Scope, curve: Curve, domain: Domain): Tensor {
  const forms = [...groupBy(domain.years, (year) => scope.variation(liftablePins(curve), year)).values()];
  if (forms.length === 1) return curveOfOneForm(scope, curve, domain);
  const parts = forms.map((years) =>
    broadcastTo(curveOfOneForm(scope, curve, { ...domain, years }), [years.length, domain.points.length]),
  );
  const order = forms.flat();
  return gather(
    concat(parts, 0),
    domain.years.map((year) => order.indexOf(year)),
  );
}
