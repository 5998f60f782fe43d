/** Names differ between stocks, so numbers decide what belongs to what. A name only says what to try first. */
import { cholesky, solveCholesky } from '../../../../numerics/cholesky.js';
import { total } from '../../../../numerics/lists.js';

const synonyms: Record<string, string> = {
  lcomp: 'lc',
  lenc: 'lc',
  acomp: 'ac',
  agec: 'ac',
  cpue: 'u',
  rwq: 'rw',
  a501: 'a50',
  slope1: 'slope',
};
const fillers = new Set(['', 'lk', 'log', 'dm', 'w', 'sel', 'm', 'v', 'ob', 'pr', 'set', 'selpar', 'obs', 'val']);

function wordsOf(name: string): string[] {
  const words = name.toLowerCase().split(/[._]/);
  return words
    .map((word) => (Object.hasOwn(synonyms, word) ? synonyms[word] : word))
    .filter((word) => !fillers.has(word));
}

/** Whether two names have the same words, as `lk.agec.HB` and `acomp.HB.ob` have. */
export function isNamesake(one: string, other: string): boolean {
  return wordsOf(one).sort().join() === wordsOf(other).sort().join();
}

/** The items in the order of their likeness to a name. */
export function byLikeness<Item extends { name: string }>(name: string, items: readonly Item[]): Item[] {
  const words = wordsOf(name);
  const scored = items.map((item) => {
    const own = wordsOf(item.name);
    const shared = own.filter((word) => words.includes(word) || words.includes(word.replace(/\d+$/, '')));
    // A single letter only says what kind of thing it is.
    return { item, score: total(shared.map((word) => (word.length > 1 ? 3 : 2))) - 0.1 * own.length };
  });
  return scored.sort((one, other) => other.score - one.score).map(({ item }) => item);
}

/** What rounding to seven digits can do to a sum of products. */
export const rounding = 5e-6;

export function isNear(value: number, target: number, tolerance = rounding): boolean {
  return Math.abs(value - target) <= tolerance * Math.abs(target);
}

export function areNear(values: readonly number[], targets: readonly number[], tolerance = rounding): boolean {
  return values.every((value, place) => isNear(value, targets[place], tolerance));
}

export function farthest(values: readonly number[], targets: readonly number[]): number {
  let most = 0;
  for (let place = 0; place < values.length; place++) most = Math.max(most, Math.abs(values[place] - targets[place]));
  return Number.isNaN(most) ? Infinity : most;
}

/** Σ of the products of each place's values. */
export function sumOfProducts(one: readonly number[], other: readonly number[], third?: readonly number[]): number {
  let sum = 0;
  for (let place = 0; place < one.length; place++) sum += one[place] * other[place] * (third?.[place] ?? 1);
  return sum;
}

/** A value with no more digits than the `.rdat` has. */
export const rounded = (value: number, digits = 7): number => Number(value.toPrecision(digits));

export const geometricMean = (values: readonly number[]): number =>
  Math.exp(total(values.map(Math.log)) / values.length);

/**
 * The first candidate whose ratio is the same at all the places. Failing that, the one with the same ratio at most of
 * them, so that the proof can name the place that is out.
 */
export function inProportion<Candidate>(
  candidates: () => Iterable<Candidate>,
  places: readonly number[],
  ratioOf: (candidate: Candidate, place: number) => number,
): { candidate: Candidate; ratio: number } | undefined {
  const isSound = (ratio: number): boolean => ratio > 0 && ratio < Infinity;
  for (const allowed of places.length > 3 ? [0, Math.min(2, places.length / 4)] : [0]) {
    for (const candidate of candidates()) {
      for (const anchor of places.slice(0, Math.floor(allowed) + 1)) {
        const ratio = ratioOf(candidate, anchor);
        let misses = 0;
        const holds = (place: number): boolean => isNear(ratioOf(candidate, place), ratio) || ++misses <= allowed;
        if (isSound(ratio) && places.every(holds)) return { candidate, ratio };
      }
    }
  }
  return undefined;
}

/** The weights by which some vectors come nearest to adding up to a target. NaN if they are not independent. */
function leastSquares(parts: readonly number[][], target: readonly number[]): number[] {
  const products = Float64Array.from(parts.flatMap((one) => parts.map((other) => sumOfProducts(one, other))));
  const factor = cholesky(products, parts.length);
  const weights = Float64Array.from(parts, (part) => (factor ? sumOfProducts(part, target) : NaN));
  if (factor) solveCholesky(factor, parts.length, weights);
  return [...weights];
}

/** The same, if they are all positive and do add up to it. */
export function mixtureWeights(parts: readonly number[][], target: readonly number[]): number[] | undefined {
  const weights = leastSquares(parts, target);
  const mixed = target.map((_, place) => total(parts.map((part, which) => part[place] * weights[which])));
  return farthest(mixed, target) <= 1e-6 * Math.max(...target) && weights.every((weight) => weight > 0)
    ? weights
    : undefined;
}

/** Every choice of up to `most` items, the smallest first. */
export function* subsetsOf<Item>(items: readonly Item[], most = items.length): Generator<Item[]> {
  function* ofSize(size: number, from: number): Generator<Item[]> {
    if (size === 0) yield [];
    else
      for (let first = from; first < items.length; first++)
        for (const rest of ofSize(size - 1, first + 1)) yield [items[first], ...rest];
  }
  for (let size = 1; size <= most; size++) yield* ofSize(size, 0);
}
