import { range } from '../../numerics/lists.js';
import { isModelNumber, type ModelNumber } from '../number.js';
import type { Spec } from '../spec.js';
import type { Stock } from '../stock.js';
import { lengthEdges } from '../structure.js';
import type { CompositionTable, ObservationTable, Row } from '../tables.js';
import { placedNumbers } from '../walk.js';
import type { Checker, Path } from './checker.js';
import { slipsOf } from './observations/slips.js';

/** NaN for a number that is tied to another, which then raises no doubt. */
function startOf(number: ModelNumber | undefined): number {
  return typeof number === 'number' ? number : (number?.value ?? NaN);
}

/** Roughly the mean length of a stock's oldest fish, at the starting values. */
function oldestLength({ ages }: Spec, { growth }: Stock): number {
  if (!growth) return NaN;
  if ('curve' in growth) {
    if (growth.asymptoticLength === undefined) return (growth.age2 ?? 0) <= ages.last ? startOf(growth.length2) : NaN;
    return startOf(growth.asymptoticLength) * -Math.expm1(-startOf(growth.k) * ages.last);
  }
  const { meanLength } = growth;
  return startOf(Array.isArray(meanLength) ? meanLength.at(-1) : isModelNumber(meanLength) ? meanLength : undefined);
}

function doubtLengths(spec: Spec, check: Checker): void {
  const longest = Math.max(
    ...Object.values(spec.stocks)
      .map((stock) => oldestLength(spec, stock))
      .filter(Number.isFinite),
  );
  if (!(longest > 0)) return;
  const fish = `the oldest fish average about ${longest.toPrecision(3)} ${spec.units.length}`;
  const edges = lengthEdges(spec);
  const [before, last] = edges.slice(-2);
  if (2 * last - before < longest) {
    check.warn(
      ['lengths', 'bins'],
      `end at ${last}, but ${fish}. Longer fish get the last bin's weight, fecundity and selectivity, which biases every result. Extend the bins.`,
    );
  }
  for (const { number, path } of placedNumbers(spec)) {
    if (path[2] === 'sizeLimit' && (path.length === 3 || path.at(-1) === 'value') && startOf(number) > 1.5 * longest) {
      check.warn(path, `${startOf(number)} releases nearly every fish: ${fish}. Check its unit.`);
    }
  }
}

function doubtAges(spec: Spec, check: Checker): void {
  for (const { number, path } of placedNumbers(spec)) {
    if (path.slice(-2).join() === 'age,midpoint' && startOf(number) > 2 * spec.ages.last) {
      check.warn(
        path,
        `${startOf(number)} is far above the last age, ${spec.ages.last}. If it is a length, put the curve under \`length\`.`,
      );
    }
  }
}

function doubtRows(spec: Spec, check: Checker): void {
  const tables: ObservationTable[] = [
    'catches',
    'effort',
    'indices',
    'catchesAtAge',
    'indicesAtAge',
    'meanSizes',
    'ageCompositions',
    'lengthCompositions',
  ];
  for (const table of tables) {
    spec.data[table].forEach((row, place) => {
      const path = ['data', table, place];
      if ('cv' in row && (row.cv ?? 0) >= 3)
        check.warn([...path, 'cv'], 'a cv of 3 or more says almost nothing. A cv is a fraction: write 15% as 0.15.');
      if ((row.weight ?? 1) > 20) {
        check.warn(
          [...path, 'weight'],
          "`weight` multiplies the row's part of the objective, here more than 20-fold. It is not the weight of fish.",
        );
      }
    });
  }
}

/** Refuses fish in a bin that none of the model's ages or lengths falls in. With an added constant it only warns. */
function checkBinsReached(
  spec: Spec,
  check: Checker,
  table: CompositionTable,
  { points, remedy }: { points: number[]; remedy: string },
): void {
  (spec.data[table] as Row<'ageCompositions'>[]).forEach(({ fleet, bins, counts, ageingError }, place) => {
    if (ageingError !== undefined || !Object.hasOwn(spec.fleets, fleet)) return;
    const [least, most] = [points[0], points[points.length - 1]];
    const isOutside = (bin: number): boolean => (bin > 0 && bins[bin] > most) || (bins[bin + 1] ?? Infinity) <= least;
    const fault = counts.findIndex((count, position) => count > 0 && isOutside(position % bins.length));
    if (fault < 0) return;
    const path: Path = ['data', table, place];
    const message = `has fish in a bin outside the model's range of ${least} to ${most}, where it can predict none. ${remedy}`;
    const settings = spec.fleets[fleet].observations[table as 'ageCompositions'];
    if (settings?.addedConstant) check.warn(path, message);
    else check.require(false, path, message);
  });
}

/** Values that are valid in themselves, but do not fit the rest of the model, or look like a slip of units. */
export function checkPlausibility(spec: Spec, check: Checker): void {
  const remedy = (key: string): string => `Add those fish to the nearest bin within it, or widen \`${key}\`.`;
  checkBinsReached(spec, check, 'ageCompositions', {
    points: range(spec.ages.first, spec.ages.last),
    remedy: remedy('ages'),
  });
  if (spec.lengths)
    checkBinsReached(spec, check, 'lengthCompositions', { points: lengthEdges(spec), remedy: remedy('lengths.bins') });
  doubtLengths(spec, check);
  doubtAges(spec, check);
  doubtRows(spec, check);
  for (const { path, message } of slipsOf(spec)) check.warn(path, message);
}
