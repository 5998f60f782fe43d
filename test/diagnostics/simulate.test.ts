import { describe, expect, it } from 'vitest';
import { prepareSimulator, simulateData } from '../../src/diagnostics/simulation/simulate.js';
import { buildModel } from '../../src/model/model.js';
import { range, total } from '../../src/numerics/lists.js';
import { randomStream } from '../../src/numerics/random.js';
import { parseSpec } from '../../src/spec/parse.js';
import { smallModel, smallPool, smallStock } from '../models.js';

const draws = 3000;
const mean = (values: number[]) => total(values) / values.length;
const variance = (values: number[]) => mean(values.map((value) => value * value)) - mean(values) ** 2;

/** Unfished with M = log 2: 2000 fish, half of them of the first age. */
function surveyed(observations, data, rest = {}) {
  const stocks = { snapper: smallStock({ naturalMortality: Math.LN2 }) };
  return parseSpec(
    smallModel({
      ages: { first: 1, last: 14 },
      stocks,
      fleets: { survey: { type: 'survey', observations } },
      data,
      ...rest,
    }),
  );
}

function replicates(spec) {
  const simulator = prepareSimulator(buildModel(spec));
  const random = randomStream(1);
  return range(1, draws).map(() => simulator.observe([], random).data);
}

describe('simulated data', () => {
  const sample = {
    fleet: 'survey',
    year: 2003,
    month: 1,
    sampleSize: 125,
    bins: range(1, 14),
    counts: Array(14).fill(1),
  };
  const index = { fleet: 'survey', year: 2003, month: 1, value: 1, sd: 0.3 };

  it.each([
    [{}, 1],
    [{ distribution: 'dirichlet-multinomial', logConcentration: Math.log(30) }, (125 + 30) / (1 + 30)],
  ])("are compositions of 125 fish with the likelihood's mean and variance: %j", (ageCompositions, inflation) => {
    const counts = replicates(surveyed({ ageCompositions }, { ageCompositions: [sample] })).map(
      (data) => data.ageCompositions[0].counts,
    );
    expect(new Set(counts.map(total))).toEqual(new Set([125]));
    for (const [bin, share] of [0.5, 0.25, 0.125].entries()) {
      const expected = 125 * share * (1 - share) * inflation;
      const values = counts.map((row) => row[bin]);
      expect(Math.abs(mean(values) - 125 * share)).toBeLessThan(4 * Math.sqrt(expected / draws));
      expect(Math.abs(variance(values) / expected - 1)).toBeLessThan(4 * Math.sqrt(2 / draws));
    }
  });

  it('are indices about their median, with the process variance too', () => {
    const spec = surveyed(
      { index: { catchability: 0.5, processVarianceWeight: 1 } },
      { indices: [index] },
      { processVariance: 0.16 },
    );
    const logs = replicates(spec).map((data) => Math.log(data.indices[0].value));
    expect(Math.abs(mean(logs) - Math.log(1000))).toBeLessThan((4 * 0.5) / Math.sqrt(draws));
    expect(Math.abs(variance(logs) / 0.25 - 1)).toBeLessThan(4 * Math.sqrt(2 / draws));
  });

  it('have deviations that follow their autoregression', () => {
    const recruitment = { snapper: smallPool({ deviations: { sd: 0.4, correlation: 0.6 } }) };
    const { truth } = simulateData(
      surveyed({}, {}, { years: { first: 1, last: 1500 }, ages: { first: 1, last: 3 }, recruitment }),
      { random: randomStream(2), newDeviations: true },
    );
    const deviations = Object.values(truth);
    const innovations = deviations.slice(1).map((value, year) => value - 0.6 * deviations[year]);
    expect(Math.abs(variance(innovations) / 0.16 - 1)).toBeLessThan(4 * Math.sqrt(2 / 1500));
    expect(Math.abs(variance(deviations) / (0.16 / 0.64) - 1)).toBeLessThan(0.2);
  });

  it('depend on the seed alone, and make a valid model that says it is simulated', () => {
    const spec = surveyed({}, { indices: [index], ageCompositions: [sample] });
    const [first, again, other] = [5, 5, 6].map((seed) => simulateData(spec, { random: randomStream(seed) }).spec);
    expect(again).toEqual(first);
    expect(other.data).not.toEqual(first.data);
    expect(parseSpec(first).name).toMatch(/simulated/);
  });
});
