/** The parameters that `parm.cons` lists, and their priors. */
import type { ModelNumber, NumberDetails, Prior } from '../../../../spec/number.js';
import { lgamma } from '../../../../tensor/graph/special.js';
import type { BamOutput, Entry } from '../parse/output.js';

export interface BamParameter extends Entry {
  start: number;
  lower: number;
  upper: number;
  phase: number;
  priorMean: number;
  /** A negative one is a CV. */
  priorVariance: number;
  /** 1 is none, 2 lognormal, 3 normal and 4 beta. */
  priorType: number;
  estimate: number;
  /** Whether only the `.dat` gives its start, bounds and prior. */
  isUnlisted?: boolean;
  /** Its one object in the spec, once it has been asked for. */
  number?: NumberDetails;
}

export const isFree = ({ phase }: BamParameter): boolean => phase > 0;

/** A parameter from the seven values that a `.dat` gives for it, and its estimate. */
export function parameterOf({ name, offset }: Entry, values: readonly number[]): BamParameter {
  const [start, lower, upper, phase, priorMean, priorVariance, priorType, estimate] = values;
  return { name, offset, start, lower, upper, phase, priorMean, priorVariance, priorType, estimate };
}

export function fixedParameter(entry: Entry, value: number): BamParameter {
  return parameterOf(entry, [value, value, value, -1, 0, 0, 1, value]);
}

/** Some templates write one parameter under two names. */
export function listedParameters(output: BamOutput): BamParameter[] {
  const seen = new Set<string>();
  const columns = output.columns('parm.cons');
  if (columns.length === 0) output.column('parm.cons', 'log_R0');
  return columns.flatMap((column) => {
    if (column.values.length !== 8 || column.values.some(Number.isNaN))
      throw output.fault(column, `${column.name} needs eight values, from its start to its estimate.`);
    const parameter = parameterOf(column, column.values);
    if (!isFree(parameter) || isIdle(parameter)) return parameter;
    const identity = column.values.join();
    return seen.has(identity) ? [] : (seen.add(identity), parameter);
  });
}

/** Whether an estimate is where no data would have left it: at its start, or at the peak of its prior. */
export function isIdle({ estimate, start, lower, upper, priorMean, priorType }: BamParameter): boolean {
  return [start, ...(priorType === 1 ? [] : [priorMean])].some(
    (rest) => Math.abs(estimate - rest) <= 2e-4 * (upper - lower),
  );
}

function varianceOf({ priorMean: mean, priorVariance: given, priorType }: BamParameter): number {
  if (given >= 0) return given;
  if (priorType === 2) return Math.log1p(given ** 2);
  return mean === 0 ? -given : (given * mean) ** 2;
}

/** BAM's negative log prior at a value. */
export function priorTerm(parameter: BamParameter, value = parameter.estimate): number {
  const { priorMean: mean, priorType } = parameter;
  const variance = varianceOf(parameter);
  if (priorType === 2 || priorType === 3)
    return ((priorType === 2 ? Math.log(value / mean) : value - mean) ** 2 / variance + Math.log(variance)) / 2;
  if (priorType !== 4) return 0;
  const [rising, falling] = [mean, 1 - mean].map((share) => share * ((mean * (1 - mean)) / variance - 1));
  return (
    (1 - rising) * Math.log(value) +
    (1 - falling) * Math.log(1 - value) +
    lgamma(rising) +
    lgamma(falling) -
    lgamma(rising + falling)
  );
}

/** A parameter's prior, counted some number of times. */
export function priorOf(parameter: BamParameter, times = 1): Prior | undefined {
  const { priorMean: mean, priorType } = parameter;
  const sd = Number(Math.sqrt(varianceOf(parameter) / times).toPrecision(10));
  if (times === 0) return undefined;
  if (priorType === 2) return { distribution: 'lognormal', median: mean, logSd: sd, densityOf: 'log' };
  if (priorType === 3) return { distribution: 'normal', mean, sd };
  return priorType === 4 ? { distribution: 'beta', mean, sd, lower: 0, upper: 1 } : undefined;
}

/** A parameter as a number of the spec, at its estimate. Each use gives the same object, which ties them. */
export function numberOf(parameter: BamParameter | number): ModelNumber {
  if (typeof parameter === 'number') return parameter;
  if (!isFree(parameter)) return parameter.estimate;
  const { estimate, lower: min, upper: max, phase, name: label } = parameter;
  return (parameter.number ??= {
    value: Math.min(max, Math.max(min, estimate)),
    min,
    max,
    phase,
    prior: priorOf(parameter),
    label,
  });
}

/** A parameter and a constant or another parameter, added. */
export function plus(parameter: BamParameter, added: ModelNumber): ModelNumber {
  const number = numberOf(parameter);
  if (added === 0) return number;
  if (typeof number === 'number')
    return typeof added === 'number' ? Number((number + added).toPrecision(12)) : { value: number, plus: added };
  return { value: 1, times: number, plus: added };
}
