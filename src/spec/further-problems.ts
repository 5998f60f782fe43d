/** The cross-checks on what is sound in a faulty input, so that one slip does not hide the rest. */
import { crossCheck } from './checks/index.js';
import type { Problem } from './problems.js';
import { schemaProblems, valueAt, type SchemaProblem } from './schema-problems.js';
import { specSchema } from './spec.js';

type Path = SchemaProblem['path'];

const adviceSections: Path = ['referencePoints', 'projections'];
/** A path below a stock, a pool or a fleet is longer than this. */
const ownerDepth = 2;

const isWithin = (path: Path, outer: Path): boolean => outer.every((key, depth) => path[depth] === key);
const isInRow = (path: Path): boolean => path[0] === 'data' && typeof path[2] === 'number';
const holderOf = (input: unknown, path: Path): object => Object(valueAt(input, path.slice(0, -1)));

/** Takes rows out of their tables, and gives the way from a path in what is left to the same place in the whole. */
function removeRows(input: unknown, paths: Path[]): (path: Path) => Path {
  const faulty = new Set(paths.map((path) => path.slice(1, 3).join()));
  const tables = (valueAt(input, ['data']) ?? {}) as Record<string, unknown[] | undefined>;
  const places = new Map<string | number, number[]>();
  for (const [table, rows = []] of Object.entries(tables)) {
    const kept = [...rows.keys()].filter((place) => !faulty.has(`${table},${place}`));
    places.set(table, kept);
    tables[table] = kept.map((place) => rows[place]);
  }
  return (path) => (isInRow(path) ? path.with(2, places.get(path[1])?.[Number(path[2])] ?? path[2]) : path);
}

/**
 * Puts a fixed number in place of the estimable number around each fault, since those shape nothing else in the model.
 * False if some fault lies in no such number.
 */
function standInForNumbers(input: unknown, faults: Path[]): boolean {
  let places = faults;
  while (places.length > 0) {
    if (places.some((path) => path.length <= ownerDepth)) return false;
    for (const path of places) Reflect.set(holderOf(input, path), path[path.length - 1], { value: 1 });
    const left = schemaProblems(specSchema.safeParse(input).error?.issues ?? [], input);
    places = places
      .filter((place) => left.some(({ path }) => isWithin(path, place)))
      .map((place) => place.slice(0, -1));
  }
  return true;
}

/** Nothing, if a fault is in the model's structure: the findings would follow from it. */
export function furtherProblems(input: unknown, faults: SchemaProblem[]): Problem[] {
  const rest: unknown = structuredClone(input);
  const paths = faults.filter(({ unknownKey }) => !unknownKey).map(({ path }) => path);
  const removed = faults.filter(({ unknownKey }) => unknownKey).map(({ path }) => path);
  if (paths.some(([section]) => adviceSections.includes(section))) removed.push(...adviceSections.map((key) => [key]));
  for (const path of removed) Reflect.deleteProperty(holderOf(rest, path), path[path.length - 1]);

  const inSettings = paths.filter((path) => !isInRow(path) && !adviceSections.includes(path[0]));
  if (inSettings.some(([section]) => !['stocks', 'recruitment', 'fleets'].includes(String(section)))) return [];
  const inWhole = removeRows(rest, paths.filter(isInRow));
  const parsed = standInForNumbers(rest, inSettings) ? specSchema.safeParse(rest) : undefined;
  // A `sameAs` anywhere may name a part of a number that was replaced.
  const mayFollow = (path: Path): boolean =>
    inSettings.some((fault) => isWithin(path, fault.slice(0, ownerDepth)) || path.includes('sameAs'));
  return (parsed?.success ? crossCheck(parsed.data).errors : [])
    .filter(({ path = [] }) => !mayFollow(path))
    .map(({ path = [], message }) => ({ message, path: inWhole(path) }));
}
