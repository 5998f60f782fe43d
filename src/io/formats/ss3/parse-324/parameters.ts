import { options } from '../options/index.js';
import type { Data } from '../parse/data.js';
import type { Reader, Row } from '../parse/reader.js';
import { readRows, type Restatement } from './restatement.js';

const table = options['3.24 control'];

/** A parameter line in the order of 3.30: min, max, value, prior mean, prior sd, prior type and phase. */
export interface Line extends Row {
  /** Turns 3.24's value into 3.30's, where they differ. */
  convert?: (value: number) => number;
}

/** A parameter with the lines that make it vary, under 3.30's codes. */
export interface Varying extends Line {
  /** With a negative design, the lines of a trend. */
  blocks?: { design: number; form: number; lines: Line[] };
  environment?: { code: number; line: Line };
  deviations?: { link: number; years: number[]; sd: number; phase: number };
  /** Whether its changes are added to half its logit between its bounds. */
  withinBounds?: boolean;
}

/** What the sections of the control file share. */
export interface ControlContext {
  file: Restatement;
  data: Data;
  /** The first and last years of each block, by design. A section may add designs. */
  designs: number[][];
}

/** 3.24 has the type of prior before its sd, with -1 for none and 0 for normal. */
export function toLine({ values: [min, max, value, mean, type, sd, phase, ...codes], place }: Row): Line {
  return { place, values: [min, max, value, mean, sd, type < 0 ? 0 : type || 6, phase, ...codes] };
}

export function readLines(reader: Reader, count: number, width: 7 | 14, what: string): Varying[] {
  return readRows(reader, count, width, `the parameter line of ${what}`).map(toLine);
}

/** A parameter of its own with the settings of another. */
export const copyOf = ({ values, place }: Line): Line => ({ values, place: { ...place } });

export const fixedLine = (value: number, { place }: Pick<Row, 'place'>): Line =>
  copyOf({ values: [Math.min(0, value), Math.max(1, value), value, 0, 1, 0, -1], place });

export const isEstimated = ({ values }: Line): boolean => values[6] > 0;

/** A line for each of `count` parameters, or else one that stands for them all. */
function readCustomLines(reader: Reader, count: number, what: string): Line[] {
  if (count === 0) return [];
  if (reader.integer(`the switch for custom lines of ${what}`) !== 0) return readLines(reader, count, 7, what);
  const [shared] = readLines(reader, 1, 7, what);
  return reader.repeat(count, () => copyOf(shared));
}

/**
 * Reads and attaches the lines that follow a section's long ones, and returns them in 3.24's order: those of all
 * environmental links, then of all blocks, then of all trends.
 */
export function readVariation({ file: { source: reader }, data, designs }: ControlContext, lines: Varying[]): Line[] {
  const linked = lines.filter(({ values }) => values[7] !== 0);
  const slopes = readCustomLines(reader, linked.length, 'environmental links');
  for (const [index, parameter] of linked.entries()) {
    const series = parameter.values[7];
    if (series === -999) reader.use(table.densityDependence, parameter.place);
    else parameter.environment = { code: series > 0 ? 100 + series : 200 - series, line: slopes[index] };
  }

  const blocked = lines.filter(({ values }) => values[12] > 0);
  const sizeOf = ({ values, place }: Line) =>
    designs[reader.index(values[12], 'the block design', designs.length, place)].length / 2;
  const blockCount = blocked.reduce((count, parameter) => count + sizeOf(parameter), 0);
  const blocks = readCustomLines(reader, blockCount, 'blocks');
  const left = [...blocks];
  for (const parameter of blocked) {
    const [design, form] = parameter.values.slice(12);
    parameter.blocks = { design, form, lines: left.splice(0, sizeOf(parameter)) };
  }

  const trends = lines
    .filter(({ values }) => values[12] < 0)
    .flatMap((parameter) => {
      const design = parameter.values[12];
      if (design < -2) reader.refuse(table.cycles, parameter.place);
      const [final, inflection, width] = readLines(reader, 3, 7, 'a trend');
      parameter.blocks = { design, form: 0, lines: [final, asInflection(reader, data, inflection, design), width] };
      return parameter.blocks.lines;
    });
  return [...slopes, ...blocks, ...trends];
}

/** 3.24 takes a year, or a fraction of the years if its upper bound is 1.1 or less. Trend -1 of 3.30 takes a logit. */
function asInflection(reader: Reader, { firstYear, lastYear }: Data, line: Line, design: number): Line {
  const span = lastYear - firstYear;
  const [start, scale] = line.values[1] <= 1.1 ? [firstYear, span] : [0, 1];
  const fraction = (value: number) => (start + scale * value - firstYear) / span;
  const logit = (share: number) => Math.max(-20, Math.min(20, Math.log(share / (1 - share))));
  const convert = (value: number) =>
    design === -2 ? start + scale * value : (logit(Math.max(0, Math.min(1, fraction(value)))) - Math.LN2) / 2;
  const [min, max, value, mean, sd, prior, phase] = line.values;
  const isOutside = (isEstimated(line) ? [min, max] : [value]).some((end) => Math.abs(fraction(end) - 0.5) > 0.5);
  const keepsPrior = design === -2 ? scale === 1 || [0, 1, 2, 6].includes(prior) : prior === 0 || !isEstimated(line);
  if (!keepsPrior || (design === -1 && isOutside)) reader.use(table.trendInflection, line.place);
  const priorValues = [prior === 1 ? sd : sd * scale, design === -2 ? prior : 0];
  return { place: line.place, convert, values: [...[min, max, value, mean].map(convert), ...priorValues, phase] };
}

/** Reads the one phase of a section's deviations, if it has any. */
export function readDeviations({ file: { source: reader }, data }: ControlContext, lines: Varying[]): void {
  const deviating = lines.filter(({ values }) => values[8] > 0);
  const phase = deviating.length > 0 ? reader.integer('the phase of deviations') : 0;
  for (const parameter of deviating) {
    const [link, first, last, sd] = parameter.values.slice(8);
    reader.within(link, 'the link of the deviations', { max: 3 }, parameter.place);
    reader.within(sd, 'the standard deviation of the deviations', { min: 1e-9 }, parameter.place);
    parameter.deviations = { link, years: [first, Math.min(last, data.lastYear)], sd, phase };
  }
}

export function applyAdjustMethod(reader: Reader, method: string, lines: Varying[]): void {
  if (method !== 'logistic') return;
  for (const parameter of lines) {
    const { blocks, environment, deviations, place } = parameter;
    const form = blocks && blocks.design > 0 ? blocks.form : undefined;
    if (form === 0 || deviations?.link === 1) reader.use(table.multipliedWithinBounds, place);
    parameter.withinBounds = Boolean(environment ?? deviations) || form === 1 || form === 3;
  }
}

/** Adds a section as 3.30 has it: the long lines, and then the short lines of each parameter in turn. */
export function addSection(file: Restatement, parameters: Varying[]): void {
  for (const { values, place, blocks, environment, deviations } of parameters) {
    const deviationCodes = deviations ? [deviations.link, ...deviations.years, deviations.phase] : [0, 0, 0, 0];
    const codes = [environment?.code ?? 0, ...deviationCodes, blocks?.design ?? 0, blocks?.form ?? 0];
    file.add([...values.slice(0, 7), ...codes], place);
  }
  for (const parameter of parameters) {
    const { blocks, environment, deviations } = parameter;
    const spread = deviations ? [deviations.sd, 0].map((value) => fixedLine(value, parameter)) : [];
    for (const { values, place } of [...(blocks?.lines ?? []), ...(environment ? [environment.line] : []), ...spread])
      file.add(values, place);
  }
}
