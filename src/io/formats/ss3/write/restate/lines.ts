import { deviationYears } from '../../../../../model/parameters/registry.js';
import { remember } from '../../../../../numerics/lists.js';
import type { Deviations, ModelNumber, NumberDetails, Prior } from '../../../../../spec/number.js';
import type { Parameter, ParameterLine } from '../../parse/parameters.js';
import { difference, quotient, untied } from './arithmetic.js';
import { lastPhase, place, tidy, type Restating } from './restating.js';

/** Turns a parameter into SS3's form of it. It rises or falls throughout. */
export type Transform = (value: number) => number;

const blockForms = { timesExp: 'multiply', plus: 'add', value: 'replace', step: 'step' } as const;
const environmentLinks = {
  log: 'multiply',
  additive: 'add',
  bounded: 'addWithinBounds',
  logistic: 'logistic',
} as const;
const oldLinks = {
  multiply: 'oldMultiply',
  add: 'oldAdd',
  randomWalk: 'oldRandomWalk',
  reverting: 'oldReverting',
  revertingWithinBounds: 'oldRevertingWithinBounds',
} as const;

/** SS3 needs bounds. These stand for none. */
function looseBounds(value: number): { min: number; max: number } {
  const room = Math.ceil(Math.max(10, 2 * Math.abs(value)));
  return { min: Math.floor(value) - room, max: Math.ceil(value) + room };
}

export function fixedLine(value: number): Parameter {
  return { place, ...looseBounds(value), value, priorMean: 0, priorSd: 0, prior: 'none', phase: -1 };
}

export function priorFields(prior?: Prior): Pick<ParameterLine, 'prior' | 'priorMean' | 'priorSd'> {
  if (!prior || prior.distribution === 'uniform') return { prior: 'none', priorMean: 0, priorSd: 0 };
  if (prior.distribution === 'symmetric-beta') return { prior: 'symmetricBeta', priorMean: 0, priorSd: prior.strength };
  if (prior.distribution === 'lognormal')
    return { prior: 'lognormal', priorMean: tidy(Math.log(prior.median)), priorSd: prior.logSd };
  return { prior: prior.distribution, priorMean: prior.mean, priorSd: prior.sd };
}

/** The line of a number. A fixed one may be written many times, and an estimated one once. */
export function lineOf(source: Restating, given: ModelNumber, transform?: Transform): Parameter {
  const number = untied(source, given);
  const turned = (value: number): number => (transform ? tidy(transform(value)) : value);
  if (typeof number === 'number') return fixedLine(turned(number));
  const { registry, parameters } = source.model;
  const isRepeat = source.written.has(number);
  if (isRepeat && [number, number.deviations ?? {}].some((part) => source.isEstimated(part)))
    source.refuse(given, undefined, 'SS3 cannot share a parameter between these two places');
  source.written.add(number);
  const { prior, softBounds, blocks, trend, environment, deviations } = number;
  const own = ['value', 'estimate', 'phase', 'min', 'max', 'scale', 'prior', 'softBounds', 'label'] as const;
  source.only(number, [...own, 'blocks', 'trend', 'environment', 'deviations']);
  if (prior?.distribution === 'lognormal' && prior.shift) source.refuse(prior, 'shift');
  const isChanged = trend || environment || deviations || blocks?.some((block) => block.value === undefined);
  if (transform && (isChanged || priorFields(prior).prior !== 'none'))
    source.refuse(
      number,
      undefined,
      'SS3 has this parameter in another form, to which priors and changes do not carry',
    );

  const estimated = parameters[registry.holdings.get(number)?.offset ?? -1];
  const value = turned(source.valuesOf(number)[0] ?? 0);
  const ends = [estimated?.lower ?? number.min ?? -Infinity, estimated?.upper ?? number.max ?? Infinity].map(turned);
  const [lower, upper] = ends[0] > ends[1] ? ends.reverse() : ends;
  const loose = looseBounds(value);
  const least = prior?.distribution === 'lognormal' ? value / 1e6 : prior?.distribution === 'gamma' ? 0 : -Infinity;
  return {
    place,
    value,
    min: Math.max(Number.isFinite(lower) ? lower : loose.min, lower > 0 ? lower : least),
    max: Number.isFinite(upper) ? upper : loose.max,
    ...priorFields(isRepeat ? undefined : prior),
    phase: estimated ? estimated.phase : softBounds && !isRepeat ? lastPhase + 1 : -1,
    blocks: blocksOf(source, number, transform),
    trend: trendOf(source, number),
    environment: environmentOf(source, number),
    deviations: deviations && remember(source.deviations, deviations, () => deviationsOf(source, deviations)),
  };
}

/** The line of a number that the spec holds times a factor. */
export function lineOver(source: Restating, number: ModelNumber, factor: number): Parameter {
  const own = quotient(source, number, factor);
  return own === undefined ? lineOf(source, number, (value) => value / factor) : lineOf(source, own);
}

/** The line of what is added to `base` to give `number`. */
export function offsetLine(source: Restating, number: ModelNumber, base: ModelNumber, owner: object): Parameter {
  const offset = difference(source, number, base);
  if (offset === undefined) source.refuse(owner, undefined, 'SS3 takes its parameters as offsets from the others');
  return lineOf(source, offset ?? 0);
}

function blocksOf(source: Restating, { blocks = [] }: NumberDetails, transform?: Transform): Parameter['blocks'] {
  const { lastForecastYear, spec, blockDesigns } = source;
  if (blocks.length === 0) return undefined;
  const key = (Object.keys(blockForms) as (keyof typeof blockForms)[]).find((one) => blocks[0][one] !== undefined);
  if (blocks.some((block) => !key || block[key] === undefined))
    source.refuse(
      blocks,
      undefined,
      'all blocks of a parameter must have the same one of value, plus, timesExp and step',
    );
  const within = blocks.filter(({ from }) => from <= lastForecastYear);
  const years = within.map(({ from, to = Infinity }): [number, number] => [
    Math.max(from, spec.years.first - 1),
    Math.min(to, lastForecastYear),
  ]);
  return {
    form: blockForms[key ?? 'value'],
    design: remember(blockDesigns, years.join(), () => blockDesigns.size + 1),
    years,
    lines: within.map((block) => lineOf(source, block[key ?? 'value'] ?? 0, transform)),
  };
}

function trendOf(source: Restating, { trend, blocks, min = 0, max = 1 }: NumberDetails): Parameter['trend'] {
  if (!trend) return undefined;
  if (blocks) source.refuse(trend, undefined, 'a parameter has blocks or a trend, and not both');
  const { final, midpoint, width, bounded } = trend;
  if (!bounded && typeof midpoint === 'object' && midpoint.plus !== undefined) {
    const { first, last } = source.spec.years;
    const fraction = (given: ModelNumber, from: number, to: number) =>
      lineOver(source, difference(source, given, from) ?? given, to - from);
    return {
      form: 'fractions',
      lines: [fraction(final, min, max), fraction(midpoint, first, last), lineOf(source, width)],
    };
  }
  if (!bounded) return { form: 'direct', lines: [final, midpoint, width].map((part) => lineOf(source, part)) };
  const shifted = difference(source, midpoint, Math.LN2);
  const middle =
    shifted === undefined ? lineOf(source, midpoint, (value) => (value - Math.LN2) / 2) : lineOver(source, shifted, 2);
  return { form: 'offsets', lines: [lineOver(source, final, 2), middle, lineOf(source, width)] };
}

function environmentOf(source: Restating, { environment }: NumberDetails): Parameter['environment'] {
  if (!environment) return undefined;
  const { covariate, link, slope, centre = 0 } = environment;
  if (link !== 'logistic' && centre !== 0) source.refuse(environment, 'centre', 'only a logistic link has one');
  const lines = (link === 'logistic' ? [centre, slope] : [slope]).map((number) => lineOf(source, number));
  if (!source.covariates.includes(covariate)) source.covariates.push(covariate);
  return { link: environmentLinks[link], series: source.covariates.indexOf(covariate), lines };
}

function deviationsOf(source: Restating, deviations: Deviations): Parameter['deviations'] {
  const { link = 'log', correlation = 0, innovationCorrelation, standardised, unitVarianceWeight } = deviations;
  const years = deviationYears(source.spec, deviations);
  const memory = untied(source, correlation);
  if (link === 'log' && memory !== 0) source.refuse(deviations, 'correlation', 'only added deviations are correlated');
  const sd = lineOf(source, deviations.sd);
  if (!standardised && (memory !== 0 || sd.phase > 0))
    source.refuse(deviations, 'standardised', 'deviations that are correlated, or whose sd is estimated, must be so');
  const added = memory === 0 ? 'add' : memory === 1 ? 'randomWalk' : 'reverting';
  const plain = link === 'log' ? 'multiply' : link === 'bounded' ? 'revertingWithinBounds' : added;
  const hasLogSd = deviations.logSdTerm || !standardised;
  source.written.add(deviations);
  return {
    link: unitVarianceWeight ? 'revertingUnitVariance' : hasLogSd ? oldLinks[plain] : plain,
    firstYear: years[0],
    lastYear: years.at(-1)!,
    phase: source.isEstimated(deviations) ? (deviations.phase ?? 1) : -1,
    persists: deviations.holdLast ?? false,
    lines: [sd, lineOf(source, innovationCorrelation ?? (memory === 1 ? 0 : memory))],
    values: source.valuesOf(deviations).map((value) => (standardised ? value : value / sd.value)),
  };
}

/** Gives each of some shared numbers one line, and a number from 1 in order of first use. */
export class NumberedLines {
  readonly lines: Parameter[] = [];
  private readonly numbers = new Map<ModelNumber, number>();

  constructor(private readonly source: Restating) {}

  numberOf(number: ModelNumber): number {
    return remember(this.numbers, untied(this.source, number), () => this.lines.push(lineOf(this.source, number)));
  }
}
