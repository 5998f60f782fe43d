import type { ModelNumber } from '../../../../../spec/number.js';
import type { Curve, Limb, Mirror } from '../../../../../spec/schedule.js';
import { options } from '../../options/index.js';
import type { Parameter } from '../../parse/parameters.js';
import { scaled, sum, timesExp, unless } from '../arithmetic.js';
import { placeOf, pointsOf, position, type CurveSource } from './curve-source.js';
import { byAgeAndSex, logitsByAge, logLinear, randomWalk, segments, spline } from './free-curves.js';

const { control: table } = options;

/** What SS3 gives the ages and lengths that some of its curves leave out. */
const trace = 1e-6;
/** Leaves an end of the double normal free. */
const unpinned = -999;

/** A width may not be negative, so a curve that falls has a spread instead. */
function widthOf(width95: ModelNumber, { value, blocks }: Parameter, widening = 0): Pick<Limb, 'width95' | 'spread'> {
  const values = [value, ...(blocks?.form === 'replace' ? blocks.lines.map((line) => line.value) : [])];
  return values.some((one) => one + widening < 0) ? { spread: scaled(1 / Math.log(19), width95) } : { width95 };
}

function logistic({ context, setup, offset }: CurveSource): Curve {
  const [midpoint, width95] = setup.curve.map(context.numbers.of);
  if (!offset)
    return { curve: 'logistic', midpoint, ...widthOf(width95, setup.curve[1]), from: unless(setup.firstAge, 0) };
  const [shift, widening, asymptote] = setup.offsets.map(context.numbers.of);
  const width = widthOf(sum(width95, widening), setup.curve[1], setup.offsets[1].value);
  return { curve: 'logistic', midpoint: sum(midpoint, shift), ...width, asymptote };
}

function doubleLogistic(source: CurveSource): Curve {
  const { numbers } = source.context;
  const [midpoint, slope, distance, fall] = source.setup.curve.slice(0, 4).map(numbers.of);
  const [first, relative] = [placeOf(source, source.setup.curve[4]), numbers.setting(source.setup.curve[5])];
  return {
    curve: 'double-logistic',
    rising: { midpoint, slope },
    falling: { midpoint: sum(distance, scaled(relative, midpoint)), slope: fall },
    from: unless(position(source, first), 0),
    ...(source.axis === 'length' ? { added: trace } : first >= 1 ? { outside: trace } : {}),
  };
}

/** An end of the double normal: a logit, or from -999 down a marker, below -1000 with the number of a bin. */
function curveEnd(source: CurveSource, parameter: Parameter): { logit?: ModelNumber; bin?: number; lifts?: boolean } {
  const { numbers, findings } = source.context;
  const lines = [parameter, ...(parameter.blocks?.form === 'replace' ? parameter.blocks.lines : [])];
  const markers = lines.filter(({ value }) => value <= unpinned);
  if (markers.length === 0) return { logit: numbers.of(parameter) };
  if (lines.every(({ value }) => value === parameter.value))
    return { bin: parameter.value < -1000 ? -1000 - Math.trunc(parameter.value) : undefined };
  const isPlain = !source.offset && !parameter.environment && !parameter.deviations;
  if (!isPlain || markers.some((line) => line.value !== unpinned || numbers.isEstimated(line)))
    findings.use(table.varyingSwitch, parameter.place);
  return { logit: numbers.of(parameter), lifts: true };
}

function doubleNormal(source: CurveSource): Curve {
  const { context, setup, axis, offset } = source;
  const { lengths, maxAge } = context.model.data;
  const [peak, topLogit, logRise, logFall] = setup.curve.slice(0, 4).map(context.numbers.of);
  const [start, end] = setup.curve.slice(4).map((parameter) => curveEnd(source, parameter));
  const shift = (base: ModelNumber, index: number) =>
    offset ? sum(base, context.numbers.of(setup.offsets[index])) : base;
  const firstSampled =
    1 +
    Math.max(
      0,
      lengths.populationBins.findIndex((edge) => edge >= (lengths.bins[0] ?? 0)),
    );
  return {
    curve: 'double-normal',
    peak: shift(peak, 0),
    topLogit,
    logRise: shift(logRise, 1),
    logFall: shift(logFall, 2),
    startLogit: start.logit,
    [setup.pattern === 'freeEndDoubleNormal' ? 'endLevel' : 'endLogit']:
      end.logit === undefined ? undefined : shift(end.logit, 3),
    unpinnedAt: start.lifts || end.lifts ? unpinned : undefined,
    apex: offset ? context.numbers.of(setup.offsets[4]) : undefined,
    endScaledByApex: (offset && axis === 'length' && setup.pattern === 'doubleNormal') || undefined,
    start:
      axis === 'length' && start.bin === undefined && firstSampled > 1 ? position(source, firstSampled) : undefined,
    end: axis === 'age' && end.bin !== undefined ? maxAge : undefined,
    holdFrom: end.bin === undefined ? undefined : position(source, end.bin),
    narrowestTop: axis === 'length' ? lengths.binWidth : undefined,
    ...(start.bin === undefined
      ? { from: unless(setup.firstAge, 0) }
      : { from: position(source, start.bin), outside: trace }),
  } as Curve;
}

function plateauNormal({ context, setup }: CurveSource): Curve {
  const [peak, topLogit, logRise, logFall] = setup.curve.map(context.numbers.of);
  const topLimit = 0.99 * context.model.data.lengths.populationBins.at(-1)!;
  return { curve: 'double-normal', peak, topLogit, logRise, logFall, smooth: false, narrowestTop: 0, topLimit };
}

function plateauLogistic({ context, setup, axis }: CurveSource): Curve {
  const [peak, startLevel, riseLogit, rise, endLogit, fallLogit, fall, topWidth] = setup.curve.map(context.numbers.of);
  const atLength = axis === 'length';
  if (atLength && setup.special !== 0) context.findings.use(table.endAtOldestLength, setup.place);
  const slopeOf = (number: ModelNumber) => (atLength ? timesExp(1, number) : number);
  return {
    curve: 'plateau-logistic',
    ...{ peak, topWidth, startLevel, endLogit },
    start: atLength ? context.model.data.lengths.populationBins[0] : undefined,
    rising: { midpointLogit: riseLogit, slope: slopeOf(rise) },
    falling: { midpointLogit: fallLogit, slope: slopeOf(fall) },
    joins: atLength ? 'soft' : setup.pattern === 'steppedDoubleLogistic' ? 'whole-age' : 'sharp',
    from: unless(setup.firstAge, 0),
  };
}

/** SS3 gives the peak as a fraction of the range of ages or lengths. */
function exponentialLogistic(source: CurveSource): Curve {
  const [slope, fraction, dome] = source.setup.curve.map(source.context.numbers.of);
  const points = pointsOf(source);
  const peak = sum(points[0], scaled(points.at(-1)! - points[0], fraction));
  return { curve: 'exponential-logistic', peak, slope, dome, from: unless(source.setup.firstAge, 0) };
}

/** The first and last bins of a range, in which 0 or less stands for the ends of the lengths. */
function bounds(source: CurveSource): { from: number; to: number } {
  const [first, last] = source.setup.curve.map((line) => source.context.numbers.ignore(line));
  return {
    from: position(source, first),
    to: position(source, source.axis === 'length' && last <= 0 ? Infinity : last),
  };
}

/** A fleet's selectivity at age or at length. Undefined selects all. */
export function selectivityCurve(source: CurveSource): Curve | Mirror | undefined {
  const { context, setup, axis } = source;
  switch (setup.pattern) {
    case 'allButZero':
      return { curve: 'constant', from: 1 };
    case 'range':
      return { curve: 'constant', ...bounds(source) };
    case 'logistic':
      return logistic(source);
    case 'doubleLogistic':
      return doubleLogistic(source);
    case 'doubleNormal':
    case 'oldDoubleNormal':
    case 'freeEndDoubleNormal':
      return doubleNormal(source);
    case 'plateauNormal':
      return plateauNormal(source);
    case 'gaussian': {
      const [peakLogit, logRise] = setup.curve.map(context.numbers.of);
      return { curve: 'half-normal', peakLogit, logRise, from: unless(setup.firstAge, 0) };
    }
    case 'peakedDoubleLogistic':
    case 'steppedDoubleLogistic':
      return plateauLogistic(source);
    case 'linear':
      return segments(source);
    case 'randomWalkBySex':
    case 'eachAgeBySex':
      return byAgeAndSex(source);
    case 'randomWalk':
    case 'scaledRandomWalk':
      return randomWalk(source);
    case 'exponentialLogistic':
      return exponentialLogistic(source);
    case 'eachAge':
      return logitsByAge(source);
    case 'logLinear':
    case 'scaledLogLinear':
      return logLinear(source);
    case 'spline':
    case 'scaledSpline':
      return spline(source);
    case 'mirror':
    case 'mirrorRange': {
      const limits = setup.pattern === 'mirrorRange' ? bounds(source) : undefined;
      const { [axis]: fleets, grids } = context.model.control.selectivity;
      const deviates = grids.some((grid) => grid.axis === axis && grid.fleet === setup.special - 1);
      if (fleets[setup.special - 1].pattern === 'all' && !deviates) return limits && { curve: 'constant', ...limits };
      return { mirror: context.fleetName(setup.special - 1), ...limits };
    }
    default:
      return undefined;
  }
}
