import { InvalidArgumentError } from 'commander';
import { suggest } from '../spec/problems.js';

/** One flag of a command. Its key `noHessian` is typed `--no-hessian`. */
export interface Flag<Value> {
  /** What stands for its value in the help. A switch has none. */
  placeholder?: string;
  description: string;
  required?: boolean;
  /** Its value when it is not given. */
  absent: Value;
  read(text: string, previous: Value): Value;
}

/** A flag with no value. */
export function toggle(description: string): Flag<boolean> {
  return { description, absent: false, read: () => true };
}

function valued<Value>(
  placeholder: string,
  description: string,
  read: (text: string) => Value,
): Flag<Value | undefined> {
  return { placeholder, description, absent: undefined, read };
}

export function text(placeholder: string, description: string): Flag<string | undefined> {
  return valued(placeholder, description, (given) => {
    if (given.trim() === '') throw new InvalidArgumentError('It is empty.');
    return given;
  });
}

export interface Bounds {
  min?: number;
  max?: number;
}

function readNumber(given: string, { min = -Infinity, max = Infinity }: Bounds, whole: boolean): number {
  const value = /^\s*[-+]?[\d.]/.test(given) ? Number(given) : NaN;
  if (!(whole ? Number.isSafeInteger(value) : Number.isFinite(value))) {
    throw new InvalidArgumentError(`It must be a ${whole ? 'whole number' : 'number, such as 0.3'}.`);
  }
  if (value < min) throw new InvalidArgumentError(`It must be at least ${min}.`);
  if (value > max) throw new InvalidArgumentError(`It must be at most ${max}.`);
  return value;
}

export function number(placeholder: string, description: string, bounds: Bounds = {}): Flag<number | undefined> {
  return valued(placeholder, description, (given) => readNumber(given, bounds, false));
}

export function integer(placeholder: string, description: string, bounds: Bounds = {}): Flag<number | undefined> {
  return valued(placeholder, description, (given) => readNumber(given, bounds, true));
}

export function choice<const Name extends string>(names: readonly Name[], description: string): Flag<Name | undefined> {
  return valued(
    names.length > 3 ? 'name' : names.join('|'),
    names.length > 3 ? `${description} One of: ${names.join(', ')}.` : description,
    (given) => {
      const name = names.find((candidate) => candidate.toLowerCase() === given.toLowerCase());
      if (name === undefined) throw new InvalidArgumentError(suggest(given, names).trim());
      return name;
    },
  );
}

/** A flag that may be given several times. */
export function repeated<Value>(flag: Flag<Value | undefined>): Flag<Value[] | undefined> {
  return {
    ...flag,
    absent: undefined,
    read: (given, previous = []) => [...previous, flag.read(given, undefined) as Value],
  };
}

/**
 * A flag that takes several values with commas between them, and may be given several times. PowerShell hands `a,b`
 * over as `a b`, so a `gap` parts values too.
 */
export function commaSeparated<Value>(flag: Flag<Value | undefined>, gap = /\s+/): Flag<Value[] | undefined> {
  const each = repeated(flag);
  return {
    ...each,
    placeholder: `${flag.placeholder},...`,
    read: (given, previous) =>
      given
        .split(',')
        .flatMap((part) => part.trim().split(gap))
        .reduce((values, part) => each.read(part, values), previous),
  };
}

/** The gap after `name=number`, where the name may hold spaces of its own. */
export const afterNumber = /(?<==[\d.]\S*)\s+/;

/** A list of the model's names. They may hold spaces, so only `namesIn`, which knows them, can part them at one. */
export function nameList(placeholder: string, description: string): Flag<string[] | undefined> {
  return commaSeparated(text(placeholder, description), /,/);
}

export function required<Value>(flag: Flag<Value | undefined>): Flag<Value> {
  return { ...flag, required: true } as Flag<Value>;
}
