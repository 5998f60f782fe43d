/**
 * The logistic-normal (Schnute and Haigh 2007, Francis 2014): proportions are p̂·e^ε over their sum, with normal errors ε
 * that are autoregressive along the bins of each group. An empty bin is missing, and the rest keep their ratios.
 */
import { offsetsOf, range } from '../../../numerics/lists.js';
import { sumsBefore } from '../../../numerics/tensor-algebra.js';
import {
  add,
  div,
  gather,
  log,
  mul,
  ones,
  sqrt,
  square,
  sub,
  sum,
  constant,
  type Tensor,
} from '../../../tensor/index.js';
import { chainOf, type Link } from '../correlated-errors.js';
import type { PooledSample } from './pooling.js';

/** A pooled bin that holds fish. */
export interface FilledBin extends Link {
  sample: number;
  /** Among its sample's pooled bins, and among those of all samples. */
  bin: number;
  place: number;
}

/** The errors of several samples. */
export interface LogisticErrors {
  filled: FilledBin[];
  /** [sample] */
  logSd: Tensor;
  correlation?: Tensor;
}

/** The proportions in the pooled bins of all samples. */
type Pooled = Record<'observed' | 'predicted', Tensor>;

/** Keeps the logarithm finite in a bin that no fish can be in. */
const least = 1e-30;

/** The filled bins of all samples in turn. Each has the `bins` of its row in every group. */
export function filledBinsOf(samples: readonly PooledSample[], rows: readonly { bins: number[] }[]): FilledBin[] {
  const offsets = offsetsOf(samples.map(({ proportions }) => proportions.length));
  const filled: FilledBin[] = [];
  samples.forEach(({ targets, proportions }, sample) => {
    const groupOf = (bin: number): number => Math.floor(targets.indexOf(bin) / rows[sample].bins.length);
    proportions.forEach((share, bin) => {
      if (share === 0) return;
      const last = filled.at(-1);
      const gap = last?.sample === sample && groupOf(last.bin) === groupOf(bin) ? bin - last.bin : 0;
      filled.push({ sample, bin, place: offsets[sample] + bin, gap, previous: filled.length - Math.sign(gap) });
    });
  });
  return filled;
}

/**
 * The error of each filled bin but a sample's first, given those before it, and its sd. The log ratios of observed to
 * predicted are the errors plus an unknown level, which the earlier bins estimate by least squares.
 */
export function logRatioErrors(
  { observed, predicted }: Pooled,
  { filled, logSd, correlation }: LogisticErrors,
): { bins: FilledBin[]; errors: Tensor; sd: Tensor } | undefined {
  const later = range(1, filled.length - 1).filter((entry) => filled[entry].sample === filled[entry - 1].sample);
  if (later.length === 0) return undefined;
  const [samples, places] = (['sample', 'place'] as const).map((key) => filled.map((bin) => bin[key]));
  const { innovations, spread } = chainOf(filled, correlation && gather(correlation, samples));
  const ratios = innovations(sub(log(gather(observed, places)), log(add(gather(predicted, places), least))));
  const levels = innovations(ones([filled.length]));
  const variances = mul(square(spread), ones([filled.length]));
  const [information, evidence] = [levels, ratios].map((values) =>
    gather(sumsBefore(div(mul(levels, values), variances), samples), later),
  );
  const [ratio, level, variance, sd] = [ratios, levels, variances, gather(logSd, samples)].map((values) =>
    gather(values, later),
  );
  return {
    bins: later.map((entry) => filled[entry]),
    errors: sub(ratio, mul(level, div(evidence, information))),
    sd: mul(sd, sqrt(add(variance, div(square(level), information)))),
  };
}

/** With K filled bins, it leaves out ½(K − 1)·log 2π and Σ log p, so it is a density of the log ratios. */
export function logisticNormal(proportions: Pooled & { weights: number[]; logistic?: LogisticErrors }): Tensor {
  const inTurn = logRatioErrors(proportions, proportions.logistic!);
  if (!inTurn) return constant(0);
  const weights = constant(inTurn.bins.map(({ sample }) => proportions.weights[sample]));
  return sum(mul(weights, add(mul(0.5, square(div(inTurn.errors, inTurn.sd))), log(inTurn.sd))));
}
