/** Changing the numbers of a model. */
import { isEstimated, isNumberDetails, type ModelNumber, type NumberDetails } from '../spec/number.js';
import { parseSpec } from '../spec/parse.js';
import { InputError } from '../spec/problems.js';
import { valueAt } from '../spec/schema-problems.js';
import type { Spec } from '../spec/spec.js';
import { placedNumbers } from '../spec/walk.js';

function withChanges(spec: Spec, names: string[], change: (number: ModelNumber, name: string) => ModelNumber): Spec {
  const copy: Spec = { ...JSON.parse(JSON.stringify({ ...spec, data: undefined })), data: spec.data };
  for (const { name, number, path } of placedNumbers(copy)) {
    const holder = valueAt(copy, path.slice(0, -1)) as object;
    if (names.includes(name)) Reflect.set(holder, path[path.length - 1], change(number, name));
  }
  return parseSpec(copy);
}

/** The model with other values for some of its numbers. */
export function withValues(spec: Spec, values: Record<string, number>): Spec {
  return withChanges(spec, Object.keys(values), (number, name) =>
    isNumberDetails(number) ? { ...number, value: values[name] } : values[name],
  );
}

/** Bounds of a number that is not estimated may still shape its deviations or its link to a covariate. */
function fixedAt(number: ModelNumber, value: number): ModelNumber {
  if (!isNumberDetails(number)) return value;
  const bounds =
    (number.environment ?? number.deviations ?? number.trend ?? number.blocks)
      ? {}
      : { min: undefined, max: undefined };
  return { ...number, ...bounds, value, estimate: false, phase: undefined, prior: undefined, softBounds: undefined };
}

/** The model with some of its numbers fixed at other values, whatever their bounds and priors were. */
export function withFixed(spec: Spec, values: Record<string, number>): Spec {
  return withChanges(spec, Object.keys(values), (number, name) => fixedAt(number, values[name]));
}

/** A fixed number as a parameter with the same objective. It keeps its bounds only where they may shape something. */
function asParameter(number: ModelNumber): NumberDetails {
  const details = typeof number === 'number' ? { value: number } : number;
  if (isEstimated(details)) return details;
  const bounds = (details.prior ?? details.environment ?? details.deviations) ? {} : { min: undefined, max: undefined };
  return { ...details, ...bounds, estimate: true, scale: 'linear', softBounds: undefined };
}

/**
 * The model with these numbers among its parameters, so that one compiled objective can hold them at any value.
 * Nothing if one of them is a setting that cannot be estimated, such as a weight.
 */
export function withParameters(spec: Spec, names: string[]): Spec | undefined {
  try {
    return withChanges(spec, names, asParameter);
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}
