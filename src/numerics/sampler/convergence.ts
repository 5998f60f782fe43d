/** Split R-hat and effective sample sizes from normalised ranks (Vehtari, Gelman, Simpson, Carpenter and Bürkner 2021). */
import { probit, quantileSorted } from 'simple-statistics';
import { dot } from '../dense.js';
import { remember, total } from '../lists.js';

export interface Convergence {
  /** The larger of those for the centre and for the spread. Near 1 when the chains agree. */
  rHat: number;
  /** The independent draws that would place the centre as well. */
  effectiveSize: number;
  /** The same for the 5% and 95% quantiles, whichever is less. */
  tailEffectiveSize: number;
}

const meanOf = (values: Float64Array | number[]): number => total(values) / values.length;

/** The values of chains of one length, end to end, with the spread within and over them. */
function splitChains(values: Float64Array, length: number) {
  const chains = Array.from({ length: values.length / length }, (_, chain) =>
    values.subarray(chain * length, (chain + 1) * length),
  );
  const means = chains.map(meanOf);
  const centred = chains.map((chain, place) => chain.map((value) => value - means[place]));
  const autocovariance = (lag: number): number =>
    meanOf(centred.map((chain) => dot(chain.subarray(lag), chain) / length));
  const grandMean = meanOf(means);
  const between = total(means.map((mean) => (mean - grandMean) ** 2)) / (chains.length - 1);
  const variance = autocovariance(0);
  return { autocovariance, within: (variance * length) / (length - 1), overall: variance + between };
}

function rHatOf(values: Float64Array, length: number): number {
  const { within, overall } = splitChains(values, length);
  return overall === 0 ? 1 : Math.sqrt(overall / within);
}

/** Autocorrelations are summed in pairs for as long as the pairs are positive, and each is capped by the last. */
function effectiveSizeOf(values: Float64Array, length: number): number {
  const { autocovariance, within, overall } = splitChains(values, length);
  if (overall === 0) return values.length;
  const correlation = (lag: number): number => (lag === 0 ? 1 : 1 - (within - autocovariance(lag)) / overall);
  let [time, previous] = [-1, Infinity];
  for (let lag = 0; lag + 1 < length; lag += 2) {
    const even = correlation(lag);
    const pair = Math.min(previous, even + correlation(lag + 1));
    if (pair <= 0) {
      time += Math.max(0, even);
      break;
    }
    time += 2 * pair;
    previous = pair;
  }
  return values.length / Math.max(time, 1 / Math.log10(values.length));
}

/** The number of sorted values that pass a test which holds up to some place and no further. */
function countWhile(sorted: Float64Array, passes: (value: number) => boolean): number {
  let [low, high] = [0, sorted.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (passes(sorted[middle])) low = middle + 1;
    else high = middle;
  }
  return low;
}

const scoresByCount = new Map<number, Float64Array>();

/** The normal quantile of each value's rank. Ties share their mean rank, so the table goes by half ranks. */
function normalScores(values: Float64Array, sorted: Float64Array): Float64Array {
  const count = values.length;
  const scores = remember(scoresByCount, count, () =>
    Float64Array.from({ length: 2 * count }, (_, twice) => probit(((twice + 1) / 2 - 3 / 8) / (count + 1 / 4))),
  );
  return values.map((value) => {
    const under = countWhile(sorted, (other) => other < value);
    const upTo = sorted[under + 1] === value ? countWhile(sorted, (other) => other <= value) : under + 1;
    return scores[under + upTo];
  });
}

/** Of one quantity, from chains of one length. Nothing if it is constant or not finite, or the chains are too short. */
export function convergenceOf(chains: readonly Float64Array[]): Convergence | undefined {
  const length = Math.floor((chains[0]?.length ?? 0) / 2);
  if (length < 2) return undefined;
  const values = new Float64Array(2 * length * chains.length);
  chains.forEach((chain, place) => {
    values.set(chain.subarray(0, length), 2 * place * length);
    values.set(chain.subarray(-length), (2 * place + 1) * length);
  });
  const sorted = values.toSorted();
  const width = sorted[sorted.length - 1] - sorted[0];
  if (!(width > 0 && width < Infinity)) return undefined;

  const [low, median, high] = [0.05, 0.5, 0.95].map((share) => quantileSorted(sorted as never as number[], share));
  const distances = values.map((value) => Math.abs(value - median));
  const scores = normalScores(values, sorted);
  const sizeBelow = (limit: number): number =>
    effectiveSizeOf(
      values.map((value) => Number(value <= limit)),
      length,
    );
  return {
    rHat: Math.max(rHatOf(scores, length), rHatOf(normalScores(distances, distances.toSorted()), length)),
    effectiveSize: effectiveSizeOf(scores, length),
    tailEffectiveSize: Math.min(sizeBelow(low), sizeBelow(high)),
  };
}
