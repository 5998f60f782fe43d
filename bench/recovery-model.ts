import { prepareSimulator } from '../src/diagnostics/simulation/simulate.js';
import { prepareFit, type Estimate, type Fit } from '../src/estimate/index.js';
import { buildModel } from '../src/model/model.js';
import { range } from '../src/numerics/lists.js';
import { randomStream } from '../src/numerics/random.js';
import { parseSpec } from '../src/spec/parse.js';

const regions = ['east', 'west'];
const years = range(1, 30);
const ages = range(1, 10);
const byRegion = <Entry>(entry: (region: string) => Entry, prefix = '') =>
  Object.fromEntries(regions.map((region) => [prefix + region, entry(region)]));
const everyYear = <Row>(prefix: string, row: Row) =>
  regions.flatMap((region) => years.map((year) => ({ fleet: prefix + region, year, ...row })));

/** Two stocks that mix, fished down and let recover, and well observed. The starting values are not the true ones. */
const template = parseSpec({
  formatVersion: 1,
  units: { numbers: 'thousands', weight: 'kg' },
  years: { first: 1, last: 30 },
  seasons: 2,
  ages: { first: 1, last: 10 },
  habitats: regions,
  distances: { east: { west: 100 } },
  parameters: { velocity: { value: 50, min: 5, max: 500, scale: 'log' } },
  stocks: byRegion((habitat) => ({
    habitat,
    naturalMortality: 0.25,
    weight: { curve: 'logistic', midpoint: 4, slope: 0.7, asymptote: 5 },
    maturity: { age: { curve: 'logistic', midpoint: 3, slope: 2 } },
    movement: {
      model: 'diffusion',
      attraction: byRegion(() => 1),
      velocity: { byAge: { 1: 0, 2: { sameAs: 'velocity' } } },
    },
  })),
  recruitment: byRegion(() => ({
    curve: 'beverton-holt',
    logR0: { value: 8.5, min: 3, max: 13 },
    steepness: { value: 0.8, min: 0.25, max: 1, phase: 2 },
    deviations: { sd: 0.4, phase: 2 },
  })),
  fleets: {
    ...byRegion(
      (region) => ({
        habitats: [region],
        fishing: {
          method: 'effort',
          catchability: { value: 0.2, phase: 1 },
          effort: { series: 'effort', deviations: { sd: 0.2 } },
        },
        selectivity: {
          age: { curve: 'logistic', midpoint: { value: 2.5, min: 1, max: 8 }, width95: { value: 2, min: 0.2, max: 8 } },
        },
      }),
      'fishery ',
    ),
    ...byRegion((region) => ({ type: 'survey', habitats: [region] }), 'survey '),
  },
  data: {
    series: years.map((year) => ({ name: 'effort', year, value: Math.max(0.35, 1 - Math.abs(year - 15) / 12) })),
    catches: everyYear('fishery ', { unit: 'weight', value: 1, sd: 0.05 }),
    indices: everyYear('survey ', { value: 1, sd: 0.15 }),
    ageCompositions: [
      ...everyYear('fishery ', { sampleSize: 200, bins: ages, counts: ages.map(() => 1) }),
      ...everyYear('survey ', {
        sampleSize: 100,
        bins: ages,
        groups: regions,
        counts: [...ages, ...ages].map(() => 1),
      }),
    ],
  },
});

const trueValues: Record<string, number> = {
  'parameters.velocity': 30,
  'recruitment.east.logR0': 7,
  'recruitment.west.logR0': 8,
  'recruitment.east.steepness': 0.7,
  'recruitment.west.steepness': 0.7,
  'fleets.fishery east.fishing.catchability': 0.5,
  'fleets.fishery west.fishing.catchability': 0.4,
  'fleets.fishery east.selectivity.age.midpoint': 3,
  'fleets.fishery west.selectivity.age.midpoint': 3.5,
};

function quantitiesOf(fit: Fit): Record<string, Estimate | undefined> {
  return {
    ...Object.fromEntries(
      fit.stocks
        .filter(({ year }) => year === 30)
        .map(({ stock, spawningOutput }) => [`final spawn, ${stock}`, spawningOutput]),
    ),
    ...Object.fromEntries(fit.virgin.map(({ pool, recruits }) => [`R0, ${pool}`, recruits])),
    'mixing (velocity)': fit.parameters.find(({ name }) => name === 'parameters.velocity'),
  };
}

export interface Recovery {
  /** Estimate over truth, less 1, in each data set. */
  errors: number[];
  /** Whether the 95% interval, lognormal about the estimate, holds the truth. A missing interval does not. */
  covered: boolean[];
}

/** Fits data sets that each have new deviations and new errors. No fit is left out, converged or not. */
export async function recover(
  replicates: number,
): Promise<{ converged: number; byQuantity: Record<string, Recovery> }> {
  const simulator = prepareSimulator(buildModel(template));
  const { parameters } = simulator.model;
  const estimator = prepareFit(template);
  const byQuantity: Record<string, Recovery> = {};
  let converged = 0;
  for (const replicate of range(1, replicates)) {
    const random = randomStream(2004, replicate);
    const truth = simulator.redrawDeviations(
      parameters.map(({ name, start }) => trueValues[name] ?? start),
      random,
    );
    const refitter = estimator.withData(simulator.observe(truth, random));
    const start = Object.fromEntries(parameters.map(({ name }, place) => [name, truth[place]]));
    const actual = quantitiesOf(await refitter.fit({ start, evaluateOnly: true }));
    const fit = await refitter.fit();
    converged += Number(fit.converged);
    for (const [name, { value = NaN, standardError = NaN } = {}] of Object.entries(quantitiesOf(fit))) {
      const ratio = value / (actual[name]?.value ?? NaN);
      const recovery = (byQuantity[name] ??= { errors: [], covered: [] });
      recovery.errors.push(ratio - 1);
      recovery.covered.push(Math.abs(Math.log(ratio)) <= (1.96 * standardError) / value);
    }
  }
  return { converged, byQuantity };
}
