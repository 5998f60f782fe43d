import { total } from '../../../numerics/lists.js';
import type { CompositionSettings, SizeSettings } from '../../../spec/observation.js';

/** A sample as its likelihood takes it. */
export interface PooledSample {
  /** The pooled bin of each of its counts. */
  targets: number[];
  /** Observed, in the pooled bins, with the added constant. */
  proportions: number[];
}

const isHeld = (share: number): boolean => share > 0;

/** The share of the values' total that goes to each target. */
function sharesOf(values: number[], targets: number[], size: number): number[] {
  const whole = total(values);
  const shares = Array<number>(size).fill(0);
  for (let place = 0; place < targets.length; place++) shares[targets[place]] += values[place] / whole;
  return shares;
}

/** The first and last of a group's bins that keep a place of their own. */
function tailsOf(
  proportions: number[],
  first: number,
  { tailCompression = -1, pooledLastBins = 0 }: CompositionSettings,
): [number, number] {
  let [low, high] = [first, proportions.length - 1];
  // A group whose fish are all in one bin keeps every bin: pooled, it would say nothing.
  if (proportions.findIndex(isHeld) === proportions.findLastIndex(isHeld)) return [low, high];
  let below = total(proportions.slice(0, low + 1));
  while (low < high && below <= tailCompression) below += proportions[++low];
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
  const binOf = (place: number): number => place % bins.length;
  const sharedFirst = counts.map((_, place) => (binOf(place) < pooledGroupBins ? binOf(place) : place));
  const shares = sharesOf(original, sharedFirst, counts.length);

  let size = 0;
  const pooled: number[] = [];
  for (let start = 0; start < counts.length; start += bins.length) {
    const first = start === 0 ? 0 : Math.min(pooledGroupBins, bins.length);
    const [low, high] = tailsOf(shares.slice(start, start + bins.length), first, settings);
    for (let bin = 0; bin < bins.length; bin++) pooled.push(size - low + Math.min(high, Math.max(low, bin)));
    size += high - low + 1;
  }
  const targets = sharedFirst.map((place) => pooled[place]);
  const scale = 1 + Math.max(size, groupsWithConstant * bins.length) * addedConstant;
  const whole = settings.unscaled && Math.abs(total(counts) - 1) < 0.5 ? total(counts) : 1;
  return {
    targets,
    proportions: sharesOf(counts, targets, size).map((share) => (share * whole + addedConstant) / scale),
  };
}
