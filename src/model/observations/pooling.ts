import { range, total } from '../../numerics/lists.js';
import type { CompositionSettings, SizeSettings } from '../../spec/observation.js';

/** A sample as its likelihood takes it. */
export interface PooledSample {
  /** The pooled bin of each of its counts. */
  targets: number[];
  /** Observed, in the pooled bins, with the added constant. */
  proportions: number[];
}

/** The first and last of a group's bins that keep a place of their own. */
function tailsOf(
  proportions: number[],
  first: number,
  { tailCompression = -1, pooledLastBins = 0 }: CompositionSettings,
): [number, number] {
  let [low, high] = [first, proportions.length - 1];
  // A group whose fish are all in one bin keeps every bin: pooled, it would say nothing.
  if (proportions.filter((share) => share > 0).length < 2) return [low, high];
  while (low < high && total(proportions.slice(0, low + 1)) <= tailCompression) low++;
  high = Math.max(low, high - pooledLastBins);
  while (high > low && total(proportions.slice(high)) <= tailCompression) high--;
  return [low, high];
}

/** Pools the groups in the first bins and the tails of each group that are thin in `original`, and adds the constant. */
export function poolSample(
  { counts, bins }: { counts: number[]; bins: number[] },
  settings: CompositionSettings & Pick<SizeSettings, 'groupsWithConstant'>,
  original = counts,
): PooledSample {
  const { pooledGroupBins = 0, addedConstant = 0, groupsWithConstant = 0 } = settings;
  const sumInto = (values: number[], targets: number[], size: number): number[] => {
    const whole = total(values);
    const sums = Array<number>(size).fill(0);
    targets.forEach((target, place) => (sums[target] += values[place] / whole));
    return sums;
  };
  const binOf = (place: number): number => place % bins.length;
  const sharedFirst = counts.map((_, place) => (binOf(place) < pooledGroupBins ? binOf(place) : place));
  const shares = sumInto(original, sharedFirst, counts.length);

  let size = 0;
  const pooled = range(0, counts.length / bins.length - 1).flatMap((group) => {
    const first = group === 0 ? 0 : Math.min(pooledGroupBins, bins.length);
    const [low, high] = tailsOf(shares.slice(group * bins.length, (group + 1) * bins.length), first, settings);
    const offset = size - low;
    size += high - low + 1;
    return bins.map((_, bin) => offset + Math.min(high, Math.max(low, bin)));
  });
  const targets = sharedFirst.map((place) => pooled[place]);
  const scale = 1 + Math.max(size, groupsWithConstant * bins.length) * addedConstant;
  return { targets, proportions: sumInto(counts, targets, size).map((share) => (share + addedConstant) / scale) };
}
