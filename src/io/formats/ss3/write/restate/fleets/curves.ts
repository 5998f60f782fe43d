import { range } from '../../../../../../numerics/lists.js';
import type { ModelNumber } from '../../../../../../spec/number.js';
import type { Curve } from '../../../../../../spec/schedule.js';
import { difference, logRatio, untied } from '../arithmetic.js';
import { fixedLine, lineOf, lineOver } from '../lines.js';
import { Restating } from '../restating.js';
import { binOf, markers, rangeLines, steepnessLine, type Axis, type CurveSetup, type Kind } from './curve-lines.js';
import { logLinear, randomWalk, segments, spline } from './knotted-curves.js';

function doubleNormal(source: Restating, curve: Kind<'double-normal'>, axis: Axis): CurveSetup {
  const { peak, topLogit, logRise, logFall, startLogit, endLogit, endLevel, holdFrom, from, outside } = curve;
  for (const key of ['apex', 'to', 'added', 'normalise', 'multiplier'] as const)
    if (curve[key]) source.refuse(curve, key);
  const lines = (...ends: ModelNumber[]) =>
    [peak, topLogit, logRise, logFall, ...ends].map((number) => lineOf(source, number));
  if (curve.smooth === false && axis === 'length') return { pattern: 'plateauNormal', curve: lines() };
  const marker = (at?: number) => (at === undefined ? markers.free : markers.leftOut - binOf(source, axis, at));
  return {
    pattern: endLevel === undefined ? 'doubleNormal' : 'freeEndDoubleNormal',
    firstAge: outside === undefined ? from : undefined,
    curve: lines(
      startLogit ?? marker(outside === undefined ? undefined : from),
      endLogit ?? endLevel ?? marker(holdFrom),
    ),
  };
}

function doubleLogistic(source: Restating, curve: Kind<'double-logistic'>, axis: Axis): CurveSetup {
  const { rising, falling, from = 0 } = curve;
  source.only(curve, ['curve', 'rising', 'falling', 'from', 'outside', 'added', 'contrast']);
  const distance =
    typeof untied(source, rising.midpoint) === 'object'
      ? difference(source, falling.midpoint, rising.midpoint)
      : undefined;
  return {
    pattern: 'doubleLogistic',
    curve: [
      ...[lineOf(source, rising.midpoint), steepnessLine(source, rising, 'slope')],
      ...[lineOf(source, distance ?? falling.midpoint), steepnessLine(source, falling, 'slope')],
      ...[binOf(source, axis, from), Number(distance !== undefined)].map(fixedLine),
    ],
  };
}

function plateauLogistic(source: Restating, curve: Kind<'plateau-logistic'>, axis: Axis): CurveSetup {
  const { peak, startLevel, rising, endLogit, falling, topWidth } = curve;
  const slopeLine = (slope: ModelNumber) => {
    const own = axis === 'age' ? slope : logRatio(source, slope, 1);
    return own === undefined ? lineOf(source, slope, Math.log) : lineOf(source, own);
  };
  const lines = (...numbers: ModelNumber[]) => numbers.map((number) => lineOf(source, number));
  return {
    pattern: curve.joins === 'whole-age' ? 'steppedDoubleLogistic' : 'peakedDoubleLogistic',
    firstAge: curve.from,
    curve: [
      ...[...lines(peak, startLevel, rising.midpointLogit), slopeLine(rising.slope)],
      ...[...lines(endLogit, falling.midpointLogit), slopeLine(falling.slope), ...lines(topWidth)],
    ],
  };
}

/** SS3's pattern for a selectivity curve, and its lines. */
export function curveSetup(source: Restating, curve: Curve, axis: Axis): CurveSetup {
  const lines = (...numbers: ModelNumber[]) => numbers.map((number) => lineOf(source, number));
  const { from: firstAge } = curve;
  const atAge = axis === 'age';
  if (curve.curve === 'constant') {
    source.only(curve, ['curve', 'from', 'to', 'contrast']);
    if (curve.to === undefined && (!firstAge || (atAge && firstAge === 1)))
      return { pattern: firstAge ? 'allButZero' : 'all', curve: [] };
    return { pattern: 'range', curve: rangeLines(source, axis, curve) };
  }
  if (curve.curve === 'logistic') {
    source.only(curve, ['curve', 'midpoint', 'slope', 'spread', 'width95', 'from', 'contrast']);
    return {
      pattern: 'logistic',
      firstAge,
      curve: [lineOf(source, curve.midpoint), steepnessLine(source, curve, 'width95')],
    };
  }
  if (curve.curve === 'double-normal') return doubleNormal(source, curve, axis);
  if (curve.curve === 'double-logistic') return doubleLogistic(source, curve, axis);
  if (curve.curve === 'spline') return spline(source, curve, axis);
  if (curve.curve === 'random-walk' && atAge) return randomWalk(source, curve);
  if (curve.curve === 'log-linear' && !atAge) return logLinear(source, curve);
  if (curve.curve === 'segments' && !atAge && curve.atLowerEdges) return segments(source, curve);
  if (curve.curve === 'plateau-logistic') return plateauLogistic(source, curve, axis);
  if (curve.curve === 'half-normal' && atAge && curve.peakLogit !== undefined)
    return { pattern: 'gaussian', firstAge, curve: lines(curve.peakLogit, curve.logRise) };
  if (curve.curve === 'logits' && atAge && curve.highest === 9)
    return {
      pattern: 'eachAge',
      firstAge,
      curve: lines(...range(0, source.spec.ages.last).map((age) => curve.logits[age] ?? markers.repeated)),
    };
  if (curve.curve === 'exponential-logistic') {
    const points = atAge ? [0, source.spec.ages.last] : source.model.layout.lengthMiddles;
    const [first, width] = [points[0], points.at(-1)! - points[0]];
    const beyond = difference(source, curve.peak, first);
    const peak =
      beyond === undefined ? lineOf(source, curve.peak, (at) => (at - first) / width) : lineOver(source, beyond, width);
    return {
      pattern: 'exponentialLogistic',
      firstAge,
      curve: [lineOf(source, curve.slope), peak, lineOf(source, curve.dome)],
    };
  }
  source.refuse(curve, 'curve', `no pattern is written for this form of \`${curve.curve}\` at ${axis}`);
  return { pattern: 'all', curve: [] };
}
