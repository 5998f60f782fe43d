/** Simulated data for one-step-ahead residuals, and the test that those are independent and standard normal. */
import { mean } from 'simple-statistics';
import { expect } from 'vitest';
import { oneStepResiduals } from '../../src/diagnostics/one-step/one-step.js';
import { prepareSimulator } from '../../src/diagnostics/simulation/simulate.js';
import { fitSpec } from '../../src/estimate/index.js';
import { buildModel } from '../../src/model/model.js';
import { groupBy, range } from '../../src/numerics/lists.js';
import { randomStream } from '../../src/numerics/random.js';
import { parseSpec } from '../../src/spec/parse.js';
import { smallFleet, smallModel, smallPool, smallStock } from '../models.js';

/** A model with data of every distribution, and no parameter but any random effects. */
export function everyKind({ integrated }) {
  const yearly = (rows) => range(2001, 2020).flatMap((year) => rows.map((row) => ({ ...row, year })));
  const ages = { bins: range(1, 6), counts: [1, 1, 1, 1, 1, 1], sampleSize: 40 };
  const lengths = { bins: [10, 20, 30, 40, 50], counts: [1, 1, 1, 1, 1], sampleSize: 30.4 };
  const survey = (observations) => ({ type: 'survey', observations });
  const growth = { meanLength: [20, 30, 38, 44, 48, 51], sdLength: 7 };
  return smallModel({
    years: { first: 2001, last: 2020 },
    lengths: { bins: { from: 10, to: 90, width: 10 } },
    stocks: { snapper: smallStock({ growth }) },
    recruitment: { snapper: smallPool(integrated ? { deviations: { sd: 0.6, correlation: 0.4, integrated } } : {}) },
    fleets: {
      line: smallFleet({ observations: { index: { catchability: 1e-3, meanUnbiased: true } } }),
      trap: survey({
        index: { catchability: 1e-3, degreesOfFreedom: 3 },
        ageCompositions: { distribution: 'dirichlet-multinomial', logTheta: -1 },
        lengthCompositions: { distribution: 'robust', pooledLastBins: 1 },
      }),
      video: survey({
        index: { catchability: 1e-4, distribution: 'normal', truncation: { min: 0, max: 1 } },
        indexAtAge: { catchability: 0.01, sd: [0.5, 0.3, 0.3, 0.3, 0.3, 0.3], correlation: 0.6 },
        ageCompositions: { distribution: 'logistic-normal', sd: 3, correlation: 0.7 },
      }),
    },
    data: {
      indices: yearly(['line', 'trap', 'video'].map((fleet) => ({ fleet, value: 0.5, sd: 0.3 }))),
      indicesAtAge: yearly([1, 2, 4].map((age) => ({ fleet: 'video', age, value: 1 }))),
      lengthCompositions: yearly([
        { fleet: 'trap', ...lengths },
        { fleet: 'line', ...lengths },
      ]),
      ageCompositions: yearly([
        { fleet: 'line', ...ages },
        { fleet: 'line', ...ages, lengthFrom: 30, lengthTo: 40, sampleSize: 4 },
        { fleet: 'trap', ...ages },
        { fleet: 'video', ...ages, counts: [1, 1, 0, 1, 1, 1] },
      ]),
    },
  });
}

/** Each data set has new random effects. The fixed effects are held at the truth: `values`, or else their starts. */
export async function simulatedResiduals(input, count: number, values = {}) {
  const simulator = prepareSimulator(buildModel(parseSpec(input)));
  const { parameters } = simulator.model;
  const truth = parameters.map(({ name, start }) => values[name] ?? start);
  const results = [];
  for (const seed of range(1, count)) {
    const random = randomStream(seed, 'data');
    const drawn = simulator.redrawDeviations(truth, random);
    const spec = simulator.observe(drawn, random);
    const hold = Object.fromEntries(
      parameters.flatMap(({ name, integrated }, place) => (integrated ? [] : [[name, drawn[place]]])),
    );
    const fitted = { spec, fit: await fitSpec(spec, { hold, hessian: false }) };
    results.push({ ...oneStepResiduals(fitted, { seed }), fitted });
  }
  return results;
}

/** For each series over all data sets: moments and correlations that are 0 in white noise, each over its Monte Carlo error. */
function departuresOf(results) {
  const points = results.flatMap(({ series }, set) =>
    series.flatMap(({ kind, fleet, conditional, quantity, points }) =>
      points.map((point) => ({ ...point, set, series: [kind, fleet, quantity, conditional].join() })),
    ),
  );
  const scored = (values, sd) => (values.length === 0 ? 0 : (mean(values) * Math.sqrt(values.length)) / sd);
  return [...groupBy(points, ({ series }) => series)].map(([series, own]) => {
    const keyOf = (point, years = 0, bins = 0) =>
      [point.set, point.year + years, (point.bin ?? 0) + bins, point.group, point.lengthFrom].join();
    const at = new Map(own.map((point) => [keyOf(point), point.residual]));
    const lagged = (years, bins) =>
      scored(
        own.flatMap((point) =>
          at.has(keyOf(point, years, bins)) ? point.residual * at.get(keyOf(point, years, bins)) : [],
        ),
        1,
      );
    const moment = (of, sd) =>
      scored(
        own.map(({ residual }) => of(residual)),
        sd,
      );
    return {
      series,
      scores: {
        mean: moment((z) => z, 1),
        variance: moment((z) => z * z - 1, Math.SQRT2),
        tails: moment((z) => Number(Math.abs(z) > 1.96) - 0.05, Math.sqrt(0.05 * 0.95)),
        nextBin: scored(
          own
            .slice(1)
            .flatMap((point, last) => (point.sample === own[last].sample ? point.residual * own[last].residual : [])),
          1,
        ),
        nextYear: lagged(1, 0),
        cohort: lagged(1, 1),
      },
    };
  });
}

/** Of some sixty scores, chance puts one beyond 3.7 about once in eighty times. */
export function expectWhiteNoise(results) {
  for (const { series, scores } of departuresOf(results))
    for (const [name, score] of Object.entries(scores))
      expect(Math.abs(score), `${name} of ${series}`).toBeLessThan(3.7);
}
