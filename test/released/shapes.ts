/**
 * Nested names, stored so that a part that occurs twice is stored once. Each shape gives, for each of its names, the
 * place in the list of the shape below that name. The first shape is the top.
 */
export type Shapes = Record<string, number>[];

/** Something with named parts. Where several stand together, as in a union, the names of all count. */
export interface Named {
  /** The same for the same thing, which ends the walk of one that contains itself. */
  id: unknown;
  parts(): [name: string, part: Named][];
}

export const leaf: Named = { id: 'leaf', parts: () => [] };

/** Plain data by its keys. The entries of a list stand together. */
export function namedData(value: unknown): Named {
  if (typeof value !== 'object' || value === null) return leaf;
  const parts = () =>
    Array.isArray(value)
      ? value.flatMap((entry) => namedData(entry).parts())
      : Object.entries(value).map(([key, entry]) => [key, namedData(entry)]);
  return { id: value, parts };
}

export function shapesOf(top: Named): Shapes {
  const [shapes, numbers, places] = [[], new Map(), new Map()];
  const numberOf = ({ id }) => numbers.get(id) ?? numbers.set(id, numbers.size).get(id);
  function placeOf(together: Named[]) {
    const distinct = new Map(together.map((named) => [numberOf(named), named]));
    const key = [...distinct.keys()].sort().join();
    if (places.has(key)) return places.get(key);
    const [shape, parts] = [{}, new Map()];
    places.set(key, shapes.push(shape) - 1);
    for (const [name, part] of [...distinct.values()].flatMap((named) => named.parts())) {
      parts.set(name, (parts.get(name) ?? new Set()).add(part));
    }
    for (const name of [...parts.keys()].sort()) shape[name] = placeOf([...parts.get(name)]);
    return places.get(key);
  }
  placeOf([top]);
  return withoutRepeats(shapes);
}

function withoutRepeats(shapes: Shapes): Shapes {
  const texts = shapes.map((shape) => JSON.stringify(shape));
  const places = new Map([...new Set(texts)].map((text, place) => [text, place]));
  if (places.size === shapes.length) return shapes;
  const moved = (_, value) => (typeof value === 'number' ? places.get(texts[value]) : value);
  return withoutRepeats([...places.keys()].map((text) => JSON.parse(text, moved)));
}

/** The paths of the names that `earlier` has and `now` lacks. A name that is lost in many places may be given once. */
export function lostNames(earlier: Shapes, now: Shapes): string[] {
  const [lost, seen, waiting] = [[], new Set(), [[0, 0, []]]];
  for (const [was, is, path] of waiting) {
    if (seen.has(`${was} ${is}`)) continue;
    seen.add(`${was} ${is}`);
    for (const [name, below] of Object.entries(earlier[was])) {
      if (Object.hasOwn(now[is], name)) waiting.push([below, now[is][name], [...path, name]]);
      else lost.push([...path, name].join(' > '));
    }
  }
  return lost;
}
