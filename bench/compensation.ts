import { mean, median, sampleStandardDeviation } from 'simple-statistics';
import { prepareSimulator } from '../src/diagnostics/simulation/simulate.js';
import { prepareFit, type Estimate, type Fit } from '../src/estimate/index.js';
import { range } from '../src/numerics/lists.js';
import { randomStream } from '../src/numerics/random.js';
import { parseSpec } from '../src/spec/parse.js';
import type { Spec, SpecInput } from '../src/spec/spec.js';

const years = range(1981, 2020);
const rise = (year: number, from: number, to: number): number => Math.min(1, Math.max(0, (year - from) / (to - from)));
const yearly = <Row>(row: Row): (Row & { year: number })[] => years.map((year) => ({ ...row, year }));
const series = (name: string, value: (year: number) => number): { name: string; year: number; value: number }[] =>
  years.map((year) => ({ name, year, value: value(year) }));
const effortOf = (name: string) =>
  ({ method: 'effort', catchability: { value: 1, phase: 1 }, effort: { series: name } }) as const;

/** A stock that is trawled at ages 0 and 1, fished down and rebuilt. Most of its compensation acts at age 2. */
function lateModel(): Spec {
  const ages = range(0, 12);
  const sample = { sampleSize: 150, bins: ages.slice(2), counts: ages.slice(2).map(() => 1) };
  return parseSpec({
    formatVersion: 1,
    units: { numbers: 'thousands', weight: 'kg' },
    years: { first: years[0], last: years[years.length - 1] },
    ages: { first: 0, last: 12 },
    stocks: {
      snapper: {
        naturalMortality: { byAge: { 0: 1, 1: 0.6, 2: 0.2 } },
        weight: ages.map((age) => 6 * (1 - Math.exp(-0.25 * (age + 0.5))) ** 3),
        maturity: { age: { byAge: { 0: 0, 3: 0.5, 4: 1 } } },
      },
    },
    recruitment: {
      snapper: {
        curve: 'beverton-holt',
        logR0: { value: 9, phase: 1 },
        steepness: { value: 0.8, min: 0.3, max: 0.99 },
        deviations: { sd: 0.4 },
        compensation: { ages: { from: 2, to: 2 }, share: { value: 0.8, phase: 1 } },
      },
    },
    fleets: {
      line: {
        fishing: effortOf('line'),
        selectivity: { age: { curve: 'logistic', midpoint: { value: 3.5, min: 1, max: 8 }, slope: 2, from: 2 } },
      },
      trawl: { type: 'bycatch', fishing: effortOf('trawl'), selectivity: { age: { byAge: { 0: 1, 2: 0 } } } },
      young: { type: 'survey', selectivity: { age: { byAge: { 0: 1, 1: 0 } } } },
      adults: { type: 'survey', selectivity: { age: { byAge: { 0: 0, 3: 1 } } } },
    },
    data: {
      series: [
        ...series('line', (year) => 0.03 + 0.3 * rise(year, 1981, 1995) - 0.25 * rise(year, 2003, 2010)),
        ...series('trawl', (year) => 0.05 + 0.55 * rise(year, 1986, 1992) - 0.45 * rise(year, 2006, 2012)),
      ],
      catches: [
        ...yearly({ fleet: 'line', unit: 'weight', value: 1, sd: 0.05 } as const),
        ...yearly({ fleet: 'trawl', quantity: 'discards', unit: 'numbers', value: 1, sd: 0.2 } as const),
      ],
      indices: ['young', 'adults'].flatMap((fleet) => yearly({ fleet, value: 1, sd: 0.2 })),
      ageCompositions: ['line', 'adults'].flatMap((fleet) => yearly({ fleet, ...sample })),
    },
  } satisfies SpecInput);
}

function withoutCompensation(spec: Spec): Spec {
  return { ...spec, recruitment: { snapper: { ...spec.recruitment.snapper, compensation: undefined } } };
}

function quantitiesOf({ totals, virgin, parameters }: Fit): Record<string, Estimate | undefined> {
  const named = (ending: string): Estimate | undefined => parameters.find(({ name }) => name.endsWith(ending));
  return {
    'final spawn': totals[totals.length - 1].spawningOutput,
    R0: virgin[0].recruits,
    steepness: named('steepness'),
    'bycatch F': named('trawl.fishing.catchability'),
    share: named('compensation.share'),
  };
}

export interface Bias {
  /** `late` is the model that made the data, and `early` has no compensation after recruitment. */
  fitted: 'late' | 'early';
  quantity: string;
  converged: number;
  /** Of estimate / truth − 1. */
  medianError: number;
  monteCarloError: number;
  /** The share of 95% intervals that hold the truth. */
  coverage: number;
}

/** Simulates data sets with late compensation, each with new recruitment deviations, and fits both models to each. */
export async function compensationBias(replicates: number): Promise<Bias[]> {
  const late = prepareFit(lateModel());
  const estimators = { late, early: prepareFit(withoutCompensation(late.model.spec)) };
  const simulator = prepareSimulator(late.model);
  const { parameters } = late.model;
  const trials: { fitted: string; truth: Fit; fit: Fit }[] = [];
  for (const replicate of range(1, replicates)) {
    const random = randomStream(2007, replicate);
    const values = simulator.redrawDeviations(
      parameters.map(({ start }) => start),
      random,
    );
    const spec = simulator.observe(values, random);
    const start = Object.fromEntries(parameters.map(({ name }, place) => [name, values[place]]));
    const truth = await late.fit({ start, evaluateOnly: true });
    trials.push({ fitted: 'late', truth, fit: await late.withData(spec).fit() });
    trials.push({ fitted: 'early', truth, fit: await estimators.early.withData(withoutCompensation(spec)).fit() });
  }
  return (['late', 'early'] as const).flatMap((fitted) => {
    const converged = trials.filter((trial) => trial.fitted === fitted && trial.fit.converged);
    return Object.keys(quantitiesOf(trials[0].truth)).flatMap((quantity) => {
      const pairs = converged.flatMap(({ truth, fit }) => {
        const [real, found] = [truth, fit].map((source) => quantitiesOf(source)[quantity]);
        return real && found ? { real: real.value, ...found } : [];
      });
      if (pairs.length < 2) return [];
      const errors = pairs.map(({ real, value }) => value / real - 1);
      const covered = pairs.map(({ real, value, standardError = 0 }) => Math.abs(value - real) <= 1.96 * standardError);
      const monteCarloError = sampleStandardDeviation(errors) * Math.sqrt(Math.PI / 2 / errors.length);
      const coverage = mean(covered.map(Number));
      return { fitted, quantity, converged: pairs.length, medianError: median(errors), monteCarloError, coverage };
    });
  });
}

export default async function benchmark(): Promise<void> {
  const percent = (share: number): string => `${(100 * share).toFixed(1)}%`;
  console.log('200 simulated data sets with late compensation, fitted with it and without it');
  console.table(
    (await compensationBias(200)).map(({ medianError, monteCarloError, coverage, ...rest }) => ({
      ...rest,
      'median error': `${percent(medianError)} ± ${percent(monteCarloError)}`,
      coverage: percent(coverage),
    })),
  );
}
