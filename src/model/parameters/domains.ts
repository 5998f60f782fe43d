import type { NumberDetails } from '../../spec/number.js';
import type { Spec } from '../../spec/spec.js';
import type { PlacedNumber } from '../../spec/walk.js';

interface Domain {
  lower: number;
  upper: number;
  scale: 'linear' | 'log';
}

const anything: Domain = { lower: -Infinity, upper: Infinity, scale: 'linear' };
const positive: Domain = { lower: 0, upper: Infinity, scale: 'log' };
const nonNegative: Domain = { lower: 0, upper: Infinity, scale: 'linear' };
const proportion: Domain = { lower: 0, upper: 1, scale: 'linear' };

/** What a number may be when the file gives no bounds, by the key that it stands under. */
const natural: Record<string, Domain> = {
  alpha: { ...positive, lower: 1 },
  asymptote: proportion,
  asymptoticLength: positive,
  attraction: positive,
  catchability: positive,
  coefficient: positive,
  correlation: { ...anything, lower: -0.999, upper: 0.999 },
  distances: positive,
  effort: positive,
  extraSd: nonNegative,
  femaleShare: proportion,
  initialF: nonNegative,
  k: positive,
  lorenzen: positive,
  maturity: proportion,
  multiplier: positive,
  naturalMortality: positive,
  old: positive,
  probability: proportion,
  processVariance: nonNegative,
  releaseMortality: proportion,
  retention: proportion,
  sd: positive,
  selectivity: nonNegative,
  share: proportion,
  steepness: { ...anything, lower: 0.2, upper: 1 },
  velocity: positive,
  width95: positive,
  young: positive,
};

/** Keys that only say which entry of a schedule a number is. */
const transparent = new Set(['age', 'length', 'byAge', 'byClass', 'bySeason', 'blocks', 'value', 'level']);

/** Keys whose children are named by the user. */
const holdsNames = new Set(['attraction', 'byStock', 'parameters']);

function keyOf(path: PlacedNumber['path']): string {
  if (path[0] === 'distances') return 'distances';
  const keys = path.map(String).filter((key, depth) => !holdsNames.has(String(path[depth - 1])) && key !== 'byStock');
  return keys.findLast((key) => !transparent.has(key) && Number.isNaN(Number(key))) ?? '';
}

/** The bounds of an estimated number, and the scale on which to search for it. */
export function domainOf(spec: Spec, { number, path }: PlacedNumber & { number: NumberDetails }): Domain {
  const key = keyOf(path);
  const modified = (number.times ?? number.timesExp ?? number.plus) !== undefined;
  let domain = Object.hasOwn(natural, key) && !modified ? natural[key] : anything;
  if (key === 'steepness' && spec.recruitment[path[1]].curve === 'ricker') domain = { ...domain, upper: Infinity };
  const { min: lower = domain.lower, max: upper = domain.upper, value = 0 } = number;
  const wide = lower <= 0 || upper / lower > 100;
  const logSuits = domain.scale === 'log' && lower >= 0 && value > 0 && wide;
  const scale = number.scale ?? (logSuits ? 'log' : 'linear');
  return { lower: scale === 'log' ? Math.max(0, lower) : lower, upper, scale };
}
