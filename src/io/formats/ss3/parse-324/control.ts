import { parseControl, type Control, type Horizon } from '../parse/control.js';
import type { Data } from '../parse/data.js';
import type { Reader } from '../parse/reader.js';
import { restateBiology, restateStructure } from './biology.js';
import { restateCatchability } from './catchability.js';
import { countFisheries } from './data.js';
import { addSection, fixedLine, readLines, type ControlContext, type Line, type Varying } from './parameters.js';
import { restateCurve, restateFishing, restateRecruitmentDeviations } from './recruitment.js';
import { countedRows, readRows, Restatement } from './restatement.js';
import { restateSelectivity } from './selectivity.js';

/** The parameter lines of each section, in the order in which 3.24 lists their values. */
export type Listing = Record<
  'biology' | 'curve' | 'cycle' | 'initialF' | 'catchability' | 'selectivity' | 'tags',
  Varying[]
>;

export function parseControl324(reader: Reader, data: Data, horizon: Horizon): { control: Control; listing: Listing } {
  const file = new Restatement(reader);
  const context: ControlContext = { file, data, designs: [] };
  const weightSwitch = file.gap();
  const groups = restateStructure(context);
  const sizes = reader.repeat(reader.count('block designs'), () => reader.count('blocks in a design'));
  const written = sizes.map((size) => reader.row(2 * size, 'the years of a block design'));
  context.designs.push(...written.map(({ values }) => values));
  const blocks = file.gap();
  // No check against bounds, and the lines of all changes over time are read.
  file.add([3, 1, 1, 1, 1, 1]);

  const biology = restateBiology(context, groups);
  const listing = {
    biology: biology.lines,
    curve: restateCurve(context),
    cycle: restateRecruitmentDeviations(context),
    initialF: restateFishing(context),
    catchability: restateCatchability(context, horizon.lastObservedYear),
    selectivity: restateSelectivity(context),
    tags: restateTags(context),
  };
  restateWeighting(context);
  // The settings of extra standard errors, and the closing 999.
  do file.copy('the closing 999');
  while (!reader.atEnd && !Number.isNaN(reader.peek()));

  weightSwitch.add([Number(biology.usesWeightTable)], biology.lines[0].place);
  blocks.add([context.designs.length, ...context.designs.map((years) => years.length / 2)]);
  context.designs.forEach((years, design) => blocks.add(years, written[design]?.place));
  const control = parseControl(file.reader(), data, horizon);
  shareAcrossPatterns(control);
  // Without a forecast, the years after the main deviations have none.
  if (horizon.lastForecastYear === data.lastYear) control.recruitment.deviations.late.values = [];
  const bounded = new Set(
    Object.values<Varying[]>(listing).flatMap((lines) =>
      lines.flatMap((line) => (line.withinBounds ? line.place : [])),
    ),
  );
  for (const { parameters } of [control.biology, control.recruitment, control.selectivity])
    for (const parameter of parameters) if (bounded.has(parameter.place)) parameter.changesHalfLogit = true;
  return { control, listing };
}

/** All growth patterns have the weight, maturity and fecundity of the first. */
function shareAcrossPatterns({ biology }: Control): void {
  for (const [{ weight, maturity, fecundity }, ...others] of biology.morphs) {
    for (const morph of others) {
      const standIns = [...morph.weight, ...morph.maturity, ...morph.fecundity];
      biology.parameters = biology.parameters.filter((parameter) => !standIns.includes(parameter));
      Object.assign(morph, { weight, maturity, fecundity });
    }
  }
}

/** By tag group, the initial loss, chronic loss and overdispersion; then by fishery, reporting and its decay. */
function restateTags({ file, data }: ControlContext): Line[] {
  const reader = file.source;
  const isCustom = reader.integer('the switch for tag parameters') > 0;
  const groups = data.tags?.releases.length ?? 0;
  if (!file.passed(Math.sign(groups))) return [];
  const fisheries = countFisheries(data);
  const defaults = [-9, -9, 2, -9, 0].flatMap((value, kind) =>
    Array<number>(kind < 3 ? groups : fisheries).fill(value),
  );
  const lines = isCustom
    ? readLines(reader, defaults.length, 14, 'tags')
    : defaults.map((value) => fixedLine(value, reader));
  addSection(file, lines);
  return lines;
}

/** Variance adjustments, which are a row for each kind with a column for each fleet, and lambdas. */
function restateWeighting({ file, data: { fleets } }: ControlContext): void {
  const reader = file.source;
  const kinds = reader.integer('the switch for variance adjustments', { min: 0, max: 1 }) * 6;
  const adjustments = readRows(reader, kinds, fleets.length, 'a row of variance adjustments').flatMap(
    ({ values, place }, kind) =>
      values.flatMap((value, fleet) =>
        value === (kind < 3 ? 0 : 1) ? [] : { values: [kind + 1, fleet + 1, value], place },
      ),
  );
  file.addList(adjustments, 3);
  file.copyEach(2, 'the last phase with lambdas and the switch for the log of standard deviations');
  const lambdas = countedRows(reader, 5, 'lambdas').flatMap(({ values, place }) => {
    // One lambda holds for all initial catches, and that of recruitment also for the offset of initial recruits.
    const [component] = values;
    const rows = component === 9 ? fleets.map((_, fleet) => values.with(1, fleet + 1)) : [values];
    if (component === 10) rows.push(values.with(0, 18));
    return rows.map((row) => ({ values: row, place }));
  });
  file.addList(lambdas, 5);
}
