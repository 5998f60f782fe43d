import type { Problem } from '../../spec/problems.js';

/** Where something was written. */
export type Place = Pick<Problem, 'file' | 'line'>;

export type Path = readonly (string | number)[];

export interface Scalar {
  kind: 'scalar';
  value: string | number | boolean | null;
  /** As it was typed: `01` and `1.50` may be names. */
  source: string;
  place: Place;
}

export interface List {
  kind: 'list';
  items: Tree[];
  place: Place;
}

export interface Mapping {
  kind: 'mapping';
  entries: Map<string, Tree>;
  place: Place;
}

/** Plain data in which every value knows its file and line. A value in a mapping has the line of its key. */
export type Tree = Scalar | List | Mapping;

export const isNull = (tree: Tree | undefined): boolean => tree?.kind === 'scalar' && tree.value === null;

/** The data of a tree. A key whose value is `null` is left out. */
export function plainOf(tree: Tree): unknown {
  if (tree.kind === 'scalar') return tree.value;
  if (tree.kind === 'list') return tree.items.map(plainOf);
  return Object.fromEntries(
    [...tree.entries].flatMap(([key, entry]) => (isNull(entry) ? [] : [[key, plainOf(entry)]])),
  );
}

/** The tree of data that came from elsewhere. */
export function treeOf(value: unknown, placeAt: (path: Path) => Place, path: Path = []): Tree {
  const place = placeAt(path);
  const child = (entry: unknown, key: string | number): Tree => treeOf(entry, placeAt, [...path, key]);
  if (Array.isArray(value)) return { kind: 'list', items: value.map(child), place };
  if (typeof value !== 'object' || value === null) {
    return { kind: 'scalar', value: value as Scalar['value'], source: String(value), place };
  }
  const given = Object.entries(value).filter(([, entry]) => entry !== undefined);
  return { kind: 'mapping', entries: new Map(given.map(([key, entry]) => [key, child(entry, key)])), place };
}

export function childOf(tree: Tree, key: string | number): Tree | undefined {
  if (tree.kind === 'scalar') return undefined;
  return tree.kind === 'list' ? tree.items[Number(key)] : tree.entries.get(String(key));
}

/** The place of the deepest part of a path that was written. */
export function placeIn(tree: Tree, [key, ...rest]: Path): Place {
  const child = key === undefined ? undefined : childOf(tree, key);
  return child ? placeIn(child, rest) : tree.place;
}

/** Gives a problem with a path its file and line. The message then starts with the path. */
export function placeProblem(tree: Tree, problem: Problem): Problem {
  const { path, message, file } = problem;
  if (path === undefined || file !== undefined) return problem;
  const place = placeIn(tree, path);
  if (place.file === undefined) return problem;
  const route = path.map((key) => (typeof key === 'number' ? `[${key + 1}]` : `.${key}`)).join('');
  return { ...place, path, message: route ? `${route.replace(/^\./, '')}: ${message}` : message };
}
