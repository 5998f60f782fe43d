// Takes apart the sums and products of a spec's numbers, to find the parameters that SS3 would build them from.
import type { ModelNumber, NumberDetails } from '../../../../../spec/number.js';
import { tidy, type Restating } from './restating.js';

function hasOnly(number: NumberDetails, keys: (keyof NumberDetails)[]): boolean {
  return Object.entries(number).every(([key, value]) => value === undefined || keys.includes(key as never));
}

/** The number itself, in place of a tie to it. */
export function untied(source: Restating, number: ModelNumber): ModelNumber {
  if (typeof number === 'number') return number;
  const { sameAs, value, times } = number;
  if (sameAs !== undefined && hasOnly(number, ['sameAs']))
    return untied(source, source.model.registry.find(sameAs)!.number);
  if (value === 1 && times !== undefined && hasOnly(number, ['value', 'times'])) return untied(source, times);
  const isBare = hasOnly(number, ['value', 'label']) || (!number.estimate && hasOnly(number, ['value', 'estimate']));
  return value !== undefined && isBare ? value : number;
}

/** Whether two numbers, or two parts of a spec, are the same parameters and fixed values. */
export function isSame(source: Restating, one: unknown, other: unknown): boolean {
  if (typeof one !== 'object' || typeof other !== 'object' || !one || !other) {
    const [a, b] = [one, other].map((part) => (part && typeof part === 'object' ? untied(source, part) : part));
    return a === b;
  }
  const [a, b] = [one, other].map((part) => (Array.isArray(part) ? part : untied(source, part)));
  if (a === b) return true;
  if (typeof a === 'number' || typeof b === 'number' || source.isEstimated(a) || source.isEstimated(b)) return false;
  return Object.keys({ ...a, ...b }).every((key) => isSame(source, a[key as never], b[key as never]));
}

/** What a number is before one of its changes. */
function before(number: NumberDetails, change: 'plus' | 'timesExp'): ModelNumber | undefined {
  if (number[change] === undefined || !hasOnly(number, ['value', 'sameAs', 'times', change])) return undefined;
  return { ...number, [change]: undefined };
}

/** A sum, as its fixed part and its other terms. */
export function termsOf(source: Restating, given: ModelNumber): { fixed: number; terms: NumberDetails[] } {
  const number = untied(source, given);
  if (typeof number === 'number') return { fixed: number, terms: [] };
  const head = before(number, 'plus');
  if (head === undefined) return { fixed: 0, terms: [number] };
  const [first, second] = [head, number.plus!].map((part) => termsOf(source, part));
  return { fixed: first.fixed + second.fixed, terms: [...first.terms, ...second.terms] };
}

/** The one number that is added to `base` to give `number`, if there is one. */
export function difference(source: Restating, number: ModelNumber, base: ModelNumber): ModelNumber | undefined {
  const [whole, part] = [number, base].map((one) => termsOf(source, one));
  const rest = whole.terms.filter((term) => !part.terms.includes(term));
  if (whole.terms.length - rest.length !== part.terms.length) return undefined;
  const fixed = whole.fixed - part.fixed;
  if (rest.length === 0) return tidy(fixed);
  return rest.length === 1 && Math.abs(fixed) < 1e-12 ? rest[0] : undefined;
}

/** The x for which `number` is `base` times e^x, if there is one. */
export function logRatio(source: Restating, given: ModelNumber, base: ModelNumber): ModelNumber | undefined {
  if (isSame(source, given, base)) return 0;
  const [number, from] = [given, base].map((one) => untied(source, one));
  if (typeof number === 'number')
    return typeof from === 'number' && number / from > 0 ? tidy(Math.log(number / from)) : undefined;
  const head = before(number, 'timesExp');
  return head !== undefined && isSame(source, head, from) ? number.timesExp : undefined;
}

/** The x for which `number` is `factor` times x, if it is written so or is fixed. */
export function quotient(source: Restating, given: ModelNumber, factor: number): ModelNumber | undefined {
  const number = untied(source, given);
  if (typeof number === 'number') return tidy(number / factor);
  if (factor === 1) return number;
  return number.value === factor && hasOnly(number, ['value', 'times']) ? number.times : undefined;
}

/** Values by season as one number, and the logarithm of each season's multiple of it. */
export function seasonalEffectsOf(
  source: Restating,
  given: { bySeason: ModelNumber[] },
): { base: ModelNumber; effects: ModelNumber[] } {
  const first = untied(source, given.bySeason[0]);
  const base = (typeof first === 'object' ? before(first, 'timesExp') : undefined) ?? first;
  const effects = given.bySeason.map((number) => logRatio(source, number, base));
  if (effects.includes(undefined)) source.refuse(given, 'bySeason', 'each season has a multiple of one value');
  return { base, effects: effects.map((effect) => effect ?? 0) };
}
