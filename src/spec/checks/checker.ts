import { suggest, type Problem } from '../problems.js';

export type Path = (string | number)[];

/** Collects what is wrong with a spec whose shape is right. */
export class Checker {
  readonly errors: Problem[] = [];
  readonly warnings: Problem[] = [];

  /** Records an error unless the condition holds, and returns whether it does. */
  require(condition: unknown, path: Path, message: string): boolean {
    if (!condition) this.errors.push({ path, message });
    return Boolean(condition);
  }

  warn(path: Path, message: string): void {
    this.warnings.push({ path, message });
  }

  /** Whether a name, if it is given, is one of the valid ones. `noun` is what they are: "fleet", "habitat". */
  known(name: string | undefined, path: Path, { noun, valid }: { noun: string; valid: readonly string[] }): boolean {
    if (name === undefined || valid.includes(name)) return true;
    return this.require(false, path, `${noun} "${name}" is not in the model.${suggest(name, valid)}`);
  }

  /** Requires exactly one of the keys, or with `optional` at most one. */
  oneOf<Owner extends object>(
    owner: Owner,
    keys: (keyof Owner & string)[],
    path: Path,
    { optional = false } = {},
  ): boolean {
    const given = keys.filter((key) => owner[key] !== undefined);
    const list = (names: string[], word: string): string => `${names.slice(0, -1).join(', ')} ${word} ${names.at(-1)}`;
    if (given.length > 1)
      return this.require(false, [...path, given[1]], `has ${list(given, 'and')}. Give only one of them.`);
    return this.require(optional || given.length === 1, path, `needs one of ${list(keys, 'or')}.`);
  }

  /** Refuses keys that would have no effect. */
  unused<Owner extends object>(owner: Owner, keys: (keyof Owner & string)[], path: Path, reason: string): void {
    for (const key of keys)
      this.require(owner[key] === undefined, [...path, key], `${key} has no effect ${reason}. Remove it.`);
  }

  ordered({ from, to }: { from?: number; to?: number }, path: Path): boolean {
    return this.require(
      (from ?? -Infinity) <= (to ?? Infinity),
      path,
      `runs backwards, from ${from} to ${to}. Swap the two.`,
    );
  }

  rising(values: readonly number[], path: Path): boolean {
    const fault = values.findIndex((value, place) => place > 0 && value <= values[place - 1]);
    return this.require(fault < 0, path, `must rise, but ${values[fault]} follows ${values[fault - 1]}.`);
  }

  count(values: readonly unknown[], path: Path, { needed, of }: { needed: number; of: string }): boolean {
    return this.require(
      values.length === needed,
      path,
      `has ${values.length} values, and needs ${needed}: one for each ${of}.`,
    );
  }
}

/** "1990 to 1993, 2001", for whole numbers in order. */
export function describeYears(years: readonly number[]): string {
  const runs: number[][] = [];
  for (const year of years) {
    const run = runs.at(-1);
    if (run && run[1] === year - 1) run[1] = year;
    else runs.push([year, year]);
  }
  const words = runs.map(([from, to]) => (from === to ? `${from}` : `${from} to ${to}`));
  return words.length > 6 ? `${words.slice(0, 6).join(', ')}, …` : words.join(', ');
}
