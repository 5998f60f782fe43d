import { isModelNumber, type ModelNumber } from '../../../../../../spec/number.js';
import type { AgeSchedule, Curve, FleetSchedule, Knots, Mirror } from '../../../../../../spec/schedule.js';
import { stocksOf } from '../../../../../../spec/structure.js';
import type { Parameter } from '../../../parse/parameters.js';
import type { AgePattern, LengthPattern, Selectivity } from '../../../parse/selectivity.js';
import { isSame } from '../arithmetic.js';
import { lineOf, offsetLine } from '../lines.js';
import { place, Restating } from '../restating.js';
import { rangeLines, width95Of, type Axis, type CurveSetup } from './curve-lines.js';
import { curveSetup } from './curves.js';
import { byAgeAndSex, listedAges, pointsOf } from './knotted-curves.js';

type Setup = Selectivity<AgePattern | LengthPattern>;
type Part = AgeSchedule | Mirror | undefined;

export const isCurve = (part: unknown): part is Curve => typeof part === 'object' && part !== null && 'curve' in part;

/** A schedule's part along one axis, for females and for males. */
export function partsBySex(source: Restating, schedule: FleetSchedule | undefined, axis: Axis): [Part, Part] {
  if (schedule === undefined || isModelNumber(schedule)) return [undefined, undefined];
  const { stocks } = source.spec;
  const partOf = (stock: string): Part =>
    Object.entries(schedule.byStock ?? {}).findLast(
      ([group, parts]) => parts[axis] !== undefined && stocksOf(source.spec, group).includes(stock),
    )?.[1][axis] ?? schedule[axis];
  const [female, male] = [false, true].map((isMale) => {
    const parts = Object.keys(stocks)
      .filter((name) => (stocks[name].sex === 'male') === isMale)
      .map(partOf);
    if (parts.some((part) => part !== parts[0])) source.refuse(schedule, 'byStock', 'curves differ only by sex');
    return parts;
  });
  return [female[0], (male.length > 0 ? male : female)[0]];
}

/** The bend, and the log ratios at the start, the bend and the end. */
function doglegLines(source: Restating, knots: Knots, axis: Axis): Parameter[] {
  const points = pointsOf(knots);
  if (points.length > 3) source.refuse(knots, undefined, 'a dogleg has three points');
  const first = axis === 'age' ? 0 : source.model.layout.lengthMiddles[0];
  const level = { at: 0, level: 0 };
  const bendsFirst =
    points.length < 3 &&
    typeof points[0].at === 'number' &&
    (points[0].at < first || Number(points[1]?.at) <= lastPoint(source, axis));
  const [start, bend = start, end = level] = bendsFirst ? [level, ...points] : points;
  return [bend.at, start.level, bend.level, end.level].map((number) => lineOf(source, number));
}

const lastPoint = ({ spec, model }: Restating, axis: Axis) =>
  axis === 'age' ? spec.ages.last : model.layout.lengthMiddles.at(-1)!;

/** The lines that give one sex's curve from the other's. */
function offsetsOf(source: Restating, base: Part, other: Part, axis: Axis): Parameter[] {
  if (isCurve(base) && isCurve(other)) {
    const offsets = (...pairs: [ModelNumber | undefined, ModelNumber | undefined][]) =>
      pairs.map(([own, from]) => offsetLine(source, own ?? 0, from ?? 0, other));
    if (
      base.curve === 'logistic' &&
      other.curve === 'logistic' &&
      axis === 'length' &&
      width95Of(source, other) !== undefined
    )
      return [
        ...offsets([other.midpoint, base.midpoint], [width95Of(source, other), width95Of(source, base)]),
        lineOf(source, other.asymptote ?? 1),
      ];
    if (base.curve === 'double-normal' && other.curve === 'double-normal') {
      const keys = ['peak', 'logRise', 'logFall', 'endLogit'] as const;
      return [
        ...offsets(...keys.map((key): [ModelNumber | undefined, ModelNumber | undefined] => [other[key], base[key]])),
        lineOf(source, other.apex ?? 1),
      ];
    }
  }
  source.refuse(
    other,
    undefined,
    'the sexes differ by a contrast, or by offsets to a double normal or a logistic at length',
  );
  return [];
}

function mirrorOf(source: Restating, mirror: Mirror, fleet: number, axis: Axis): CurveSetup {
  const special = source.fleetNames.indexOf(mirror.mirror) + 1;
  if (special > fleet) source.refuse(mirror, 'mirror', 'the mirrored fleet must be listed first');
  if (axis === 'age') source.only(mirror, ['mirror']);
  const isRange = axis === 'length' && (mirror.from ?? mirror.to) !== undefined;
  return {
    pattern: isRange ? 'mirrorRange' : 'mirror',
    special,
    curve: isRange ? rangeLines(source, axis, mirror) : [],
  };
}

export function plainSetup({ pattern, curve, special = 0, firstAge = 0 }: CurveSetup): Setup {
  return {
    ...{ place, pattern, special, firstAge, curve, sexOffset: 'none', offsets: [] },
    ...{ discarding: 'none', retention: [], releaseMortality: [], asymptoteIsShare: false },
  };
}

/** A fleet's selectivity along one axis, without its retention. */
export function selectivityOf(source: Restating, fleet: number, axis: Axis): Setup {
  const owner = source.spec.fleets[source.fleetNames[fleet]];
  const { selectivity: schedule = 1 } = owner;
  if (isModelNumber(schedule) && schedule !== 1) source.refuse(owner, 'selectivity', 'a constant must be 1');
  const [female, male] = partsBySex(source, schedule, axis);
  const hasMales = stocksOf(source.spec, 'male').length > 0;
  const bySex =
    axis === 'age' && isCurve(female) && isCurve(male) && byAgeAndSex(source, female, hasMales ? male : undefined);
  if (bySex) return plainSetup(bySex);
  const isOffset = (part: Part) =>
    isCurve(part) &&
    (part.contrast?.applies ||
      ('apex' in part && part.apex !== undefined) ||
      ('asymptote' in part && part.asymptote !== undefined));
  const sex = female !== male && isOffset(female) ? 'female' : 'male';
  const [base, other] = sex === 'male' ? [female, male] : [male, female];
  if (base === undefined && other === undefined) return plainSetup({ pattern: 'all', curve: [] });
  const isMirror = typeof base === 'object' && 'mirror' in base;
  if (!isMirror && !isCurve(base) && axis === 'length')
    source.refuse(schedule, axis, 'selectivity at length is a curve');
  const setup = plainSetup(
    isMirror
      ? mirrorOf(source, base, fleet, axis)
      : isCurve(base)
        ? curveSetup(source, base, axis)
        : axis === 'age'
          ? listedAges(source, base ?? 1)
          : { pattern: 'all', curve: [] },
  );
  if (setup.firstAge && axis === 'length') source.refuse(base, 'from');
  if (isSame(source, base, other)) return setup;
  if (isCurve(other) && other.contrast)
    return { ...setup, sexOffset: `${sex}Dogleg`, offsets: doglegLines(source, other.contrast.logRatios, axis) };
  const isOld = axis === 'length' && isCurve(other) && other.curve === 'double-normal' && !other.endScaledByApex;
  return {
    ...setup,
    pattern: isOld ? 'oldDoubleNormal' : setup.pattern,
    sexOffset: `${sex}Parameters`,
    offsets: offsetsOf(source, base, other, axis),
  };
}
