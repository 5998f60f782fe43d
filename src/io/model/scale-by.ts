/** `scaleBy`, by which a file multiplies a parameter or a schedule that it inherits. */
import { isEstimated, isNumberDetails } from '../../spec/number.js';
import { InputError } from '../../spec/problems.js';
import { product, scaledSchedule } from '../../spec/scale.js';
import type { Spec } from '../../spec/spec.js';
import { numberFinder, placedNumbers } from '../../spec/walk.js';
import { bareName } from '../yaml/forms.js';
import { childOf, plainOf, treeOf, type Mapping, type Path, type Place, type Tree } from '../yaml/tree.js';
import { everyEntry, startOf } from './merge.js';
import type { SourceReader } from './sources.js';
import type { LazyTable } from './tables.js';

interface Request {
  /** In the inherited model. */
  path: Path;
  factor: number;
  place: Place;
}

/** The keys or positions of what is inherited that a key of a change stands for. */
function keysMeant(base: Tree | undefined, key: string): (string | number)[] {
  if (base?.kind === 'list') return [base.items.findIndex((item) => startOf(item) === key)];
  return key === everyEntry && base?.kind === 'mapping' ? [...base.entries.keys()] : [key];
}

const isScaleKey = (key: string, entry: Tree): boolean => bareName(key) === 'scaleby' && entry.kind === 'scalar';

function requestsIn(change: Tree, base: Tree | undefined, path: Path, reader: SourceReader): Request[] {
  if (change.kind !== 'mapping') return [];
  return [...change.entries].flatMap(([key, entry]): Request[] => {
    if (!isScaleKey(key, entry)) {
      return keysMeant(base, key).flatMap((at) => requestsIn(entry, base && childOf(base, at), [...path, at], reader));
    }
    const factor = Number(plainOf(entry));
    if (base && factor > 0 && factor < Infinity) return [{ path, factor, place: entry.place }];
    const message = base
      ? 'scaleBy takes a number above 0, such as 1.2 for a fifth more.'
      : `scaleBy multiplies what is inherited, and there is no ${path.join('.')}. Give its value.`;
    reader.problems.push({ ...entry.place, message });
    return [];
  });
}

/** A change without its `scaleBy`s, and without the mappings that held nothing else. */
function withoutRequests(change: Mapping): Mapping {
  const entries = [...change.entries].flatMap(([key, entry]): [string, Tree][] => {
    if (isScaleKey(key, entry)) return [];
    if (entry.kind !== 'mapping' || entry.entries.size === 0) return [[key, entry]];
    const rest = withoutRequests(entry);
    return rest.entries.size > 0 ? [[key, rest]] : [];
  });
  return { ...change, entries: new Map(entries) };
}

function replaced(tree: Tree, [key, ...rest]: Path, change: (old: Tree) => Tree): Tree {
  if (key === undefined || tree.kind === 'scalar') return change(tree);
  const child = replaced(childOf(tree, key) as Tree, rest, change);
  if (tree.kind === 'list') return { ...tree, items: tree.items.with(Number(key), child) };
  return { ...tree, entries: new Map(tree.entries).set(String(key), child) };
}

const startsWith = (path: Path, start: Path): boolean => start.every((key, depth) => key === path[depth]);

/** The parameters that a request multiplies in full, and so any that is tied to one of them. */
function tieFactors(tree: Tree, requests: Request[]): (tie: string) => number {
  const model = plainOf(tree) as Spec;
  const find = numberFinder(placedNumbers({ ...model, ages: { ...model.ages } }));
  return function factorOf(tie: string, depth = 0): number {
    const target = depth < 100 ? find(tie) : undefined;
    if (!target) return 1;
    const own = requests.filter(({ path }) => startsWith(target.path, path));
    if (own.length > 0) return own.reduce((all, { factor }) => all * factor, 1);
    const further = isNumberDetails(target.number) ? target.number.sameAs : undefined;
    return further === undefined ? 1 : factorOf(further, depth + 1);
  };
}

/** Multiplies what a file's `scaleBy`s name. Gives the inherited model after that, and the rest of the file. */
export function applyScaleBy(
  base: { tree?: Mapping; valuesAtAge?: LazyTable },
  file: Mapping,
  reader: SourceReader,
): typeof base & { rest: Mapping } {
  const given = requestsIn(file, base.tree, [], reader);
  // As with any other key, a named entry overrides that of '*'.
  const requests = [...new Map(given.map((request) => [request.path.join('\n'), request])).values()];
  const rest = withoutRequests(file);
  let { tree, valuesAtAge } = base;
  if (!tree || requests.length === 0) return { ...base, rest };
  const factorOf = tieFactors(tree, requests);
  for (const { path, factor, place } of requests) {
    const say = (message: string): Place & { message: string } => ({
      ...place,
      message: `${path.join('.')}: scaleBy ${message}`,
    });
    let estimated = false;
    function table(name: string): string {
      const [inherited, copy] = [valuesAtAge, `${name} x ${factor}`];
      valuesAtAge = (names) => {
        const rows = (inherited?.(names) ?? []).filter(({ row }) => row.name !== copy);
        const copies = rows.flatMap(({ row, placeOf }) =>
          row.name === name ? { placeOf, row: { ...row, name: copy, value: product(Number(row.value), factor) } } : [],
        );
        return [...rows, ...copies];
      };
      return copy;
    }
    const onNumber = (number: unknown): void => void (estimated ||= isNumberDetails(number) && isEstimated(number));
    try {
      const scaled = (old: Tree): Tree =>
        treeOf(scaledSchedule(plainOf(old), { factor, factorOf, table, onNumber }), () => place);
      tree = replaced(tree, path, scaled) as Mapping;
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      reader.problems.push(say(error.message));
    }
    const beside = (keys: Path): Tree | undefined =>
      keys.reduce<Tree | undefined>((at, key) => at && (childOf(at, key) ?? childOf(at, everyEntry)), rest);
    if (estimated && !beside([...path, 'estimate'])) {
      reader.warnings.push(
        say('moves only the start, bounds and prior of what is estimated. To hold it there, give `estimate: false`.'),
      );
    }
  }
  return { tree, valuesAtAge, rest };
}
