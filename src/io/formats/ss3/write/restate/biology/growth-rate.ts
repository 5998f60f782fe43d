import type { ModelNumber } from '../../../../../../spec/number.js';
import type { GrowthCurve } from '../../../../../../spec/stock.js';
import type { GrowthSetup } from '../../../parse/biology.js';
import { Restating } from '../restating.js';
import { sortedEntries } from './structure.js';

/** The form of K by age, as the reader ties its ages together: the ages at which it changes, K, and the multipliers. */
export function rateByAge(
  source: Restating,
  curve: GrowthCurve,
): Pick<GrowthSetup, 'form' | 'kAges'> & { numbers: ModelNumber[] } {
  const { k, kByAge } = curve;
  const points = typeof kByAge === 'object' && 'byAge' in kByAge ? sortedEntries(kByAge.byAge) : [];
  const steps = points.flatMap(([age, number], index) =>
    typeof number === 'object' && number.sameAs && number.times !== undefined
      ? { age, next: points[index + 1]?.[0], times: number.times, isOfK: number.sameAs.endsWith('.k') }
      : [],
  );
  if (steps.length === 0 || curve.shape !== undefined)
    source.refuse(curve, 'kByAge', 'K at an age is a multiple of K at another, or of `k`');
  if (typeof k === 'object' && k.sameAs?.includes('kByAge') && k.timesExp === undefined)
    return {
      form: 'kRising',
      kAges: steps.map(({ age }) => age),
      numbers: [points[0][1], ...steps.map(({ times }) => times)],
    };
  const isEach = steps.reverse().every(({ isOfK }) => isOfK);
  return {
    form: isEach ? 'kEach' : 'kFalling',
    kAges: steps.map(({ age, next }) => (isEach ? age : next - 1)),
    numbers: [k, ...steps.map(({ times }) => times)],
  };
}
