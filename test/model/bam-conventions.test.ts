import { describe, expect, it } from 'vitest';
import { writeSs3 } from '../../src/io/formats/ss3/write/index.js';
import { spawningOutput } from '../../src/model/history/totals.js';
import { atAge } from '../../src/model/schedules/at-age.js';
import { range, total } from '../../src/numerics/lists.js';
import { parseSpec } from '../../src/spec/parse.js';
import { lgamma, normalCdf } from '../../src/tensor/graph/special.js';
import { addN } from '../../src/tensor/index.js';
import { expectClose, seriesRows, smallFleet, smallModel, smallPool, valuesOf } from '../models.js';

const ages = range(1, 6);
const logistic = (x: number) => 1 / (1 + Math.exp(-x));
const overPeak = (values: number[]) => values.map((value) => value / Math.max(...values));
const shares = (values: number[]) => values.map((value) => value / total(values));

/** Every fish weighs 1 and is mature, and spawns in mid-year. */
const plain = (changes = {}, stock = {}) =>
  smallModel({
    stocks: { snapper: { naturalMortality: 0.2, weight: 1, ...stock } },
    spawning: { timing: 0.5 },
    fleets: { line: { fishing: { method: 'effort', effort: 0 } } },
    ...changes,
  });
const perRecruit = (z: number) => ages.map((age) => Math.exp(-z * (age - 1)) / (age === 6 ? 1 - Math.exp(-z) : 1));
const historyOf = (model) =>
  valuesOf(model, ({ scope, history }) => ({
    numbers: history.numbers(0),
    z: history.mortality(0).total,
    spawn: spawningOutput(scope, history),
  }));
const recruitsOf = (model) => historyOf(model).numbers.filter((_, place) => place % 6 === 0);
const termOf = (model, kind: string) =>
  valuesOf(model, ({ components }) => ({
    term: addN(components.filter((each) => each.kind === kind).map(({ value }) => value)),
  })).term[0];

describe('a schedule at age', () => {
  const valuesIn = (age, year = 2001) =>
    valuesOf(smallModel({ fleets: { line: smallFleet({ selectivity: { age } }) } }), ({ scope }) => ({
      values: atAge(scope, scope.spec.fleets.line.selectivity!['age'], { year, season: 0 }),
    })).values;
  const rising = { midpoint: 2, slope: 1.5 };
  const dome = { curve: 'double-logistic', rising, falling: { midpoint: 4, slope: 1 } };
  const domed = overPeak(ages.map((age) => logistic(1.5 * (age - 2)) * logistic(4 - age)));
  const tail = (age: number) => Math.exp(-(((age - 2.4) / 3) ** 2));
  const [up, down] = [
    [0.1, 0.2, 0.3, 0.4, 0.5, 0.6],
    [0.9, 0.7, 0.5, 0.3, 0.2, 0.1],
  ];

  it.each([
    ['level from an age', { ...dome, levelFrom: 4 }, domed.with(4, domed[3]).with(5, domed[3])],
    ['level from its peak', { ...dome, levelFrom: 'peak' }, [domed[0], domed[1], 1, 1, 1, 1]],
    [
      'a logistic with a Gaussian tail',
      { curve: 'gaussian-tail', rising, peak: 2.4, width: 3 },
      overPeak(ages.map((age) => (age < 3 ? logistic(1.5 * (age - 2)) : tail(age)))),
    ],
    [
      'a level with a Gaussian tail',
      { curve: 'gaussian-tail', levelLogit: -1, peak: 2.4, width: 3, normalise: false },
      ages.map((age) => (age < 3 ? logistic(-1) : tail(age))),
    ],
    [
      'the share undersized',
      { curve: 'undersized', limit: 30, cv: 0.2, meanLength: ages.map((age) => 10 * age) },
      ages.map((age) => normalCdf((30 - 10 * age) / (2 * age))),
    ],
    ['joined by age', { fromAge: { 1: 0.05, 2: up, 5: down } }, [0.05, 0.2, 0.3, 0.4, 0.2, 0.1]],
    ['the highest of two', { highestOf: [up, down] }, [0.9, 0.7, 0.5, 0.4, 0.5, 0.6]],
    [
      'a mixture',
      {
        mixtureOf: [
          { weight: 3, schedule: up },
          { weight: 1, schedule: down },
        ],
        normalise: true,
      },
      [1.2, 1.3, 1.4, 1.5, 1.7, 1.9].map((value) => value / 1.9),
    ],
  ])('may be %s', (_, schedule, expected) => expectClose(valuesIn(schedule), expected));

  it('may change its form in some years, and keeps the last', () => {
    const schedule = { fromYear: { 2003: dome, 2006: up } };
    for (const [year, expected] of [
      [2001, domed],
      [2005, domed],
      [2006, up],
      [2030, up],
    ] as const)
      expectClose(valuesIn(schedule, year), expected);
  });
});

describe('F', () => {
  const rates = [0.1, 0.4, 0.2, 0.3, 0.3, 0.3, 0.5, 0.2];
  const fleet = (fishing = {}, rest = {}) => ({
    fishing: { method: 'parameters', values: 'F', estimate: false, start: 0.6, ...fishing },
    ...rest,
  });
  const fished = (fleets) => plain({ fleets, data: { series: seriesRows('F', 2003, rates) } });
  const firstAge = (values: Float64Array) => values.filter((_, place) => place % 6 === 0);
  const initialZ = (fleets) => {
    const { numbers } = historyOf(fished(fleets));
    return Math.log(numbers[1] / numbers[2]);
  };

  it('may be the geometric mean of other years', () => {
    const { z } = historyOf(
      fished({ line: fleet({ tied: [{ from: 2001, to: 2002, meanOf: { from: 2003, to: 2005 } }] }) }),
    );
    expectClose(
      firstAge(z),
      [0.2, 0.2, ...rates].map((rate) => 0.2 + rate),
    );
  });

  it('at the start may follow such a mean, or share a total by it', () => {
    const [early, late] = [
      { from: 2003, to: 2004 },
      { from: 2006, to: 2008 },
    ];
    expect(initialZ({ line: fleet({}, { initialF: { meanOf: early, multiplier: 0.5 } }) })).toBeCloseTo(0.2 + 0.1, 12);
    const sharing = {
      line: fleet({}, { initialF: { meanOf: early, total: 1 } }),
      net: fleet({}, { initialF: { meanOf: late, total: 1, multiplier: 0 } }),
    };
    expect(initialZ(sharing)).toBeCloseTo(0.2 + 0.2 / (0.2 + 0.3), 12);
  });

  it('may be left out of Z', () =>
    expectClose(firstAge(historyOf(fished({ line: fleet({ omittedFromZ: true }) })).z), Array(10).fill(0.2)));

  it('cannot follow years that are tied, or in which the fleet does not fish', () => {
    const tied = (meanOf) => () => parseSpec(fished({ line: fleet({ tied: [{ from: 2001, to: 2002, meanOf }] }) }));
    expect(tied({ from: 2002, to: 2004 })).toThrow(/tied itself/);
    expect(tied({ from: 2020, to: 2024 })).toThrow(/no year in which the fleet fishes/);
  });
});

describe('the start', () => {
  const line = { fishing: { method: 'effort', effort: 0.1 }, initialF: 0.1 };
  const ratio = (total(perRecruit(0.3)) * Math.exp(-0.15)) / (total(perRecruit(0.2)) * Math.exp(-0.1));
  /** R = m·f(φR) on a Beverton-Holt curve of steepness 0.75. */
  const sustained = (multiplier: number) => (1000 * (multiplier * 3 * ratio - 0.25)) / (2.75 * ratio);
  const withPool = (pool) => plain({ fleets: { line }, recruitment: { snapper: smallPool(pool) } });

  it('is an equilibrium under `logMultiplier`', () =>
    expectClose(recruitsOf(withPool({ logMultiplier: 0.3 })), Array(10).fill(sustained(Math.exp(0.3)))));

  it("may be multiplied afterwards, as SS3's is", () => {
    for (const habit of [{ multipliesInitial: true }, { addedSpawn: 0.1 }])
      expectClose(
        [historyOf(withPool({ logMultiplier: 0.3, ...habit })).numbers[1]],
        [sustained(1) * Math.exp(0.3 - 0.3)],
      );
  });

  it('under a median curve has mean recruits, unless deviations start at once', () => {
    const deviations = { sd: 0.6, biasCorrection: 'full', medianCurve: true };
    const mean = sustained(Math.exp(0.18));
    expectClose(recruitsOf(withPool({ deviations: { ...deviations, from: 2005 } })).slice(0, 5), [
      mean,
      mean,
      mean,
      mean,
      mean / Math.exp(0.18),
    ]);
    expectClose(recruitsOf(withPool({ deviations })), Array(10).fill(sustained(1)));
  });

  it('may have a deviation at each age, and last until the first spawning and samples', () => {
    const logs = [0, 0.3, -0.2, 0, 0.1, 0.5];
    const fleets = {
      line: { fishing: { method: 'effort', effort: 0.7 }, initialF: 0.1, observations: { index: { catchability: 1 } } },
    };
    const data = { indices: [2001, 2002].map((year) => ({ fleet: 'line', year, month: 7, value: 1, cv: 0.2 })) };
    const model = plain({ fleets, data, initial: { lastsIntoFirstYear: true } }, { initialDeviations: logs });
    const { numbers, spawn } = historyOf(model);
    const first = perRecruit(0.3).map((share, age) => sustained(1) * share * Math.exp(logs[age]));
    expectClose(numbers.slice(0, 6), first);
    expectClose(spawn.slice(0, 2), [total(first) * Math.exp(-0.15), total(numbers.slice(6, 12)) * Math.exp(-0.45)]);
    expectClose(valuesOf(model, ({ comparisons }) => ({ index: comparisons[0].predicted })).index, spawn.slice(0, 2));
  });
});

describe('recruitment', () => {
  it("may follow a curve whose R0 and steepness hold under the parents' biology", () => {
    const halved = { maturity: { age: { fromYear: { 2001: 1, 2005: 0.5 } } } };
    expectClose(recruitsOf(plain({ spawning: { curveFollowsBiology: true } }, halved)), Array(10).fill(1000));
    expectClose(recruitsOf(plain({}, halved)).slice(4, 6), [1000, (1000 * 3 * 0.5) / (0.25 + 2.75 * 0.5)]);
  });

  it("may have BAM's density, and a further penalty on some years", () => {
    const values = [0.3, -0.1, 0.4];
    const deviations = {
      sd: 0.5,
      from: 2008,
      values: 'd',
      shiftedDensity: true,
      shrinkage: [{ from: 2009, to: 2010, weight: 10 }],
    };
    const model = plain({
      recruitment: { snapper: smallPool({ deviations }) },
      data: { series: seriesRows('d', 2008, values) },
    });
    expect(termOf(model, 'recruitment')).toBeCloseTo(
      total(values.map((value) => (value + 0.125) ** 2 / 0.5 + Math.log(0.5))) + 10 * 0.17,
      10,
    );
  });

  it('may have a beta prior that is wider than the bounds', () => {
    const prior = { distribution: 'beta', mean: 0.8, sd: 0.1, lower: 0, upper: 1 };
    const model = plain({
      recruitment: { snapper: smallPool({ steepness: { value: 0.6, min: 0.21, max: 0.99, prior } }) },
    });
    // Beta(12, 3), from its value at the mean.
    expect(termOf(model, 'priors')).toBeCloseTo(-11 * Math.log(0.6 / 0.8) - 2 * Math.log(0.4 / 0.2), 3);
  });
});

describe('a composition', () => {
  const atAge = shares(perRecruit(0.2));
  const counts = [0.3, 0.2, 0.47];
  const sampled = (settings, row = {}, changes = {}) =>
    plain({
      fleets: { line: { type: 'survey', observations: { ageCompositions: settings } } },
      data: { ageCompositions: [{ fleet: 'line', year: 2002, sampleSize: 20, bins: [1, 2, 3], counts, ...row }] },
      ...changes,
    });
  const predictedBy = (model) =>
    valuesOf(model, ({ comparisons }) => ({ predicted: comparisons[0].predicted })).predicted;
  const habits = { dropsLastFish: true, unscaled: true, likelihoodConstant: 1e-3 };
  const overBins = (term) => total(counts.map((share, bin) => term(share, atAge[bin])));

  it('may drop the old fish, and then adds to under 1', () =>
    expectClose(predictedBy(sampled(habits)), atAge.slice(0, 3)));

  it.each([
    [{}, -20 * overBins((p, q) => (p + 1e-3) * Math.log((q + 1e-3) / (p + 1e-3)))],
    [
      { distribution: 'dirichlet-multinomial', logTheta: Math.log(2) },
      lgamma(60) -
        lgamma(40) -
        lgamma(21) -
        overBins((p, q) => lgamma(20 * p + 40 * q + 1e-3) - lgamma(40 * q + 1e-3) - lgamma(20 * p + 1)),
    ],
    [
      { distribution: 'robust', observedVariance: true },
      overBins((p, q) => {
        const variance = (p * (1 - p) + 0.1 / 3) / 20;
        return Math.log(2 * Math.PI * variance) / 2 - Math.log(1e-3 + Math.exp(-((p - q) ** 2) / (2 * variance)));
      }),
    ],
  ])("has BAM's likelihood with %j", (form, expected) =>
    expect(termOf(sampled({ ...habits, ...form }), 'ageCompositions')).toBeCloseTo(expected, 9),
  );

  it('may be aged by a matrix', () => {
    const matrix = ages.map((age) =>
      ages.map((read) => (age === 1 ? ([0.7, 0.3][read - 1] ?? 0) : Number(read === age))),
    );
    const predicted = predictedBy(sampled({}, { ageingError: 'reader' }, { ageingErrors: { reader: { matrix } } }));
    expectClose(predicted, [0.7 * atAge[0], 0.3 * atAge[0] + atAge[1], total(atAge.slice(2))]);
  });

  it("over a span may be the mean of its years' proportions", () => {
    const fleets = {
      line: {
        type: 'survey',
        selectivity: { age: { fromYear: { 2001: [1, 0, 0, 0, 0, 0], 2003: [0, 0.01, 0, 0, 0, 0] } } },
        observations: { ageCompositions: { spanAveraged: true } },
      },
    };
    const spans = {
      pooled: [
        { year: 2002, share: 1 },
        { year: 2004, share: 3 },
      ],
    };
    expectClose(predictedBy(sampled({}, { span: 'pooled' }, { fleets, spans })), [0.25, 0.75, 0]);
  });

  it("of length may take the fleet's own growth, cut at 0", () => {
    const model = plain(
      {
        lengths: { bins: [5, 10, 20], cutAtZero: true },
        fleets: { line: { type: 'survey', growth: { meanLength: 10, sdLength: 10 } } },
        data: { lengthCompositions: [{ fleet: 'line', year: 2002, sampleSize: 20, bins: [5, 10, 20], counts }] },
      },
      { growth: { meanLength: 50, sdLength: 2 } },
    );
    expectClose(predictedBy(model), shares([0.5 - normalCdf(-1), 0.5 - normalCdf(-1), normalCdf(-1)]));
  });
});

it('a lognormal error may have a constant added', () => {
  const index = { catchability: 1, measure: 'recruits', addedConstant: 50, logSdTerm: false };
  const model = plain({
    fleets: { line: { type: 'survey', observations: { index } } },
    data: { indices: [{ fleet: 'line', year: 2003, value: 700, sd: 0.5 }] },
  });
  expect(termOf(model, 'index')).toBeCloseTo(2 * Math.log(1050 / 750) ** 2, 10);
});

it('an export to SS3 refuses by name what SS3 cannot say', () => {
  const model = plain({
    initial: { lastsIntoFirstYear: true },
    recruitment: { snapper: smallPool({ logMultiplier: 0.2 }) },
    fleets: { line: smallFleet({ selectivity: { age: { fromYear: { 2001: 1 } } } }) },
  });
  expect(() => writeSs3(parseSpec(model), new Float64Array())).toThrow(
    /initial\.lastsIntoFirstYear: cannot be exported[^]*selectivity\.age\.fromYear: cannot[^]*logMultiplier: .*multipliesInitial/,
  );
});
