import type { Place } from '../findings.js';
import { options, type NameOf } from '../options/index.js';
import type { CompositionSetup } from './compositions.js';
import type { Data } from './data.js';
import { ParameterSection, type Parameter, type ParameterLine, type SectionContext } from './parameters.js';
import type { Reader, Row } from './reader.js';
import { parseSmoothing, type Smoothing } from './smoothing.js';

const { control: table } = options;

export type LengthPattern = NameOf<typeof table.lengthSelectivity>;
export type AgePattern = NameOf<typeof table.ageSelectivity>;

/** One fleet's selectivity at length or at age, with its retention. */
export interface Selectivity<Pattern> {
  place: Place;
  pattern: Pattern;
  /** The mirrored fleet, from 1, or a count of ages or knots. */
  special: number;
  /** Ages below this are not selected. */
  firstAge: number;
  curve: Parameter[];
  discarding: NameOf<typeof table.discarding>;
  /** The fleet whose retention is mirrored. */
  retentionOf?: number;
  retention: Parameter[];
  /** Whether the asymptote of retention is a proportion, as in 3.24, and not its logit. */
  asymptoteIsShare: boolean;
  releaseMortality: Parameter[];
  sexOffset: NameOf<typeof table.selectivityBySex>;
  offsets: Parameter[];
}

export interface Selectivities {
  length: Selectivity<LengthPattern>[];
  age: Selectivity<AgePattern>[];
  /** The logs of the Dirichlet-multinomial parameters, in the order of their numbers. */
  dispersions: Parameter[];
  /** All the above, in the order of the file. */
  parameters: Parameter[];
  grids: Smoothing[];
  /** The lines of those two-dimensional deviations. */
  smoothing: ParameterLine[];
}

type Count = number | ((sizes: { special: number; ages: number; sexes: number }) => number);

const walkSteps: Count = ({ special, ages }) => (special ? Math.abs(special) + 1 : ages);

const lengthCounts: Record<LengthPattern, Count> = {
  all: 0,
  logistic: 2,
  oldDoubleNormal: 6,
  mirrorRange: 2,
  peakedDoubleLogistic: 8,
  doubleLogistic: 6,
  range: 2,
  mirror: 0,
  plateauNormal: 4,
  freeEndDoubleNormal: 6,
  doubleNormal: 6,
  exponentialLogistic: 3,
  logLinear: ({ special }) => 2 + special,
  scaledLogLinear: ({ special }) => 4 + special,
  linear: ({ special }) => 2 * special,
  spline: ({ special }) => 3 + 2 * special,
  scaledSpline: ({ special }) => 5 + 2 * special,
};

const ageCounts: Record<AgePattern, Count> = {
  all: 0,
  allButZero: 0,
  range: 2,
  logistic: 2,
  steppedDoubleLogistic: 8,
  mirror: 0,
  gaussian: 2,
  peakedDoubleLogistic: 8,
  doubleLogistic: 6,
  doubleNormal: 6,
  exponentialLogistic: 3,
  randomWalk: walkSteps,
  eachAge: ({ ages }) => ages,
  scaledRandomWalk: (sizes) => 2 + walkSteps(sizes),
  spline: lengthCounts.spline,
  scaledSpline: lengthCounts.scaledSpline,
  randomWalkBySex: ({ special, sexes }) => 2 + sexes * (1 + special),
  eachAgeBySex: ({ special, sexes }) => 2 + sexes * (1 + special),
};

/** How many parameters the curve has whose setup is this row. */
export function countCurveParameters(
  reader: Reader,
  data: Data,
  axis: 'length' | 'age',
  { values, place }: Row,
): number {
  const code = Math.trunc(values[0]) % 100;
  const count =
    axis === 'length'
      ? lengthCounts[reader.named(table.lengthSelectivity, code, place)]
      : ageCounts[reader.named(table.ageSelectivity, code, place)];
  const special = Math.trunc(values[3]);
  return typeof count === 'number' ? count : count({ special, ages: data.maxAge + 1, sexes: data.sexes });
}

export function parseSelectivities(reader: Reader, data: Data, context: SectionContext): Selectivities {
  const [lengthRows, ageRows] = ['length', 'age'].map((axis) =>
    data.fleets.map(() => reader.row(4, `a fleet's selectivity at ${axis}`)),
  );
  const section = new ParameterSection(reader, context);
  const shared = { reader, data, section };
  const length = lengthRows.map((row, fleet) => {
    const pattern = reader.named(table.lengthSelectivity, Math.trunc(row.values[0]) % 100, row.place);
    return { ...parseFleet({ ...shared, row, fleet, pattern, axis: 'length' }), firstAge: 0 };
  });
  const age = ageRows.map((row, fleet) => {
    const pattern = reader.named(table.ageSelectivity, Math.trunc(row.values[0]) % 100, row.place);
    return parseFleet({ ...shared, row, fleet, pattern, axis: 'age' });
  });
  for (const { retention, asymptoteIsShare } of length)
    if (retention.length > 0 && !asymptoteIsShare) convertOldAsymptote(retention[2]);
  const dispersions = firstUsesOfDispersions(reader, data).map((setup) => {
    const parameter = section.constant('the Dirichlet-multinomial');
    if (setup.distribution === 'tweedie') section.constant('the Tweedie power');
    return parameter;
  });
  const parameters = section.finish();
  for (const setup of [...length, ...age]) generateSplineLines(setup);
  const grids = parseSmoothing(reader, data);
  const smoothing = grids.flatMap(({ sds, correlations }) => [...sds, ...correlations]);
  return { length, age, dispersions, parameters, grids, smoothing };
}

interface FleetLines<Pattern> {
  reader: Reader;
  data: Data;
  section: ParameterSection;
  row: Row;
  fleet: number;
  pattern: Pattern;
  axis: 'length' | 'age';
}

function parseFleet<Pattern extends string>({
  reader,
  data,
  section,
  row,
  fleet,
  pattern,
  axis,
}: FleetLines<Pattern>): Selectivity<Pattern> {
  const { place } = row;
  const [code, discardCode, sexCode, special] = row.values.map(Math.trunc);
  const { name } = data.fleets[fleet];
  if (pattern === 'mirror' || pattern === 'mirrorRange') reader.index(special, 'the mirrored fleet', fleet, place);
  const discarding = reader.named(table.discarding, Math.max(discardCode, -1), place);
  const retentionOf =
    discardCode < 0 ? reader.index(-discardCode, 'the fleet whose retention is mirrored', fleet, place) : undefined;
  const sexOffset = reader.named(table.selectivityBySex, sexCode, place);
  if (sexOffset !== 'none' && data.sexes < 2)
    reader.fail('selectivity by sex needs two sexes in the data file.', place);
  const size = countCurveParameters(reader, data, axis, row);
  const hasMortality = discarding === 'retentionAndMortality' || discarding === 'dome';
  const retentionCount = discarding === 'dome' ? 7 : hasMortality || discarding === 'retention' ? 4 : 0;
  const isDogleg = sexOffset === 'maleDogleg' || sexOffset === 'femaleDogleg';
  const offsetCount = sexOffset === 'none' ? 0 : isDogleg ? 4 : code === 1 ? 3 : 5;
  if (offsetCount === 5 && ![2, 20, 24].includes(code % 100)) {
    reader.fail('SS3 allows offsets to parameters by sex only with patterns 1, 20 and 24.', place);
  }
  return {
    place,
    pattern,
    special,
    firstAge: Math.trunc(code / 100),
    discarding,
    retentionOf,
    asymptoteIsShare: reader.version === '3.24',
    sexOffset,
    curve: section.several(size, `the selectivity of ${name}`),
    retention: section.several(retentionCount, `the retention of ${name}`),
    releaseMortality: section.several(hasMortality ? 4 : 0, `the discard mortality of ${name}`),
    offsets: section.several(offsetCount, `the selectivity by sex of ${name}`),
  };
}

/** SS3 takes an asymptote whose lower bound is not negative for a proportion, as in 3.24, and makes it a logit. */
function convertOldAsymptote(line: ParameterLine): void {
  const { min, max } = line;
  if (min < 0) return;
  const logit = (share: number) =>
    share <= min ? -10 : share >= max ? 10 : share >= 1 ? 999 : Math.log(share / (1 - share));
  Object.assign(line, { min: -10, max: 10, value: logit(line.value), priorMean: logit(line.priorMean) });
}

/** Dirichlet-multinomial parameters are numbered in order of first use: lengths, ages, then sizes. */
function firstUsesOfDispersions(reader: Reader, { lengths, ages, sizeMethods }: Data): CompositionSetup[] {
  const firstUses: CompositionSetup[] = [];
  for (const setup of [...lengths.setups.flat(), ...ages.setups, ...sizeMethods.map((method) => method.setup)]) {
    const range = { min: setup.distribution === 'multinomial' ? 0 : 1, max: firstUses.length + 1 };
    reader.within(setup.parameter, 'the number of the Dirichlet-multinomial parameter', range, setup.place);
    if (setup.parameter > firstUses.length) firstUses.push(setup);
  }
  return firstUses;
}

/** With a code of 2 or 12, SS3 replaces all the lines of a spline by its own. The knots come later, from the data. */
function generateSplineLines({ pattern, special: knots, curve }: Selectivity<string>): void {
  if (pattern !== 'spline' || ![2, 12].includes(Math.trunc(curve[0].value))) return;
  const flat = { priorMean: 0, priorSd: 0.001, prior: 'symmetricBeta' };
  const fixed = { prior: 'none', phase: -99 };
  const anchor = Math.max(1, Math.floor(knots / 2));
  Object.assign(curve[0], fixed);
  Object.assign(curve[1], { ...flat, min: -0.001, max: 1, value: 0.1, phase: 3 });
  Object.assign(curve[2], { ...flat, min: -1, max: 0.001, value: -0.001, phase: 3 });
  for (const line of curve.slice(3, 3 + knots)) Object.assign(line, fixed);
  curve.slice(3 + knots).forEach((line, knot) => {
    const value = knot > anchor ? 0 : -5 + (4 * knot) / anchor;
    Object.assign(line, { ...flat, min: -9, max: 7, value, phase: 2 }, knot === anchor && fixed);
  });
}
