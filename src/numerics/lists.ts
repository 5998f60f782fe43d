/** The whole numbers from `first` to `last`, both included. */
export function range(first: number, last: number): number[] {
  return Array.from({ length: Math.max(0, last - first + 1) }, (_, step) => first + step);
}

export function total(values: Iterable<number>): number {
  let sum = 0;
  for (const value of values) sum += value;
  return sum;
}

/** Where each of several lists starts when all stand end to end. */
export function offsetsOf(lengths: readonly number[]): number[] {
  let end = 0;
  return lengths.map((length) => (end += length) - length);
}

/** Each value as many times as its count says. */
export function repeated(values: readonly number[], counts: readonly number[]): Float64Array {
  const result = new Float64Array(total(counts));
  offsetsOf(counts).forEach((start, place) => result.fill(values[place], start, start + counts[place]));
  return result;
}

/** Lists end to end. `flat` and `flatMap` take many times as long on long lists. */
export function endToEnd<Item>(lists: readonly (readonly Item[])[]): Item[] {
  const items: Item[] = [];
  for (const list of lists) for (let place = 0; place < list.length; place++) items.push(list[place]);
  return items;
}

/** The items that share each key, in order of first appearance. */
export function groupBy<Item, Key>(items: Iterable<Item>, keyOf: (item: Item) => Key): Map<Key, Item[]> {
  const groups = new Map<Key, Item[]>();
  for (const item of items) {
    const key = keyOf(item);
    const group = groups.get(key);
    if (group) group.push(item);
    else groups.set(key, [item]);
  }
  return groups;
}

/** The items that share every one of several keys. */
export function splitBy<Item>(items: Item[], keys: ((item: Item) => unknown)[]): Item[][] {
  return keys.reduce((groups, keyOf) => groups.flatMap((group) => [...groupBy(group, keyOf).values()]), [items]);
}

/** The first item with each key, and for every item the place of its key among those. */
export function distinct<Item>(
  items: readonly Item[],
  keyOf: (item: Item) => unknown,
): { firsts: Item[]; places: number[] } {
  const firsts: Item[] = [];
  const known = new Map<unknown, number>();
  return { firsts, places: items.map((item) => remember(known, keyOf(item), () => firsts.push(item) - 1)) };
}

/** The runs of neighbours with the same key. */
export function runsOf(keys: readonly unknown[]): { start: number; length: number }[] {
  const runs: { start: number; length: number }[] = [];
  keys.forEach((key, position) => {
    if (position > 0 && key === keys[position - 1]) runs[runs.length - 1].length++;
    else runs.push({ start: position, length: 1 });
  });
  return runs;
}

/** The value kept under a key, made on first use. */
export function remember<Key, Value>(
  store: { has(key: Key): boolean; get(key: Key): Value | undefined; set(key: Key, value: Value): unknown },
  key: Key,
  make: () => Value,
): Value {
  if (!store.has(key)) store.set(key, make());
  return store.get(key) as Value;
}
