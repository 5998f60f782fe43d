import type { NumberDetails } from './number.js';
import type { Spec } from './spec.js';
import type { PlacedNumber } from './walk.js';

interface Domain {
  lower: number;
  upper: number;
  scale: 'linear' | 'log';
}

const anything: Domain = { lower: -Infinity, upper: Infinity, scale: 'linear' };
const positive: Domain = { lower: 0, upper: Infinity, scale: 'log' };
const nonNegative: Domain = { lower: 0, upper: Infinity, scale: 'linear' };
const proportion: Domain = { lower: 0, upper: 1, scale: 'linear' };

const correlation: Domain = { ...anything, lower: -0.999, upper: 0.999 };

/** What a number may be when the file gives no bounds, by the key that it stands under. */
const natural: Record<string, Domain> = {
  adult: positive,
  alpha: { ...positive, lower: 1 },
  asymptoticLength: positive,
  attraction: positive,
  breakpoint: proportion,
  binCorrelation: correlation,
  catchability: positive,
  coefficient: positive,
  correlation,
  cv: positive,
  distances: positive,
  effort: positive,
  extraSd: nonNegative,
  femaleShare: proportion,
  floor: proportion,
  initialF: nonNegative,
  juvenile: positive,
  initialLoss: proportion,
  k: positive,
  kByAge: positive,
  lorenzen: positive,
  lossRate: nonNegative,
  maturity: proportion,
  maxRate: positive,
  mortalityRelief: proportion,
  multiplier: positive,
  naturalMortality: positive,
  old: positive,
  overdispersion: { ...nonNegative, lower: 1 },
  power: positive,
  probability: proportion,
  processVariance: nonNegative,
  referenceLength: positive,
  relativeStrength: nonNegative,
  releaseMortality: proportion,
  retention: proportion,
  sd: positive,
  selectivity: nonNegative,
  steepness: { ...anything, lower: 0.2, upper: 1 },
  total: nonNegative,
  velocity: positive,
  width95: positive,
  yearCorrelation: correlation,
  young: positive,
};

/** Keys that only say which entry of a schedule a number is. */
const transparent = new Set([
  'age',
  'length',
  'byAge',
  'fromAge',
  'fromYear',
  'byClass',
  'bySeason',
  'bySettlement',
  'blocks',
  'value',
  'level',
]);

/** Keys whose children are named by the user. */
const holdsNames = new Set(['attraction', 'bySettlement', 'byStock', 'parameters']);

function keyOf(path: PlacedNumber['path']): string {
  if (path[0] === 'distances') return 'distances';
  const keys = path.map(String).filter((key, depth) => !holdsNames.has(String(path[depth - 1])) && key !== 'byStock');
  return keys.findLast((key) => !transparent.has(key) && Number.isNaN(Number(key))) ?? '';
}

const ofProportions = ['retention', 'releaseMortality', 'maturity', 'probability', 'routes', 'compensation'];

/** What a number can mean where it stands, whatever bounds it is given. */
export function naturalDomain(spec: Spec, { number, path }: PlacedNumber): Domain {
  if (typeof number === 'object' && (number.times ?? number.timesExp ?? number.plus) !== undefined) return anything;
  const key = keyOf(path);
  if (key === 'asymptote' || key === 'share') {
    return path.slice(2).some((step) => ofProportions.includes(String(step))) ? proportion : nonNegative;
  }
  // An index with normal errors may fall as the quantity rises.
  if (
    key === 'catchability' &&
    path[2] === 'observations' &&
    spec.fleets[path[1]].observations.index?.distribution === 'normal'
  ) {
    const { value = 0, min = 0 } = typeof number === 'number' ? { value: number } : number;
    if (Math.min(value, min) < 0) return anything;
  }
  if (key === 'steepness' && spec.recruitment[path[1]].curve.startsWith('ricker'))
    return { ...natural.steepness, upper: Infinity };
  return Object.hasOwn(natural, key) ? natural[key] : anything;
}

/** The bounds of an estimated number, and the scale on which to search for it. */
export function domainOf(spec: Spec, entry: PlacedNumber & { number: NumberDetails }): Domain {
  const domain = naturalDomain(spec, entry);
  const { min: lower = domain.lower, max: upper = domain.upper, value = 0 } = entry.number;
  const wide = lower <= 0 || upper / lower > 100;
  const logSuits = domain.scale === 'log' && lower >= 0 && value > 0 && wide;
  const scale = entry.number.scale ?? (logSuits ? 'log' : 'linear');
  return { lower: scale === 'log' ? Math.max(0, lower) : lower, upper, scale };
}
