/** Posterior means (Porch, eq. 23) and intervals, and whether the chains can be trusted. */
import type { Model } from '../../model/model.js';
import { total } from '../../numerics/lists.js';
import { convergenceOf } from '../../numerics/sampler/convergence.js';
import { batchWarnings } from '../outcomes.js';
import { prepareDeriver } from '../quantities.js';
import type { ChainSummary, PosteriorResult, PosteriorSpread, Uncertainty } from '../results.js';
import type { Replicates } from '../task.js';
import { gapWarnings, spreadOf, uncertaintyOf } from '../uncertainty.js';
import type { SampledChain, SampleSettings } from './chains.js';
import type { Support } from './density.js';

/** Above `failed` the chains disagree, and the command has not converged. The others are what to aim for. */
const limits = { failed: 1.05, rHat: 1.01, effectiveSize: 400 };

type Judged = Required<Pick<PosteriorSpread, 'rHat' | 'effectiveSize'>> & { name: string };

function chainSummary(chain: SampledChain & { replicate: number }, maxDepth: number): ChainSummary {
  const { replicate, stepSize, acceptance, gradients, draws } = chain;
  return {
    chain: replicate,
    stepSize,
    acceptance,
    divergences: draws.filter(({ divergent }) => divergent).length,
    saturated: draws.filter(({ treeDepth }) => treeDepth === maxDepth).length,
    gradients,
    finalSpawningOutput: draws.map(({ quantities }) => quantities.finalSpawningOutput ?? NaN),
  };
}

function mixingWarnings(judged: readonly Judged[]): string[] {
  const worst = (entries: Judged[], show: (entry: Judged) => string): string =>
    `${entries.length} of ${judged.length} parameters and quantities, worst for ${entries[0].name} (${show(entries[0])})`;
  const unmixed = judged.filter(({ rHat }) => rHat > limits.rHat).sort((a, b) => b.rHat - a.rHat);
  const scarce = judged
    .filter(({ effectiveSize }) => effectiveSize < limits.effectiveSize)
    .sort((a, b) => a.effectiveSize - b.effectiveSize);
  return [
    unmixed.length > 0 &&
      `R-hat is above ${limits.rHat} for ${worst(unmixed, ({ rHat }) => rHat.toFixed(3))}. Take more draws, or give priors to what the data do not determine.`,
    scarce.length > 0 &&
      `The effective size is under ${limits.effectiveSize} for ${worst(scarce, ({ effectiveSize }) => effectiveSize.toFixed(0))}. Take more draws.`,
  ].filter((warning) => warning !== false);
}

function trajectoryWarnings(chains: readonly ChainSummary[], { draws, maxDepth }: SampleSettings): string[] {
  const countOf = (key: 'divergences' | 'saturated'): number => total(chains.map((chain) => chain[key]));
  const all = draws * chains.length;
  return [
    countOf('divergences') > 0 &&
      `${countOf('divergences')} of ${all} draws diverged, so part of the posterior may be missed. Raise --target-acceptance, or give priors to what the data do not determine.`,
    countOf('saturated') > 0 &&
      `${countOf('saturated')} of ${all} draws reached the tree depth of ${maxDepth}, which costs efficiency but biases nothing.`,
  ].filter((warning) => warning !== false);
}

/** With the catches known, a uniform prior on each F weighs a population by the product of its Fs. */
function priorWarnings({ parameters }: Model, { fPrior }: Support, { quantities }: Uncertainty): string[] {
  const rates = parameters.filter(({ role }) => role === 'fishing-rate').length;
  const spawn = quantities.find(({ name }) => name === 'finalSpawningOutput');
  if (fPrior !== 'uniform' || rates === 0 || !spawn || !(spawn.estimate - spawn.mean > spawn.sd)) return [];
  const fall = (100 * (1 - spawn.mean / spawn.estimate)).toFixed(0);
  return [
    `Final SSB is ${fall}% lower in the posterior than in the fit. Uniform priors on ${rates} rates of fishing together favour a small stock. Compare with --f-prior log-uniform.`,
  ];
}

export function summarisePosterior(
  model: Model,
  { support, ...settings }: SampleSettings & { support: Support },
  batch: Replicates<SampledChain>,
): PosteriorResult {
  const { seed, warmup, draws: length } = settings;
  const deriver = prepareDeriver(model, support.estimates);
  const names = model.parameters.map(({ name }) => name);
  const base = { ...deriver.derive(support.estimates), values: support.estimates, names, years: model.layout.years };
  const draws = batch.finished.flatMap((chain) => chain.draws);
  const uncertainty = uncertaintyOf(draws, base, (values, estimate): PosteriorSpread => {
    const byChain = batch.finished.map((_, chain) => values.subarray(chain * length, (chain + 1) * length));
    return { ...spreadOf(values, estimate), ...convergenceOf(byChain) };
  });

  const judged = [...uncertainty.quantities, ...uncertainty.parameters].filter(
    ({ rHat }) => rHat !== undefined,
  ) as Judged[];
  const chains = batch.finished.map((chain) => chainSummary(chain, settings.maxDepth));
  const [maxRHat, minEffectiveSize] =
    judged.length > 0
      ? [Math.max(...judged.map(({ rHat }) => rHat)), Math.min(...judged.map(({ effectiveSize }) => effectiveSize))]
      : [NaN, NaN];
  const unsampled = names.filter((_, place) => !support.sampled.includes(place));
  return {
    complete: batch.failures.length === 0 && maxRHat <= limits.failed,
    seed,
    fPrior: support.fPrior,
    warmup,
    draws: length,
    maxRHat,
    minEffectiveSize,
    divergences: total(chains.map(({ divergences }) => divergences)),
    warnings: [
      ...batchWarnings(batch, 'chains'),
      ...priorWarnings(model, support, uncertainty),
      ...mixingWarnings(judged),
      ...trajectoryWarnings(chains, settings),
      ...(unsampled.length > 0
        ? [`These were held, or affect nothing and lack bounds, so stay fixed: ${unsampled.join(', ')}.`]
        : []),
      ...deriver.warnings,
      ...gapWarnings(draws),
    ],
    failures: batch.failures,
    chains,
    ...uncertainty,
  };
}
