/** One difference between two models, and how their parts are compared. */
import { isEstimated, isNumberDetails } from '../../spec/number.js';
import type { Spec } from '../../spec/spec.js';

export interface Change {
  kind: 'data' | 'structure' | 'weights';
  /** As a panel would call it. */
  name: string;
  /** The keys of the model file, or the tables, that it changes. */
  keys: string[];
  /** Changes with the same bond are one step, although each would be valid alone. It says why. */
  bond?: string;
  /** Gives a model this part of the new one. */
  apply(spec: Spec): Spec;
}

export interface Ends {
  old: Spec;
  now: Spec;
  /** Whether all fleets' changes of one kind are one change. */
  byKind?: boolean;
}

export type Part = Record<string, unknown>;

export const isPart = (value: unknown): value is Part =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

export const keysOfBoth = (first: object = {}, second: object = {}): string[] => Object.keys({ ...first, ...second });

function withoutStarts(part: Part): Part {
  if (isNumberDetails(part) && isEstimated(part))
    return { ...part, value: 'estimated', estimate: true, phase: undefined };
  return { ...part, phase: undefined, ...(part.estimate !== false && { start: undefined, estimate: undefined }) };
}

/** The same for two parts that differ only in the order of their keys, or in where and when their search starts. */
export function signatureOf(part: unknown): string {
  const byKey = ([first]: [string, unknown], [second]: [string, unknown]): number => (first < second ? -1 : 1);
  return JSON.stringify(part ?? null, (_, value: unknown) =>
    isPart(value) ? Object.fromEntries(Object.entries(withoutStarts(value)).sort(byKey)) : value,
  );
}

/** A copy with one part replaced, or removed if there is no value. All else is shared. */
export function withPart<Whole>(whole: Whole, [key, ...rest]: readonly string[], value: unknown): Whole {
  if (key === undefined) return value as Whole;
  const copy: Part = { ...(whole as Part | undefined) };
  copy[key] = withPart(copy[key], rest, value);
  if (copy[key] === undefined) delete copy[key];
  return copy as Whole;
}
