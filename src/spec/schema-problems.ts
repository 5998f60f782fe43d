import type { z } from 'zod';
import { suggest, type Problem } from './problems.js';

type Issue = z.core.$ZodIssue;
type Path = NonNullable<Problem['path']>;

/** A problem with the shape of the input. */
export interface SchemaProblem extends Problem {
  path: Path;
  /** Whether the path ends in a key that does not belong there. */
  unknownKey?: boolean;
}

export function valueAt(input: unknown, path: readonly PropertyKey[]): unknown {
  return path.reduce<unknown>(
    (node, key) => (typeof node === 'object' && node !== null ? Reflect.get(node, key) : undefined),
    input,
  );
}

const kinds: Record<string, string> = {
  array: 'a list',
  boolean: 'true or false',
  int: 'a whole number',
  number: 'a number',
  object: 'a set of keys with values',
  record: 'a set of names with values',
  string: 'text',
  tuple: 'a list',
};

function shown(value: unknown): string {
  if (Array.isArray(value)) return 'a list';
  if (typeof value === 'object') return value === null ? 'nothing' : 'a set of keys';
  return typeof value === 'string' ? `"${value.slice(0, 60)}"` : String(value);
}

/** How badly one form of a union fits. The form that was probably meant has the right kind and the fewest strange keys. */
function misfit(issues: Issue[], value: unknown): number {
  let score = 0;
  for (const issue of issues) {
    const here = issue.path.length === 0;
    if (here && issue.code === 'invalid_union')
      score += Math.min(1e6, ...issue.errors.map((form) => misfit(form, value)));
    else if (here && (issue.code === 'invalid_type' || issue.code === 'invalid_value')) score += 1e6;
    else if (here && issue.code === 'unrecognized_keys') score += 100 * issue.keys.length;
    else if (issue.path.length === 1 && valueAt(value, issue.path) === undefined)
      score += issue.code === 'invalid_union' && issue.errors.length === 0 ? 1e4 : 60;
    else score += 1;
  }
  return score;
}

function choicesOf(issue: Issue): string[] {
  if (issue.code === 'invalid_value') return issue.values.map(String);
  if (issue.code === 'invalid_type') return [kinds[issue.expected] ?? issue.expected];
  if (issue.code !== 'invalid_union') return [];
  const { options } = issue as { options?: unknown[] };
  return (
    options?.map(String) ?? [
      ...new Set(issue.errors.flat().flatMap((inner) => (inner.path.length === 0 ? choicesOf(inner) : []))),
    ]
  );
}

function wordingOf(issue: Issue, value: unknown, key: PropertyKey | undefined): string {
  const choices = choicesOf(issue);
  const isNamed = issue.code === 'invalid_value' || (issue.code === 'invalid_union' && issue.errors.length === 0);
  if (choices.length > 0 && value === undefined)
    return `${String(key ?? 'the model')} is missing. It must be ${choices.join(' or ')}.`;
  if (isNamed && choices.length > 0)
    return `${shown(value)} is not a choice for ${String(key)}.${suggest(String(value), choices)}`;
  if (choices.length > 0)
    return `${typeof key === 'string' ? `${key} ` : ''}must be ${choices.join(' or ')}, not ${shown(value)}.`;
  if (issue.code === 'too_small' && issue.origin === 'number')
    return `${String(key)} must be ${issue.inclusive ? 'at least' : 'above'} ${issue.minimum}, not ${shown(value)}.`;
  if (issue.code === 'too_big' && issue.origin === 'number')
    return `${String(key)} must be ${issue.inclusive ? 'at most' : 'under'} ${issue.maximum}, not ${shown(value)}.`;
  if (issue.code === 'too_small' && issue.origin === 'array')
    return `needs at least ${issue.minimum} ${issue.minimum === 1 ? 'entry' : 'entries'}.`;
  if (issue.code === 'invalid_key') return `the key "${String(key)}" ${issue.issues[0]?.message ?? 'is not valid'}.`;
  return issue.message;
}

/** A schema's complaints in plain words. Of a union's forms, only that which was probably meant is heard. */
export function schemaProblems(issues: readonly Issue[], input: unknown, prefix: Path = []): SchemaProblem[] {
  return issues.flatMap((issue): SchemaProblem[] => {
    const path = [...prefix, ...issue.path.map((key) => (typeof key === 'number' ? key : String(key)))];
    const value = valueAt(input, path);
    if (issue.code === 'unrecognized_keys') {
      const messages = issue.message.split('\n');
      return issue.keys.map((key, place) => ({
        path: [...path, key],
        message: messages[place] ?? issue.message,
        unknownKey: true,
      }));
    }
    if (issue.code === 'invalid_union' && issue.errors.length > 0) {
      const scores = issue.errors.map((form) => misfit(form, value));
      const best = Math.min(...scores);
      if (best < 1e6) return schemaProblems(issue.errors[scores.indexOf(best)], input, path);
    }
    return [{ path, message: wordingOf(issue, value, path.at(-1)) }];
  });
}
