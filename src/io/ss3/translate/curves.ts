import type { ModelNumber } from '../../../spec/number.js';
import type { Curve, Mirror } from '../../../spec/schedule.js';
import { options } from '../options/index.js';
import type { Parameter } from '../parse/parameters.js';
import type { AgePattern, LengthPattern, Selectivity } from '../parse/selectivity.js';
import { scaled, sum } from './arithmetic.js';
import { range, unless, type Context } from './context.js';

const { control: table } = options;

/** What one curve is made from. */
export interface CurveSource {
  context: Context;
  setup: Selectivity<AgePattern | LengthPattern>;
  axis: 'age' | 'length';
  /** Whether this is the sex whose parameters are offset. */
  offset: boolean;
}

/** What SS3 gives the ages and lengths that some of its curves leave out. */
const trace = 1e-6;

/** The middle of each population length bin. */
function midLengths({ model }: Context): number[] {
  const edges = model.data.lengths.populationBins;
  return edges.map((edge, bin) => edge + (bin + 1 < edges.length ? edges[bin + 1] - edge : edge - edges[bin - 1]) / 2);
}

/** The age, or the middle of the length bin, that SS3 numbers so. */
function position({ context, axis }: CurveSource, number: number): number {
  if (axis === 'age') return Math.trunc(number);
  const lengths = midLengths(context);
  return lengths[Math.min(lengths.length, Math.max(1, Math.trunc(number))) - 1];
}

function logistic({ context, setup, offset }: CurveSource): Curve {
  const [midpoint, width95] = setup.curve.map(context.numbers.of);
  if (!offset) return { curve: 'logistic', midpoint, width95, from: unless(setup.firstAge, 0) };
  const [shift, widening, asymptote] = setup.offsets.map(context.numbers.of);
  return { curve: 'logistic', midpoint: sum(midpoint, shift), width95: sum(width95, widening), asymptote };
}

function doubleLogistic(source: CurveSource): Curve {
  const { numbers } = source.context;
  const [midpoint, slope, distance, fall] = source.setup.curve.slice(0, 4).map(numbers.of);
  const [first, relative] = source.setup.curve.slice(4).map((parameter) => numbers.setting(parameter));
  return {
    curve: 'double-logistic',
    rising: { midpoint, slope },
    falling: { midpoint: sum(distance, scaled(relative, midpoint)), slope: fall },
    from: unless(position(source, first), 0),
    ...(source.axis === 'length' ? { added: trace } : first >= 1 ? { outside: trace } : {}),
  };
}

/** An end of the double normal: a logit, or from -999 down a marker, below -1000 with the number of a bin. */
function curveEnd({ numbers, findings }: Context, parameter: Parameter): { logit?: ModelNumber; bin?: number } {
  const isMarker = ({ value }: { value: number }) => value <= -999;
  const replaced = parameter.blocks?.form === 'replace' ? parameter.blocks.lines : [];
  if (replaced.some((line) => (isMarker(parameter) ? line.value !== parameter.value : isMarker(line)))) {
    findings.use(table.varyingSwitch, parameter.place);
  }
  if (!isMarker(parameter)) return { logit: numbers.of(parameter) };
  return { bin: parameter.value < -1000 ? -1000 - Math.trunc(parameter.value) : undefined };
}

function doubleNormal(source: CurveSource): Curve {
  const { context, setup, axis, offset } = source;
  const { lengths, maxAge } = context.model.data;
  const [peak, topLogit, logRise, logFall] = setup.curve.slice(0, 4).map(context.numbers.of);
  const [start, end] = setup.curve.slice(4).map((parameter) => curveEnd(context, parameter));
  const shift = (base: ModelNumber, index: number) =>
    offset ? sum(base, context.numbers.of(setup.offsets[index])) : base;
  const firstSampled =
    1 +
    Math.max(
      0,
      lengths.populationBins.findIndex((edge) => edge >= (lengths.bins[0] ?? 0)),
    );
  return {
    ...{
      curve: 'double-normal',
      peak: shift(peak, 0),
      topLogit,
      logRise: shift(logRise, 1),
      logFall: shift(logFall, 2),
    },
    startLogit: start.logit,
    endLogit: end.logit === undefined ? undefined : shift(end.logit, 3),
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

/** A step of -999 repeats the one before, and steps of -1000 at the start leave those ages out. */
function randomWalk({ context, setup }: CurveSource): Curve {
  const { numbers, model } = context;
  const scaling =
    setup.pattern === 'scaledRandomWalk'
      ? setup.curve.slice(0, 2).map((line) => Math.trunc(numbers.setting(line)))
      : [];
  const parameters = setup.curve.slice(scaling.length, scaling.length + model.data.maxAge + 1);
  const steps: Record<string, ModelNumber> = {};
  let step: ModelNumber = 0;
  for (const age of range(1, parameters.length - 1)) {
    if (parameters[age].value > -999) step = numbers.of(parameters[age]);
    if (step !== 0) steps[age] = step;
  }
  const from = parameters.findIndex(({ value }) => value !== -1000);
  const low = Math.max(0, scaling[0]);
  return {
    ...{ curve: 'random-walk', steps, from: from > 0 ? from : undefined },
    to: setup.special < 0 ? -setup.special : undefined,
    meanOver:
      scaling.length > 0 ? { from: low, to: Math.max(low, Math.min(model.data.maxAge, scaling[1])) } : undefined,
  } as Curve;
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
      return doubleNormal(source);
    case 'randomWalk':
    case 'scaledRandomWalk':
      return randomWalk(source);
    case 'mirror':
    case 'mirrorRange': {
      const limits = setup.pattern === 'mirrorRange' ? bounds(source) : undefined;
      if (context.model.control.selectivity[axis][setup.special - 1].pattern === 'all')
        return limits && { curve: 'constant', ...limits };
      return { mirror: context.fleetName(setup.special - 1), ...limits };
    }
    default:
      return undefined;
  }
}
