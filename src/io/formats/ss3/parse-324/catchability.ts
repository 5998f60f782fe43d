import { options } from '../options/index.js';
import type { Row } from '../parse/reader.js';
import {
  addSection,
  copyOf,
  fixedLine,
  readLines,
  type ControlContext,
  type Line,
  type Varying,
} from './parameters.js';
import { readRows } from './restatement.js';

const table = options['3.24 control'];

/** Returns the parameters in 3.24's order: all powers, slopes and extra errors, then each q with its deviations. */
export function restateCatchability(context: ControlContext, lastObservedYear: number): Line[] {
  const { file, data } = context;
  const reader = file.source;
  const setups = readRows(reader, data.fleets.length, 4, "a fleet's catchability settings");
  const types = setups.map(({ values, place }) => reader.named(table.catchability, Math.max(-1, values[3]), place));
  const isYearly = types.map((type) => type === 'deviations' || type === 'randomWalk');
  const listsYears = isYearly.includes(true) && reader.integer('the switch for yearly catchability lines') === 1;
  const next = (what: string) => readLines(reader, 1, 7, what)[0];
  const [powers, slopes, extraErrors] = ['a power of q', 'an environmental link of q', 'an extra error'].map(
    (what, column) =>
      setups.map(({ values }) => ((column === 1 ? values[1] : values[column] > 0) ? next(what) : undefined)),
  );
  const lines = [...powers, ...slopes, ...extraErrors].filter((line) => line !== undefined);

  const settings: Row[] = [];
  const parameters: Varying[] = [];
  for (const [fleet, { values, place }] of setups.entries()) {
    const type = types[fleet];
    const hasLine = values[3] >= 2;
    const base: Varying = hasLine ? next('catchability') : fixedLine(0, { place });
    if (hasLine) lines.push(base);
    if (isYearly[fleet]) {
      const years = data.indices.rows.filter((row) => row.fleet === fleet && row.year <= lastObservedYear);
      base.blocks = yearlyBlocks(context, {
        years: years.map(({ year }) => year),
        walks: type === 'randomWalk',
        listsYears,
        place,
      });
      lines.push(...(base.blocks?.lines ?? []));
    }
    if (!data.indices.setups.has(fleet)) continue;

    const [power, slope, extraError] = [powers[fleet], slopes[fleet], extraErrors[fleet]];
    const floats = type === 'float' || type === 'unbiasedFloat' || type === 'assignedFloat';
    if (slope && (values[1] < 0 || floats || type === 'mirror')) reader.use(table.catchabilityEnvironment, place);
    else if (slope) base.environment = { code: 200 + values[1], line: slope };
    if (power && (floats || type === 'mirror')) reader.use(table.derivedPower, place);
    const link = type === 'mirror' ? [2, -values[3]] : [power ? 3 : 1, 0];
    const switches = [extraError !== undefined, floats && type !== 'float', floats].map(Number);
    settings.push({ values: [fleet + 1, ...link, ...switches], place });
    parameters.push(base, ...[link[0] === 3 ? power : undefined, extraError].filter((line) => line !== undefined));
  }
  file.addList(settings, 6);
  addSection(file, parameters);
  return lines;
}

/** A block for each observation: a deviation from q, or after the first a step of its walk. */
function yearlyBlocks(
  { file: { source: reader }, data, designs }: ControlContext,
  { years, walks, listsYears, place }: { years: number[]; walks: boolean; listsYears: boolean; place: Row['place'] },
): Varying['blocks'] {
  if (years.some((year, index) => year <= years[index - 1])) reader.refuse(table.seasonalCatchability, place);
  const changes = walks ? years.slice(1) : years;
  const listed = readLines(reader, listsYears ? changes.length : 1, 7, 'a change in catchability');
  if (changes.length === 0) return undefined;
  if (!walks)
    reader.findings.warn(place, "the deviations of q have their priors, but not 3.24's penalty on their sum.");
  const design = designs.push(changes.flatMap((year, index) => [year, (changes[index + 1] ?? data.lastYear + 1) - 1]));
  return { design, form: walks ? 3 : 1, lines: listsYears ? listed : changes.map(() => copyOf(listed[0])) };
}
