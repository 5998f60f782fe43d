import { describeYears } from '../../spec/checks/checker.js';

/** One thing that an update did to a model. */
export interface ModelChange {
  /** A key by its path, with blocks by their first years, or a table. */
  what: string;
  change: string;
}

type Part = Record<string, unknown>;

const isPart = (value: unknown): value is Part => typeof value === 'object' && value !== null && !Array.isArray(value);
const same = (first: unknown, second: unknown): boolean => JSON.stringify(first) === JSON.stringify(second);

/** A list of blocks or the like by their first years, as an overlay names them. */
function byFirstYear(list: unknown): Map<number, Part> | undefined {
  if (!Array.isArray(list) || !list.every((item) => isPart(item) && Number.isInteger(item.from))) return undefined;
  const entries = new Map<number, Part>(list.map((item) => [item.from, item]));
  return entries.size === list.length ? entries : undefined;
}

function shown(value: unknown): string {
  if (value === undefined || (Array.isArray(value) && value.length === 0)) return 'none';
  if (!Array.isArray(value))
    return isPart(value) && 'from' in value ? `${value.from} to ${value.to ?? 'the end'}` : JSON.stringify(value);
  const years = value.map((item) => (isPart(item) ? item.year : item));
  if (!years.every(Number.isInteger) || (years.length <= 4 && !isPart(value[0]))) return value.map(shown).join(', ');
  return `${isPart(value[0]) ? `${value.length} in ` : ''}${describeYears([...new Set(years)].sort((a, b) => a - b))}`;
}

/** The overlay that turns one model into another, or nothing if they are the same. Each change is added to a list. */
export function difference(old: unknown, now: unknown, changes: ModelChange[], path: unknown[] = []): unknown {
  if (same(old, now)) return undefined;
  const below = <Key>(keys: Key[], pair: (key: Key) => [unknown, unknown]): [Key, unknown][] =>
    keys.flatMap((key): [Key, unknown][] => {
      const change = difference(...pair(key), changes, [...path, key]);
      return change === undefined ? [] : [[key, change]];
    });
  const isWindow = isPart(old) && isPart(now) && same(Object.keys(now), ['from', 'to']) && old.from !== now.from;
  if (isPart(old) && isPart(now) && !isWindow)
    return Object.fromEntries(below(Object.keys({ ...old, ...now }), (key) => [old[key], now[key]]));
  const [before, after] = [old, now].map(byFirstYear);
  if (before && after && same([...before.keys()], [...after.keys()]))
    return new Map(below([...before.keys()], (year) => [before.get(year), after.get(year)]));
  const isDeep = Array.isArray(old) && Array.isArray(now) && old.length === now.length && old.every(isPart);
  // Another list is written again whole, but only what differs in it is listed.
  if (isDeep) now.forEach((item, place) => difference(old[place], item, changes, [...path, place + 1]));
  else changes.push({ what: path.join('.'), change: `${shown(old)} → ${shown(now)}` });
  return now === undefined || (Array.isArray(now) && now.length === 0) ? null : now;
}
