import type { Block, Deviations, ModelNumber, NumberDetails, Prior } from '../../../../spec/number.js';
import { deviationLabel, labelsOf } from '../labels.js';
import { options, type NameOf } from '../options/index.js';
import { varies, varyingLines, type Parameter, type ParameterLine } from '../parse/parameters.js';
import { scaled, sum, unless } from './arithmetic.js';
import { environmentSeries } from './environment.js';
import { allLines } from './phases.js';
import { SpecUnderWay } from './spec-under-way.js';

const { control: table } = options;

type DeviationLink = NameOf<typeof table.deviationLink>;

const blockKeys = { multiply: 'timesExp', add: 'plus', replace: 'value', step: 'step' } as const;
const environmentLinks = {
  multiply: 'log',
  add: 'additive',
  addWithinBounds: 'bounded',
  logistic: 'logistic',
} as const;

/** The links that move a parameter as another does, and differ from it in their penalty. */
const plainLinks: Partial<Record<DeviationLink, DeviationLink>> = {
  revertingUnitVariance: 'reverting',
  oldMultiply: 'multiply',
  oldAdd: 'add',
  oldRandomWalk: 'randomWalk',
  oldReverting: 'reverting',
  oldRevertingWithinBounds: 'revertingWithinBounds',
};

/** SS3's bounds on standardised deviations. */
export const deviationBound = 10;

function priorOf({ prior, priorMean: mean, priorSd: sd, min }: ParameterLine): Prior | undefined {
  switch (prior) {
    case 'none':
      return undefined;
    case 'symmetricBeta':
      return sd === 0 ? undefined : { distribution: 'symmetric-beta', strength: sd };
    case 'beta':
    case 'normal':
      return { distribution: prior, mean, sd };
    // SS3 leaves out the next three where the lower bound allows values that they cannot take.
    case 'gamma':
      return min >= 0 ? { distribution: 'gamma', mean, sd } : undefined;
    case 'lognormal':
    case 'meanLognormal': {
      const median = Math.exp(prior === 'lognormal' ? mean : mean - sd ** 2 / 2);
      return min > 0 ? { distribution: 'lognormal', median, logSd: sd, densityOf: 'log' } : undefined;
    }
  }
}

/** Turns parameter lines into the numbers of a spec. Each line gives one object, however often it is asked for. */
export class Numbers {
  private readonly translated = new Map<ParameterLine, ModelNumber>();
  private readonly softlyBounded: Set<ParameterLine>;
  private readonly covariates = new Map<number, string>();
  /** Parameters for which only a value was wanted. */
  private readonly ignored = new Set<ParameterLine>();
  private readonly labels: Map<ParameterLine, string>;

  constructor(private readonly context: SpecUnderWay) {
    this.labels = labelsOf(context.model);
    const { starter, control } = context.model;
    const { parameters, smoothing } = control.selectivity;
    const lines = starter.softBounds ? [...parameters, ...parameters.flatMap(varyingLines), ...smoothing] : [];
    this.softlyBounded = new Set(lines.filter(({ phase }) => phase > 0));
  }

  readonly of = (parameter: Parameter): ModelNumber => {
    if (!this.translated.has(parameter)) this.translated.set(parameter, this.translate(parameter));
    return this.translated.get(parameter)!;
  };

  isEstimated(line: ParameterLine): boolean {
    return this.context.phases.estimates(line.phase) && line.min < line.max;
  }

  isConstant(parameter: Parameter): boolean {
    return !this.isEstimated(parameter) && !varies(parameter);
  }

  /** The value of a parameter that chooses bins or the form of a curve. */
  setting(parameter: Parameter): number {
    if (!this.isConstant(parameter)) this.context.findings.use(table.varyingSwitch, parameter.place);
    return parameter.value;
  }

  /** Leaves a parameter out altogether, as SS3 does when it overrides the phase and the prior. */
  ignore(line: ParameterLine): number {
    this.ignored.add(line);
    return line.value;
  }

  /** The parameters that the model has no use for, but whose priors or soft bounds count in SS3's objective. */
  leftovers(): Record<string, ModelNumber> {
    const kept: Record<string, ModelNumber> = {};
    for (const line of allLines(this.context.model)) {
      if (this.translated.has(line) || this.ignored.has(line)) continue;
      const { prior, softBounds } = this.details(line);
      const isFlat = !prior || (prior.distribution === 'normal' && prior.mean === line.value);
      if (!isFlat || softBounds)
        kept[`unused-${Object.keys(kept).length + 1}`] = this.context.at(line.place, this.details(line));
      else if (this.isEstimated(line))
        this.context.findings.warn(
          line.place,
          `the parameter on line ${line.place.line} affects nothing, and is left out.`,
        );
    }
    return kept;
  }

  private details(line: ParameterLine): NumberDetails {
    const { min, max, phase } = line;
    const estimated = this.isEstimated(line);
    const prior = estimated || this.context.model.starter.priorsOnFixedParameters ? priorOf(line) : undefined;
    const softBounds = this.softlyBounded.has(line) || undefined;
    if (!estimated)
      return prior || softBounds
        ? { value: line.value, estimate: false, min, max, prior, softBounds }
        : { value: line.value };
    const value = Math.min(max, Math.max(min, line.value));
    if (Math.abs(value - line.value) > 1e-6 * (max - min)) {
      this.context.findings.warn(line.place, `the value ${line.value} is outside its bounds, and starts at ${value}.`);
    }
    return { value, min, max, phase, prior, softBounds, label: this.labelOf(line) };
  }

  /** A copy of a line has its label. */
  private labelOf(line: ParameterLine): string | undefined {
    return this.labels.get(line) ?? [...this.labels].find(([{ place }]) => place === line.place)?.[1];
  }

  private translate(parameter: Parameter): ModelNumber {
    const details = this.details(parameter);
    if (!varies(parameter) && Object.keys(details).length === 1) return parameter.value;
    const variation = {
      blocks: this.blocks(parameter),
      trend: this.trend(parameter),
      environment: this.environment(parameter),
      deviations: this.deviations(parameter),
    };
    const needsBounds =
      parameter.changesHalfLogit ||
      variation.trend?.bounded ||
      [variation.environment, variation.deviations].some((part) => part?.link === 'bounded');
    const bounds =
      needsBounds && details.min === undefined ? { estimate: false, min: parameter.min, max: parameter.max } : {};
    return this.context.at(parameter.place, { ...details, ...bounds, ...variation });
  }

  private blocks({ blocks, changesHalfLogit }: Parameter): Block[] | undefined {
    const { lastYear } = this.context.model.forecast;
    return blocks?.years.map(([from, last], block) => {
      const to = last < lastYear ? last : undefined;
      if (changesHalfLogit && blocks.form !== 'replace') {
        const changes = blocks.lines.slice(blocks.form === 'step' ? 0 : block, block + 1).map(this.of);
        return { from, to, plusLogit: scaled(2, changes.reduce(sum)) };
      }
      return { from, to, [blockKeys[blocks.form]]: this.of(blocks.lines[block]) };
    });
  }

  private trend({ trend, min, max }: Parameter): NumberDetails['trend'] {
    if (!trend) return undefined;
    const [final, midpoint, width] = trend.lines.map(this.of);
    if (trend.form === 'offsets')
      return { final: scaled(2, final), midpoint: sum(Math.LN2, scaled(2, midpoint)), width, bounded: true };
    if (trend.form === 'direct') return { final, midpoint, width };
    const { firstYear, lastYear } = this.context.model.data;
    return {
      final: sum(min, scaled(max - min, final)),
      midpoint: sum(firstYear, scaled(lastYear - firstYear, midpoint)),
      width,
    };
  }

  private environment({ environment, place, changesHalfLogit }: Parameter): NumberDetails['environment'] {
    if (!environment) return undefined;
    const { series, link, lines } = environment;
    if (!this.covariates.has(series)) this.covariates.set(series, environmentSeries(this.context, series, place));
    const centre = link === 'logistic' ? this.of(lines[0]) : undefined;
    return {
      covariate: this.covariates.get(series)!,
      link: changesHalfLogit ? 'bounded' : environmentLinks[link],
      slope: scaled(changesHalfLogit ? 2 : 1, this.of(lines.at(-1)!)),
      centre,
    };
  }

  /** Deviations of forecast years are 0 at the optimum, and are left out. */
  private deviations(parameter: Parameter): Deviations | undefined {
    const { deviations, place, changesHalfLogit } = parameter;
    const { model, phases, findings } = this.context;
    if (!deviations || deviations.firstYear > model.data.lastYear) return undefined;
    const { firstYear, lastYear, phase, persists, lines } = deviations;
    const link = plainLinks[deviations.link] ?? deviations.link;
    const isOld = deviations.link.startsWith('old');
    if (isOld && this.isEstimated(lines[0])) {
      findings.warn(
        lines[0].place,
        'as in SS3, the penalty of deviation links 11 to 15 falls without limit as this sd nears 0, so its estimate means little. Fix it.',
      );
    }
    const reverts = link === 'reverting' || link === 'revertingWithinBounds';
    const correlation = reverts || isOld ? unless(this.of(lines[1]), 0) : undefined;
    const to = Math.min(lastYear, model.data.lastYear);
    const values = deviations.values
      .slice(0, to - firstYear + 1)
      .map((value, index) => ({ year: firstYear + index, value }));
    const weight = phases.lambda('deviations');
    // 3.24 puts the same bounds on the deviations themselves.
    const bound = deviationBound / (model.starter.version === '3.24' ? lines[0].value : 1);
    return {
      from: firstYear,
      to,
      sd: scaled(changesHalfLogit ? 2 : 1, this.of(lines[0])),
      standardised: true,
      correlation: link === 'randomWalk' ? 1 : reverts ? correlation : undefined,
      innovationCorrelation: correlation,
      correlationTerm: (reverts || isOld) && this.isEstimated(lines[1]) ? false : undefined,
      logSdTerm: isOld || undefined,
      unitVarianceWeight: deviations.link === 'revertingUnitVariance' ? 100 : undefined,
      link: link === 'multiply' ? 'log' : link === 'revertingWithinBounds' || changesHalfLogit ? 'bounded' : 'additive',
      holdLast: (lastYear > to ? link === 'randomWalk' : persists) || undefined,
      values: values.some(({ value }) => value !== 0)
        ? this.context.addSeries(`deviations-line-${place.line}`, values)
        : undefined,
      weight: unless(weight, 1),
      ...(phases.estimates(phase)
        ? { phase, min: -bound, max: bound, label: `${this.labelOf(parameter)}${deviationLabel(deviations)}{year}` }
        : { estimate: false }),
    };
  }
}
