/** Which likelihood, sample sizes and parameter give the term of a composition. */
import { total } from '../../../../../numerics/lists.js';
import type { CompositionSettings } from '../../../../../spec/observation.js';
import { lgamma } from '../../../../../tensor/graph/special.js';
import type { Entry } from '../../parse/output.js';
import { byLikeness, rounded } from '../matching.js';
import { isFree, numberOf, type BamParameter } from '../parameters.js';
import type { Term, Translation } from '../translation.js';

export interface Sample {
  year: number;
  observed: number[];
  predicted: number[];
  /** The sample size that BAM lists, and its number of fish. */
  sizes: [number, number];
  /** Its effective size, which for the Dirichlet-multinomial is (1 + n·θ)/(1 + θ). */
  effectiveSize: number;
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

function dirichletMultinomial(name: string, estimate: number, logTheta: () => BamParameter | number): Form {
  const theta = Math.exp(estimate);
  return {
    name,
    term: (sample, size, constant) =>
      lgamma(size * (1 + theta)) -
      lgamma(size * theta) -
      overBins(sample, (observed, predicted) => {
        const shape = size * theta * predicted + constant;
        return observed === 0 ? 0 : lgamma(size * observed + shape) - lgamma(shape);
      }),
    excess: (sample, size) => overBins(sample, (observed) => lgamma(size * observed + 1)) - lgamma(size + 1),
    settings: () => ({ distribution: 'dirichlet-multinomial', logTheta: numberOf(logTheta()) }),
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

function formsFor(translation: Translation, series: Entry, samples: Sample[]): Form[] {
  const weights = translation.weights().flatMap(({ values: [weight] }) => (weight > 0 ? weight : []));
  const thetas = translation.parameters.filter(
    (each) => (isFree(each) || /dm|dir/i.test(each.name)) && Math.abs(each.estimate) < 20,
  );
  const [likeliest, ...others] = byLikeness(series.name, thetas).map((each) =>
    dirichletMultinomial(each.name, each.estimate, () => each),
  );
  const {
    sizes: [size],
    effectiveSize,
  } = samples.reduce((one, other) => (other.sizes[0] > one.sizes[0] ? other : one));
  const implied = Math.log((effectiveSize - 1) / (size - effectiveSize));
  const fromSizes = dirichletMultinomial('', implied, () =>
    translation.solved(implied, { of: series.name, role: /dm|dir/i }),
  );
  return [
    ...(likeliest ? [likeliest] : []),
    ...weightedForms(translation.weightOf(series.name) ?? 1),
    ...(Number.isFinite(implied) ? [fromSizes] : []),
    ...others,
    ...[...new Set([1, ...weights])].flatMap(weightedForms),
  ];
}

export interface CompositionErrors {
  settings: CompositionSettings;
  /** Those that BAM fitted, and which of their `sizes` it took. */
  samples: Sample[];
  size: number;
  term?: Term;
}

/** The settings that give an entry of `like`. Nothing if BAM did not fit the series. */
export function findCompositionErrors(
  translation: Translation,
  series: Entry,
  all: Sample[],
): CompositionErrors | undefined {
  const namesake = translation.termOf(series.name);
  if (namesake?.values[0] === 0)
    return void translation.warn(namesake, `${namesake.name} is 0, so ${series.name} is left out.`);
  const terms = namesake ? [namesake] : [...translation.unclaimed].filter(({ values }) => values[0] !== 0);
  const forms = formsFor(translation, series, all);
  function errorsOf(
    form: Form,
    { samples, size, constant }: { samples: Sample[]; size: number; constant: number },
    entry: Entry,
    value: number,
  ): CompositionErrors {
    const excess = total(samples.map((sample) => form.excess(sample, sample.sizes[size])));
    const settings = { ...form.settings(), ...(constant > 0 && { likelihoodConstant: constant }) };
    return { settings, samples, size, term: { entry, value, constant: excess } };
  }

  // A template may list the sizes of samples that are too small to be fitted.
  const leastSizes = [...new Set(all.map(({ sizes }) => sizes[0]))].sort((one, other) => one - other);
  for (const size of [0, 1]) {
    for (const form of all.every(({ sizes }) => sizes[size] > 0) ? forms : []) {
      const values = constants.map((constant) => all.map((sample) => form.term(sample, sample.sizes[size], constant)));
      for (const least of forms.indexOf(form) < 4 ? leastSizes : [0]) {
        const isFitted = all.map(({ sizes }) => sizes[0] >= least);
        const trials = constants.flatMap((constant, place) => {
          const value = total(values[place].filter((_, sample) => isFitted[sample]));
          return terms.map((entry) => ({
            entry,
            constant,
            error: Math.abs(value - entry.values[0]) / (1e-4 + 6e-7 * Math.abs(entry.values[0])),
          }));
        });
        const nearest = Math.min(...trials.map(({ error }) => error));
        // Among constants that the digits cannot tell apart, the simplest is taken.
        const best = trials.find(({ error }) => error < 3 && error < nearest + 0.1);
        if (!best) continue;
        translation.unclaimed.delete(best.entry);
        return errorsOf(
          form,
          { ...best, size, samples: all.filter((_, sample) => isFitted[sample]) },
          best.entry,
          best.entry.values[0],
        );
      }
    }
  }
  const value = total(all.map((sample) => forms[0].term(sample, sample.sizes[0], 0)));
  // BAM's total will say whether a series without a term of its own was fitted.
  if (!namesake) return errorsOf(forms[0], { samples: all, size: 0, constant: 0 }, series, value);
  translation.unclaimed.delete(namesake);
  translation.fail(
    series,
    `and its predictions give ${namesake.name}, ${namesake.values[0]}, under none of BAM's likelihoods. The likeliest gives ${rounded(value)}.`,
  );
  return { settings: forms[0].settings(), samples: all, size: 0 };
}
