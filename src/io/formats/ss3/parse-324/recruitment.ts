import { options } from '../options/index.js';
import type { Control } from '../parse/control.js';
import { countFisheries } from './data.js';
import {
  addSection,
  fixedLine,
  readLines,
  toLine,
  type ControlContext,
  type Line,
  type Varying,
} from './parameters.js';
import { countRows, readRows } from './restatement.js';

const table = options['3.24 control'];

/** The hockey stick, the survival curve and Shepherd's have a second parameter of shape. */
const curvesWithTwoShapes = [5, 7, 8];

/** The stock-recruit curve. The offset of initial recruits becomes a block of the regime, in the year before the first. */
export function restateCurve({ file, data, designs }: ControlContext): Varying[] {
  const reader = file.source;
  const curve = file.passed(reader.integer('the stock-recruit curve', { min: 2, max: 8 }));
  const rows = readRows(reader, curvesWithTwoShapes.includes(curve) ? 7 : 6, 7, 'the parameter line of recruitment');
  const lines: Varying[] = rows.map(toLine);
  const [slope, initialOffset, autocorrelation] = lines.slice(-3);
  // A prior type of -999 on the offset asks for initial recruits from the curve.
  file.add([Number(rows.at(-2)!.values[4] <= -999), 0]);
  const design = designs.push([data.firstYear - 1, data.firstYear - 1]);
  const regime: Varying = { ...fixedLine(0, initialOffset), blocks: { design, form: 1, lines: [initialOffset] } };

  const series = reader.count('the environmental series of recruitment');
  const target = reader.choice(table.environmentTarget);
  if (series > 0 && target !== 'none') {
    const linked = { deviations: regime, r0: lines[0], steepness: lines[1] }[target];
    linked.environment = { code: 200 + series, line: slope };
    linked.withinBounds = target === 'steepness';
    const early = data.environment.find((row) => row.series === series - 1 && row.year === data.firstYear - 1);
    if (early?.value && target !== 'r0') reader.use(table.initialEnvironment, early.place);
  }
  addSection(file, [...lines.slice(0, -3), regime, autocorrelation]);
  return lines;
}

/** Once a par file has had its say, an offset of initial recruits that is fixed at 0 is no change over time. */
export function dropIdleOffset({ recruitment: { regime } }: Control): void {
  const [{ value, phase, prior, priorMean }] = regime.blocks!.lines;
  if (value === 0 && phase <= 0 && (prior === 'none' || (prior === 'normal' && priorMean === 0))) delete regime.blocks;
}

/** Returns the lines of the recruitment cycle. */
export function restateRecruitmentDeviations({ file }: ControlContext): Line[] {
  const reader = file.source;
  file.add([reader.integer('the recruitment deviation option', { min: 0, max: 2 })]);
  file.copyEach(3, 'the years and phase of the main deviations');
  if (!file.passed(reader.integer('the switch for advanced options', { min: 0, max: 1 }))) return [];
  const advanced = file.copyEach(13, 'the advanced options of recruitment');
  const cycle = readLines(reader, Math.trunc(advanced[9]), 14, 'the recruitment cycle');
  addSection(file, cycle);
  file.copyRows(Math.trunc(advanced[12]), 2, 'a recruitment deviation');
  return cycle;
}

/** Returns the lines of initial F. Every fishery has one, which counts if it has an initial catch. */
export function restateFishing({ file, data }: ControlContext): Line[] {
  const reader = file.source;
  // The ballpark F guides the early phases alone.
  file.add([reader.numbers(2, 'the ballpark F and its year')[0], -1]);
  const method = file.passed(reader.integer('the F method', { min: 1, max: 3 }));
  file.copy('the highest F');
  if (method === 3) file.copy('the number of tuning steps');
  if (method === 2) {
    file.copyEach(2, 'the starting F and its phase');
    file.copyRows(file.passed(countRows(reader, 'detailed F')), 6, 'a detailed F');
  }
  const lines = readLines(reader, countFisheries(data), 7, 'initial F');
  for (const [fleet, { values, place }] of lines.entries()) {
    if (data.catches.some((row) => row.fleet === fleet && row.year < data.firstYear)) file.add(values, place);
    else if (values[2] > 0)
      reader.findings.warn(place, `as in SS3, "${data.fleets[fleet].name}" has no initial F: it has no initial catch.`);
  }
  return lines;
}
