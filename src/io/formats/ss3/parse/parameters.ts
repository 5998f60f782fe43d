import type { Place } from '../findings.js';
import { options, type NameOf } from '../options/index.js';
import type { Reader } from './reader.js';

const { control: table } = options;

/** The seven values that every parameter has. A par file replaces `value`. */
export interface ParameterLine {
  place: Place;
  min: number;
  max: number;
  value: number;
  priorMean: number;
  priorSd: number;
  prior: NameOf<typeof table.prior>;
  /** Negative for a fixed parameter. */
  phase: number;
}

/** A parameter that may change over time: first by blocks or a trend, then by a series, then by deviations. */
export interface Parameter extends ParameterLine {
  blocks?: { form: NameOf<typeof table.blockForm>; design?: number; years: [number, number][]; lines: ParameterLine[] };
  /** Its lines are the final value, the year of inflection and the width. */
  trend?: { form: NameOf<typeof table.trend>; lines: ParameterLine[] };
  environment?: { link: NameOf<typeof table.environmentLink>; series: number; lines: ParameterLine[] };
  /** A link to density, whose lines SS3 reads and then never applies. */
  idleLink?: { lines: ParameterLine[] };
  deviations?: Deviations;
  /** 3.24's method 2: all changes but a block that replaces it are added to half its logit between its bounds. */
  changesHalfLogit?: boolean;
}

export interface Deviations {
  link: NameOf<typeof table.deviationLink>;
  firstYear: number;
  lastYear: number;
  phase: number;
  /** Whether the last year's value holds in later years. */
  persists: boolean;
  /** The standard deviation and the autocorrelation. */
  lines: ParameterLine[];
  values: number[];
}

/** The parameters of one section, and what SS3 needs to read the lines that make them vary. */
export interface SectionContext {
  blockDesigns: [number, number][][];
  source: NameOf<typeof table.timeVaryingLines>;
  firstYear: number;
  lastYear: number;
  /** The last year, less any retrospective years. */
  lastObservedYear: number;
  lastForecastYear: number;
}

/** A parameter line with the seven codes that follow it. */
interface LongLine {
  parameter: Parameter;
  codes: number[];
}

export function toLine(reader: Reader, values: number[], place: Place): ParameterLine {
  const [min, max, value, priorMean, priorSd, priorCode, phase] = values;
  const prior = reader.named(table.prior, Math.max(0, Math.trunc(priorCode)), place);
  return { place, min, max, value, priorMean, priorSd, prior, phase: Math.trunc(phase) };
}

export function parseShortLine(reader: Reader, what: string): ParameterLine {
  const { values, place } = reader.row(7, `the parameter line of ${what}`);
  return toLine(reader, values, place);
}

function parseLongLine(reader: Reader, what: string): LongLine {
  const { values, place } = reader.row(14, `the parameter line of ${what}`);
  return { parameter: toLine(reader, values, place), codes: values.slice(7).map(Math.trunc) };
}

/** The lines that make a parameter vary, in SS3's order. */
export function varyingLines({ blocks, trend, environment, idleLink, deviations }: Parameter): ParameterLine[] {
  return [blocks, trend, environment, idleLink, deviations].flatMap((part) => part?.lines ?? []);
}

export function varies(parameter: Parameter): boolean {
  return varyingLines(parameter).length > 0;
}

/** Min, max, value, prior mean, prior sd, prior type and phase. */
type Defaults = number[];

/** Reads, or makes as SS3 would, the short lines that follow a section's long ones, and attaches them. */
function parseVariation(reader: Reader, lines: LongLine[], context: SectionContext): void {
  for (const { parameter, codes } of lines) {
    const [environment, deviationLink, firstYear, lastYear, phase, design, form] = codes;
    const { place } = parameter;
    const next = (defaults: Defaults): ParameterLine => {
      if (context.source === 'generated') return toLine(reader, defaults, place);
      const line = parseShortLine(reader, `a change over time in the parameter on line ${place.line}`);
      return context.source === 'generatedIfMarked' && line.min === -12345
        ? toLine(reader, defaults, line.place)
        : line;
    };
    if (design > 0) {
      const years = context.blockDesigns[reader.index(design, 'the block design', context.blockDesigns.length, place)];
      const name = reader.named(table.blockForm, form, place);
      parameter.blocks = { form: name, design, years, lines: years.map(() => next(blockDefaults(parameter, name))) };
    } else if (design < 0) {
      const name = reader.named(table.trend, design, place);
      parameter.trend = { form: name, lines: trendDefaults(parameter, name, context).map(next) };
    }
    if (environment !== 0) {
      const link = reader.named(table.environmentLink, Math.trunc(Math.abs(environment) / 100), place);
      const lines = environmentDefaults[link].map(next);
      if (link === 'logistic' && environment > 0) {
        reader.findings.warn(
          lines[0].place,
          "as in SS3, the offset of a logistic link takes its slope's line in place of its own.",
        );
        lines[0] = { ...lines[1] };
      }
      if (environment > 0) parameter.environment = { link, series: (environment % 100) - 1, lines };
      else parameter.idleLink = { lines };
    }
    if (environment < 0) {
      if (deviationLink > 0) reader.use(table.densityWithDeviations, place);
      reader.findings.warn(
        place,
        `line ${place.line} asks for density dependence, which SS3 3.30.25 reads but never applies. To give its answers, otolith leaves it out too: this parameter does not depend on density.`,
      );
    }
    if (deviationLink > 0) {
      const persists = deviationLink > 20;
      const first = Math.max(firstYear, context.firstYear);
      const last = Math.min(lastYear, context.lastForecastYear);
      if (last < first)
        reader.fail(`the deviations run from ${firstYear} to ${lastYear}, which holds no model year.`, place);
      parameter.deviations = {
        firstYear: first,
        lastYear: last,
        phase,
        persists,
        values: Array<number>(last - first + 1).fill(0),
        link: reader.named(table.deviationLink, persists ? deviationLink - 20 : deviationLink, place),
        lines: [next([0.0001, 2, 0.5, 0.5, 0.5, 6, -5]), next([-0.99, 0.99, 0, 0, 0.5, 6, -6])],
      };
    }
  }
}

function copyOf({ min, max, value, priorMean, priorSd, prior, phase }: ParameterLine): Defaults {
  return [min, max, value, priorMean, priorSd, table.prior.codes[prior].code, phase];
}

function blockDefaults(base: ParameterLine, form: NameOf<typeof table.blockForm>): Defaults {
  if (form === 'replace') return copyOf(base);
  const [min, max] = [base.min, base.max].map((bound) =>
    form === 'multiply' ? Math.log(bound / base.value) : bound - base.value,
  );
  return [min, max, 0, 0, (max - min) / 4, 6, 4];
}

function trendDefaults(
  base: ParameterLine,
  form: NameOf<typeof table.trend>,
  { firstYear, lastYear }: SectionContext,
): Defaults[] {
  const width = [1, 20, 3, 3, 3, 6, 4];
  const around = (min: number, max: number, value: number) => [min, max, value, value, 0.5, 6, 4];
  if (form === 'offsets') return [around(-4, 4, 0), around(-4, 4, 0), width];
  if (form === 'direct') return [copyOf(base), around(firstYear, lastYear, (firstYear + lastYear) / 2), width];
  return [around(0.0001, 0.999, (base.value - base.min) / (base.max - base.min)), around(0.0001, 0.999, 0.5), width];
}

const environmentDefaults: Record<NameOf<typeof table.environmentLink>, Defaults[]> = {
  multiply: [[-10, 10, 1, 1, 0.5, 6, 4]],
  add: [[-10, 10, 1, 1, 0.5, 6, 4]],
  addWithinBounds: [[-1.8, 1.8, 1, 1, 0.5, 6, 4]],
  logistic: [
    [-0.9, 0.9, 0, 0, 0.5, 6, 4],
    [-0.9, 0.9, 0, 0, 0.5, 6, 4],
  ],
};

/** Reads a section's long lines one by one, and then the short lines that follow them all. */
export class ParameterSection {
  private readonly lines: LongLine[] = [];

  constructor(
    private readonly reader: Reader,
    private readonly context: SectionContext,
  ) {}

  next(what: string): Parameter {
    const line = parseLongLine(this.reader, what);
    this.lines.push(line);
    return line.parameter;
  }

  several(count: number, what: string): Parameter[] {
    return this.reader.repeat(count, () => this.next(what));
  }

  /** A parameter whose codes for change over time SS3 does not look at. */
  constant(what: string): Parameter {
    const { parameter } = parseLongLine(this.reader, what);
    this.lines.push({ parameter, codes: Array<number>(7).fill(0) });
    return parameter;
  }

  /** Reads the short lines, and returns the section's parameters in order. */
  finish(): Parameter[] {
    parseVariation(this.reader, this.lines, this.context);
    return this.lines.map(({ parameter }) => parameter);
  }
}
