import { mean, median, sampleStandardDeviation } from 'simple-statistics';
import { expect, it } from 'vitest';
import { prepareSimulator } from '../../src/diagnostics/simulation/simulate.js';
import { prepareFit } from '../../src/estimate/index.js';
import { spawningOutput } from '../../src/model/history/totals.js';
import { traceDynamics } from '../../src/model/model.js';
import { range, total } from '../../src/numerics/lists.js';
import { randomStream } from '../../src/numerics/random.js';
import { parseSpec } from '../../src/spec/parse.js';
import { constant, knownValues } from '../../src/tensor/index.js';
import { smallModel, smallPool, smallStock } from '../models.js';

const free = (value: number) => ({ value, phase: 1 });
const rows = (fleet: string, from: number) =>
  range(1981, 2010).flatMap((year) => range(from, 5).map((age) => ({ fleet, year, age, value: 1 })));
const survey = (habitat: string) => ({
  type: 'survey',
  habitats: [habitat],
  observations: { indexAtAge: { catchability: free(0.01), sd: 0.1 } },
});

/** A stock that moves offshore, in two seasons, with survival deviations that are correlated over years and ages. */
const model = smallModel({
  years: { first: 1981, last: 2010 },
  ages: { first: 1, last: 5 },
  seasons: 2,
  habitats: ['inshore', 'offshore'],
  stocks: {
    snapper: smallStock({
      habitat: 'inshore',
      movement: { model: 'routes', routes: [{ from: 'inshore', to: 'offshore', share: 0.15 }] },
      survivalDeviations: { sd: free(0.25), yearCorrelation: free(0.5), binCorrelation: free(0.4), integrated: true },
    }),
  },
  recruitment: { snapper: smallPool({ logR0: free(7), deviations: { sd: free(0.5), integrated: true } }) },
  fleets: {
    line: {
      fishing: { method: 'random-walk', ages: [2, 4], deviations: { sd: free(0.15), integrated: true } },
      observations: { catchAtAge: { sd: 0.1 } },
    },
    inshore: survey('inshore'),
    offshore: survey('offshore'),
  },
  data: { catchesAtAge: rows('line', 2), indicesAtAge: [...rows('inshore', 1), ...rows('offshore', 1)] },
});

it('recovers the processes of simulated data with habitats and seasons, and covers their SSB', async () => {
  const estimator = prepareFit(parseSpec(model));
  const simulator = prepareSimulator(estimator.model);
  const starts = estimator.model.parameters.map(({ start }) => start);
  const estimates: number[][] = [];
  const scores: number[] = [];
  for (const replicate of range(1, 30)) {
    const random = randomStream(18, replicate);
    const truth = simulator.redrawDeviations(starts, random);
    const fit = await estimator.withData(simulator.observe(truth, random)).fit();
    expect(fit.converged).toBe(true);
    estimates.push(fit.parameters.map(({ value }) => value));
    const { scope, history } = traceDynamics(estimator.model, constant(truth));
    const { value, standardError } = fit.totals.at(-1)!.spawningOutput;
    scores.push(
      Math.log(value / total(knownValues(spawningOutput(scope, history))!.slice(-2))) / (standardError! / value),
    );
  }
  estimator.model.parameters.forEach(({ name, start }, place) => {
    if (!/(sd|Correlation)$/.test(name)) return;
    expect(Math.abs(median(estimates.map((own) => own[place])) / start - 1), name).toBeLessThan(0.15);
  });
  // Three standard errors of the mean and the sd of 30 standard normal scores.
  expect(Math.abs(mean(scores))).toBeLessThan(0.55);
  expect(Math.abs(sampleStandardDeviation(scores) - 1)).toBeLessThan(0.4);
});
