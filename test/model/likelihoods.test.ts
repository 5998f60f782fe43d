import { describe, expect, it } from 'vitest';
import { poolSample } from '../../src/model/observations/compositions/pooling.js';
import { range, total } from '../../src/numerics/lists.js';
import { addN } from '../../src/tensor/index.js';
import { expectClose, seriesRows, smallFleet, smallModel, smallPool, smallStock, valuesOf } from '../models.js';

/** Unfished, with 1000 recruits and M = log 2, so that the ages hold 1000, 500, 250, 125, 62.5 and 62.5 fish. */
function surveyed(observations, data, rest = {}) {
  return smallModel({
    stocks: { snapper: smallStock({ naturalMortality: Math.LN2 }) },
    fleets: { survey: { type: 'survey', observations } },
    data,
    ...rest,
  });
}

const component = (model, kind: string) =>
  valuesOf(model, ({ components }) => ({
    value: addN(components.filter((part) => part.kind === kind).map(({ value }) => value)),
  })).value[0];
const predicted = (model) => valuesOf(model, ({ comparisons }) => ({ predicted: comparisons[0].predicted })).predicted;
const index = (value: number, changes = {}) => ({ fleet: 'survey', year: 2003, month: 1, value, sd: 0.2, ...changes });
const logFactorial = (count: number) => total(range(1, count).map(Math.log));

describe('errors of single values', () => {
  const fitted = (settings, row = index(3000), rest = {}) =>
    component(surveyed({ index: { catchability: 1, ...settings } }, { indices: [row] }, rest), 'index');
  const residual = Math.log(1.5);

  it('are lognormal or normal, with + log σ (eq. 25)', () => {
    expect(fitted({})).toBeCloseTo(0.5 * (residual / 0.2) ** 2 + Math.log(0.2), 10);
    expect(fitted({ distribution: 'normal' }, index(3000, { sd: undefined, cv: 0.1 }))).toBeCloseTo(
      0.5 * (1000 / 300) ** 2 + Math.log(300),
      10,
    );
  });

  it('add the process variance to the variance (eq. 27), and an extra sd to the sd', () => {
    const sd = Math.sqrt(0.3 ** 2 + 2 * 0.05);
    expect(fitted({ extraSd: 0.1, processVarianceWeight: 2 }, index(3000), { processVariance: 0.05 })).toBeCloseTo(
      0.5 * (residual / sd) ** 2 + Math.log(sd),
      10,
    );
  });

  it("take Student's tails", () => {
    expect(fitted({ degreesOfFreedom: 4 })).toBeCloseTo(
      2.5 * Math.log(1 + (residual / 0.2) ** 2 / 4) + Math.log(0.2),
      10,
    );
  });

  it('give an analytic catchability the weighted geometric mean of the ratios', () => {
    const model = surveyed({}, { indices: [index(1), index(32, { year: 2004, sd: 0.4 })] });
    expectClose(predicted(model), [2, 2]);
  });

  it('compare a span with the mean of its years', () => {
    const model = surveyed(
      { index: { measure: 'recruits', catchability: 1 } },
      { indices: [index(1, { span: 'early' })], series: seriesRows('pulse', 2001, [Math.log(3)]) },
      {
        spans: { early: { from: 2001, to: 2002 } },
        recruitment: { snapper: { curve: 'constant', logR0: 0, deviations: { sd: 1, values: 'pulse' } } },
      },
    );
    expectClose(predicted(model), [2]);
  });

  it("make an index with the fleet's own catchability its catch over its effort (eq. 16)", () => {
    const line = smallFleet({
      fishing: { method: 'effort', catchability: 0.01, effort: 25 },
      observations: { index: { catchability: 'fishing' } },
    });
    const row = { fleet: 'line', year: 2004, value: 1, sd: 0.1 };
    const model = (data) => smallModel({ seasons: 3, fleets: { line }, data });
    expect(predicted(model({ indices: [row] }))[0] * 25).toBeCloseTo(
      predicted(model({ catches: [{ ...row, unit: 'numbers' }] }))[0],
      9,
    );
    expect(predicted(model({ effort: [row] }))[0]).toBeCloseTo(25, 10);
  });
});

describe('compositions', () => {
  const sample = (counts: number[], changes = {}) => ({
    fleet: 'survey',
    year: 2003,
    month: 1,
    sampleSize: total(counts),
    bins: [1, 2, 3],
    counts,
    ...changes,
  });
  const fitted = (settings, counts: number[], changes = {}) =>
    component(
      surveyed({ ageCompositions: settings }, { ageCompositions: [sample(counts, changes)] }),
      'ageCompositions',
    );

  it('pool the older ages in a plus group, or leave them out', () => {
    expectClose(predicted(surveyed({}, { ageCompositions: [sample([1, 1, 1])] })), [0.5, 0.25, 0.25]);
    expectClose(
      predicted(surveyed({ ageCompositions: { plusGroup: false } }, { ageCompositions: [sample([1, 1, 1])] })),
      [4 / 7, 2 / 7, 1 / 7],
    );
  });

  it('are multinomial (eq. 26), with an empty bin no trouble', () => {
    expect(fitted({}, [6, 0, 4])).toBeCloseTo(6 * Math.log(0.6 / 0.5) + 4 * Math.log(0.4 / 0.25), 10);
    expect(fitted({}, [10, 5, 5])).toBeCloseTo(0, 10);
  });

  it('are informed by three fish of one age, even with tails compressed', () => {
    expect(fitted({ tailCompression: 0.001 }, [0, 3, 0])).toBeCloseTo(-3 * Math.log(0.25), 10);
  });

  it('pool an empty tail', () => {
    expect(fitted({ tailCompression: 0 }, [2, 8, 0])).toBeCloseTo(
      2 * Math.log(0.2 / 0.5) + 8 * Math.log(0.8 / 0.5),
      10,
    );
  });

  it("have the Dirichlet-multinomial's probability", () => {
    // With Dirichlet parameters 2, 1 and 1, P(2, 1, 0) = 3!/2! · (2·3)·1 / (4·5·6).
    const settings = { distribution: 'dirichlet-multinomial', logConcentration: Math.log(4) };
    expect(fitted(settings, [2, 1, 0])).toBeCloseTo(-(logFactorial(3) - logFactorial(2) + Math.log(6 / 120)), 9);
  });

  it("have Fournier's robust form", () => {
    const terms = [0.5, 0.25, 0.25].map((share, bin) => {
      const variance = (share * (1 - share) + 0.1 / 3) / 10;
      return (
        0.5 * Math.log(2 * Math.PI * variance) -
        Math.log(Math.exp(-(([0.6, 0, 0.4][bin] - share) ** 2) / (2 * variance)) + 0.01)
      );
    });
    expect(fitted({ distribution: 'robust' }, [6, 0, 4])).toBeCloseTo(total(terms), 10);
  });

  it('tell stocks of origin apart', () => {
    const stock = smallStock({ naturalMortality: Math.LN2 });
    const model = surveyed(
      {},
      { ageCompositions: [sample([1, 1, 1, 1], { bins: [1, 2], groups: ['west', 'east'] })] },
      {
        stocks: { east: stock, west: stock },
        recruitment: { east: smallPool({ logR0: 0 }), west: smallPool({ logR0: Math.log(3) }) },
      },
    );
    expectClose(predicted(model), [3 / 8, 3 / 8, 1 / 8, 1 / 8]);
  });

  it('spread ages over lengths (eq. 18)', () => {
    const stock = smallStock({
      naturalMortality: Math.LN2,
      growth: { meanLength: { byAge: { 1: 20, 2: 40 } }, sdLength: 1 },
    });
    const model = surveyed(
      {},
      { lengthCompositions: [sample([1, 1, 1], { bins: [10, 20, 41] })] },
      { stocks: { snapper: stock }, lengths: { bins: { from: 10, to: 50, width: 1 } } },
    );
    const belowOneSd = 0.8413447460685429;
    expectClose(predicted(model), [0.25, 0.25 + belowOneSd / 2, (1 - belowOneSd) / 2]);
  });
});

describe('priors and deviations', () => {
  const priorAt = (value: number, prior, rest = {}) =>
    component(
      smallModel({ recruitment: { snapper: smallPool({ steepness: undefined, alpha: { value, prior, ...rest } }) } }),
      'priors',
    );

  it('put the shifted lognormal on α − 1', () => {
    const prior = { distribution: 'lognormal', shift: 1, median: 13.3, logSd: Math.sqrt(1.28) };
    const logDensity = (alpha: number) => -Math.log(alpha - 1) - Math.log((alpha - 1) / 13.3) ** 2 / (2 * 1.28);
    expect(priorAt(50, prior) - priorAt(5, prior)).toBeCloseTo(logDensity(5) - logDensity(50), 10);
  });

  it('have normal, uniform and beta shapes', () => {
    expect(priorAt(12, { distribution: 'normal', mean: 10, sd: 4 })).toBeCloseTo(0.125, 12);
    expect(priorAt(12, { distribution: 'uniform' })).toBe(0);
    // Beta(3, 2) has mean 0.6 and sd 0.2.
    const at = (share: number) =>
      priorAt(100 + 1000 * share, { distribution: 'beta', mean: 700, sd: 200 }, { min: 100, max: 1100 });
    expect(at(0.2) - at(0.5)).toBeCloseTo(-2 * Math.log(0.2 / 0.5) - Math.log(0.8 / 0.5), 5);
  });

  it('make recruitment and effort first-order autoregressions (eq. 8)', () => {
    const deviations = { from: 2001, to: 2003, sd: 0.4, correlation: 0.5, values: 'deviations' };
    const model = smallModel({
      recruitment: { snapper: smallPool({ deviations }) },
      fleets: { line: smallFleet({ fishing: { method: 'effort', effort: { value: 0.2, deviations } } }) },
      data: {
        series: seriesRows('deviations', 2001, [0.2, 0.5, -0.3]),
        effort: [2002, 2004].map((year) => ({ fleet: 'line', year, value: 1, sd: 1 })),
      },
    });
    const expected = (0.2 ** 2 + 0.4 ** 2 + 0.55 ** 2) / (2 * 0.16) + 3 * Math.log(0.4);
    expectClose([component(model, 'recruitment'), component(model, 'deviations')], [expected, expected]);
    expectClose(predicted(model), [0.2 * Math.exp(0.5), 0.2]);
  });

  it('vary a number by blocks, ties and a covariate', () => {
    const effort = {
      sameAs: 'base',
      times: 2,
      blocks: [
        { from: 2002, to: 2002, value: 0.5 },
        { from: 2003, to: 2003, step: 0.1 },
        { from: 2004, plus: 0.05 },
      ],
      environment: { covariate: 'warmth', link: 'log', slope: Math.LN2 },
    };
    const model = smallModel({
      years: { first: 2001, last: 2005 },
      parameters: { base: 0.1 },
      fleets: { line: smallFleet({ fishing: { method: 'effort', effort } }) },
      data: {
        series: seriesRows('warmth', 2001, [0, 0, 0, 0, 1]),
        effort: range(2001, 2005).map((year) => ({ fleet: 'line', year, value: 1, sd: 1 })),
      },
    });
    expectClose(predicted(model), [0.2, 0.5, 0.6, 0.25, 0.5]);
  });
});

it("pools a replicate's tails as those of its original were", () => {
  const [bins, settings] = [[1, 2, 3, 4], { tailCompression: 0 }];
  const replicate = { bins, counts: [1, 3, 4, 0] };
  expect(poolSample(replicate, settings).proportions).toEqual([1 / 8, 3 / 8, 4 / 8]);
  expect(poolSample(replicate, settings, [0, 2, 5, 1]).proportions).toEqual([4 / 8, 4 / 8, 0]);
});
