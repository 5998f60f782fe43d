/** Which likelihood, sample sizes and parameter give the term of a composition. */
import { total } from '../../../../numerics/lists.js';
import type { CompositionSettings } from '../../../../spec/observation.js';
import { lgamma } from '../../../../tensor/graph/special.js';
import type { Entry } from '../parse/output.js';
import { byLikeness, rounded } from './matching.js';
import { isFree, numberOf, type BamParameter } from './parameters.js';
import type { Term, Translation } from './translation.js';

export interface Sample {
  year: number;
  observed: number[];
  predicted: number[];
  /** The sample size that BAM lists, and its number of fish. */
  sizes: [number, number];
}

interface Form {
  name: string;
  /** BAM's term for one sample of a size. */
  term(sample: Sample, size: number, constant: number): number;
  /** Our term less BAM's. */
  excess(sample: Sample, size: number): number;
  settings(): CompositionSettings;
}

const overBins = ({ observed, predicted }: Sample, term: (observed: number, predicted: number) => number): number =>
  total(observed.map((share, bin) => term(share, predicted[bin])));

function dirichletMultinomial(logTheta: BamParameter): Form {
  const theta = Math.exp(logTheta.estimate);
  return {
    name: logTheta.name,
    term: (sample, size, constant) =>
      lgamma(size * (1 + theta)) -
      lgamma(size * theta) -
      overBins(sample, (observed, predicted) => {
        const shape = size * theta * predicted + constant;
        return observed === 0 ? 0 : lgamma(size * observed + shape) - lgamma(shape);
      }),
    excess: (sample, size) => overBins(sample, (observed) => lgamma(size * observed + 1)) - lgamma(size + 1),
    settings: () => ({ distribution: 'dirichlet-multinomial', logTheta: numberOf(logTheta) }),
  };
}

function weightedForms(weight: number): Form[] {
  const sampleSizeMultiplier = weight === 1 ? undefined : weight;
  const multinomial: Form = {
    name: '',
    term: (sample, size, constant) =>
      -weight *
      size *
      overBins(
        sample,
        (observed, predicted) => (observed + constant) * Math.log((predicted + constant) / (observed + constant)) || 0,
      ),
    excess: () => 0,
    settings: () => ({ sampleSizeMultiplier }),
  };
  const robust: Form = {
    name: '',
    term: (sample, size, constant) =>
      overBins(sample, (observed, predicted) => {
        const spread = observed * (1 - observed) + 0.1 / sample.observed.length;
        return (
          Math.log(spread) / 2 -
          Math.log(constant + Math.exp((-weight * size * (observed - predicted) ** 2) / (2 * spread)))
        );
      }),
    excess: ({ observed }, size) => (observed.length * Math.log((2 * Math.PI) / (weight * size))) / 2,
    settings: () => ({ distribution: 'robust', observedVariance: true, likelihoodConstant: 0, sampleSizeMultiplier }),
  };
  return [multinomial, robust];
}

const constants = [0, 1e-5, 1e-4, 1e-3];

/** The settings that give an entry of `like`, and which of the `sizes` they take. Nothing if BAM did not fit the series. */
export function findCompositionErrors(
  translation: Translation,
  series: Entry,
  samples: Sample[],
): { settings: CompositionSettings; size: number; term?: Term } | undefined {
  const terms = translation.termsFor(series.name);
  const own = translation.weightOf(series.name) ?? 1;
  const weights = translation.output
    .columns('like')
    .flatMap(({ name, values: [weight] }) => (name.startsWith('w.') && weight > 0 ? weight : []));
  const thetas = translation.parameters.filter(
    (each) => (isFree(each) || /dm|dir/i.test(each.name)) && Math.abs(each.estimate) < 20,
  );
  const [likeliest, ...others] = byLikeness(series.name, thetas).map(dirichletMultinomial);
  const forms = [
    ...(likeliest ? [likeliest] : []),
    ...weightedForms(own),
    ...others,
    ...[...new Set([1, ...weights])].flatMap(weightedForms),
  ];
  const valueOf = (form: Form, size: number, constant: number): number =>
    total(samples.map((sample) => form.term(sample, sample.sizes[size], constant)));

  for (const size of [0, 1]) {
    for (const form of samples.every(({ sizes }) => sizes[size] > 0) ? forms : []) {
      const trials = constants.flatMap((constant) => {
        const value = valueOf(form, size, constant);
        return terms.map((entry) => ({ entry, constant, error: Math.abs(value - entry.values[0]) }));
      });
      const noise = ({ entry }: (typeof trials)[number]): number => 1e-4 + 6e-7 * Math.abs(entry.values[0]);
      const close = trials.filter((trial) => trial.error < 3 * noise(trial));
      const best = close.find((trial) => trial.error < noise(trial)) ?? close[0];
      if (!best) continue;
      translation.unclaimed.delete(best.entry);
      const constant = total(samples.map((sample) => form.excess(sample, sample.sizes[size])));
      const settings = { ...form.settings(), ...(best.constant > 0 && { likelihoodConstant: best.constant }) };
      return { settings, size, term: { entry: best.entry, value: best.entry.values[0], constant } };
    }
  }
  if (terms.length !== 1 || terms[0].values[0] === 0) {
    translation.warn(series, `${series.name} has no term in BAM's objective, so it is left out.`);
    return undefined;
  }
  translation.unclaimed.delete(terms[0]);
  const nearest = `${forms[0].name} gives ${rounded(valueOf(forms[0], 0, 0))}`;
  translation.fail(
    series,
    `and its predictions give ${terms[0].name}, ${terms[0].values[0]}, under none of BAM's likelihoods: ${nearest}.`,
  );
  return { settings: forms[0].settings(), size: 0 };
}
