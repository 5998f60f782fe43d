import { determinant, inverse, Matrix } from 'ml-matrix';
import { describe, expect, it } from 'vitest';
import { peelSpec } from '../../src/diagnostics/retro/peel.js';
import { prepareDeviationDraws } from '../../src/diagnostics/simulation/simulate-deviations.js';
import { fitSpec } from '../../src/estimate/index.js';
import { survivalDeviationRows } from '../../src/estimate/survival-deviations.js';
import { restateModel } from '../../src/io/formats/ss3/write/restate/model.js';
import { carriedForward } from '../../src/io/update/carry-forward.js';
import { buildModel, traceModel } from '../../src/model/model.js';
import { range, total } from '../../src/numerics/lists.js';
import { randomStream } from '../../src/numerics/random.js';
import { parseSpec } from '../../src/spec/parse.js';
import { compileObjective, constant, knownValues } from '../../src/tensor/index.js';
import { expectClose, smallFleet, smallModel, smallPool, smallStock } from '../models.js';

const years = { first: 2001, last: 2004 };
const ages = { first: 1, last: 4 };
const sds = [0.2, 0.3, 0.3];
const Z = 0.2 + 0.25;

const surviving = (deviations, changes = {}) =>
  smallModel({
    years,
    ages,
    seasons: 2,
    stocks: { snapper: smallStock({ survivalDeviations: { sd: [0.2, 0.3], ...deviations } }) },
    recruitment: { snapper: { curve: 'constant', logR0: 7 } },
    fleets: { line: { fishing: { method: 'effort', effort: 0.25 } } },
    ...changes,
  });

const walking = (deviations = {}, fishing = {}) =>
  smallModel({
    years,
    ages,
    fleets: {
      line: {
        fishing: { method: 'random-walk', ages: [2, 3, 4], deviations: { sd: [0.2, 0.3], ...deviations }, ...fishing },
      },
    },
  });

const freeStart = (changes = {}) =>
  surviving(
    {},
    {
      initial: { numbers: 'estimated' },
      recruitment: { snapper: { curve: 'constant', deviations: { sd: 0.5, correlation: 1 } } },
      ...changes,
    },
  );

const modelOf = (input) => buildModel(parseSpec(input));
const shaken = ({ parameters }) => parameters.map(({ start }, place) => start + Math.sin(3 * place) / 3);

/** ε from its definition, by year and age, where R0 is e^7, M is 0.2 and F is 0.25. */
function survivalErrors(values: ArrayLike<number>) {
  let numbers = [0, 1, 2, 3].map((age) => Math.exp(7 - 0.2 * age) / (age === 3 ? 1 - Math.exp(-0.2) : 1));
  return range(0, 2).flatMap((year) => {
    const left = [numbers[0], numbers[1], numbers[2] + numbers[3]].map((fish) => fish * Math.exp(-Z));
    const logs = range(0, 2).map((age) => values[3 * year + age]);
    numbers = [Math.exp(7), ...logs.map(Math.exp)];
    return logs.map((value, age) => value - Math.log(left[age]));
  });
}

const stepsOf = (values: ArrayLike<number>) => range(0, 8).map((place) => values[place + 3] - values[place]);

function covarianceOf({ yearCorrelation = 0, binCorrelation = 0, binPattern = 'ar1' }) {
  const cells = range(0, 2).flatMap((year) => range(0, 2).map((bin) => ({ year, bin })));
  const ofYears = (a, b) => (yearCorrelation === 1 ? Math.min(a, b) + 1 : yearCorrelation ** Math.abs(a - b));
  const ofBins = (a, b) => binCorrelation ** (binPattern === 'ar1' ? Math.abs(a - b) : Number(a !== b));
  return new Matrix(
    cells.map((a) => cells.map((b) => sds[a.bin] * sds[b.bin] * ofYears(a.year, b.year) * ofBins(a.bin, b.bin))),
  );
}

const overAges = [{}, { binCorrelation: 0.6 }, { binCorrelation: -0.3, binPattern: 'compound' }];
const overYears = [{ yearCorrelation: 0.7 }, { yearCorrelation: -0.5, binCorrelation: 0.6 }, { yearCorrelation: 1 }];
const processes = [
  ...[...overAges, ...overYears].map(
    (settings) => ['survival', settings, surviving(settings), survivalErrors] as const,
  ),
  ...overAges.map((settings) => ['log F', settings, walking(settings), stepsOf] as const),
];

describe.each(processes)('the states of %s with %j', (_, settings, input, errorsOf) => {
  const covariance = covarianceOf(settings);

  it('have the density of a multivariate normal', () => {
    const model = modelOf(input);
    const values = shaken(model);
    const row = Matrix.rowVector(errorsOf(values));
    const squares = row.mmul(inverse(covariance)).mmul(row.transpose()).get(0, 0);
    const { objective } = traceModel(model, constant(values));
    expectClose(knownValues(objective)!, [(squares + Math.log(determinant(covariance))) / 2]);
  });

  it('are simulated with that covariance', () => {
    const model = modelOf(input);
    const [redraw, random] = [prepareDeviationDraws(model), randomStream(1)];
    const draws = range(1, 400).map(() => errorsOf(redraw(shaken(model), random)));
    const found = new Matrix(draws).transpose().mmul(new Matrix(draws)).div(draws.length);
    found.apply((row, column) => {
      const scale = Math.sqrt(covariance.get(row, row) * covariance.get(column, column));
      expect(Math.abs(found.get(row, column) - covariance.get(row, column))).toBeLessThan(0.25 * scale);
    });
  });
});

it('lists the survival deviations that the states imply', () => {
  const model = modelOf(surviving({}));
  const rows = survivalDeviationRows(traceModel(model, constant(shaken(model))));
  expectClose(
    rows.map(({ deviation }) => deviation),
    survivalErrors(shaken(model)),
  );
  expect(rows[4]).toMatchObject({ year: 2003, age: 3, sd: 0.3 });
});

it('gives each age the F of its state, none to younger fish, and spreads it over the seasons', () => {
  const model = modelOf({ ...walking({}, { ages: [2, 3] }), seasons: [3, 9] });
  const values = shaken(model);
  const { history } = traceModel(model, constant(values));
  const rates = range(0, 3).flatMap((year) => [0, ...[0, 1, 1].map((state) => Math.exp(values[2 * year + state]))]);
  expectClose(
    knownValues(history.mortality(1).total)!,
    rates.map((rate) => 0.75 * (rate + 0.2)),
  );
});

/** Two stocks that spawn from their first age, in two seasons. One spreads to a second habitat from age 3. */
function mixing({ deviations = {}, ...changes } = {}) {
  const survivalDeviations = { sd: 0.2, yearCorrelation: 0.4, binCorrelation: 0.3, integrated: true };
  const movement = { model: 'routes', routes: [{ from: 'east', to: 'west', share: 0.2, fromAge: 2 }] };
  const pool = smallPool({ deviations: { sd: 0.5, correlation: 0.3, integrated: true, ...deviations } });
  return smallModel({
    ages,
    seasons: 2,
    habitats: ['east', 'west'],
    stocks: {
      roving: smallStock({ habitat: 'east', movement, survivalDeviations }),
      staying: smallStock({ habitat: 'west', survivalDeviations }),
    },
    recruitment: { roving: pool, staying: pool },
    fleets: {
      line: smallFleet({
        fishing: { method: 'random-walk', ages: [1], deviations: { sd: 0.2, integrated: true } },
        observations: { landings: { sd: 0.2 } },
      }),
    },
    data: {
      catches: range(2001, 2010).map((year) => ({
        fleet: 'line',
        year,
        unit: 'weight',
        value: 1500 + 200 * Math.sin(year),
      })),
    },
    ...changes,
  });
}
const copied = (input) => JSON.parse(JSON.stringify(input));

describe('with stocks, habitats and seasons', () => {
  it('has states only where there are fish, which start with no deviations', () => {
    const model = modelOf(copied(mixing()));
    const names = model.parameters.flatMap(
      ({ name }) => /^stocks\.(.*)\.logNumbers\.(.*)\.2005\.(.*)/.exec(name)?.slice(1).join(' ') ?? [],
    );
    const expected = ['roving east 2', 'roving east 3', 'roving east 4', 'roving west 3', 'roving west 4'];
    expect(names).toEqual([...expected, 'staying west 2', 'staying west 3', 'staying west 4']);
    const rows = survivalDeviationRows(traceModel(model, constant(model.parameters.map(({ start }) => start))));
    expect(Math.max(...rows.map(({ deviation }) => Math.abs(deviation)))).toBeLessThan(1e-12);
  });

  const walk = { curve: 'constant', deviations: { sd: 0.5, correlation: 1, integrated: true } };
  it.each([
    ['a stock-recruit curve', {}],
    ['a curve and free first numbers', { initial: { numbers: 'integrated' } }],
    ['random walks of recruits', { initial: { numbers: 'integrated' }, recruitment: { roving: walk, staying: walk } }],
  ])('has no state that meets another more than two years away, under %s', (_, changes) => {
    const model = modelOf(copied(mixing(changes)));
    const { parameters } = model;
    const objective = compileObjective(parameters.length, (values) => traceModel(model, values).objective);
    const [column, point] = [new Float64Array(parameters.length), Float64Array.from(shaken(model))];
    const reaches = parameters.map(({ year }, place) => {
      objective.hessianTimes(
        point,
        Float64Array.from(parameters, (_, other) => Number(other === place)),
        column,
      );
      return Math.max(...parameters.map((other, row) => (column[row] === 0 ? 0 : Math.abs(other.year! - year!))));
    });
    expect(Math.max(...reaches)).toBe(2);
  });

  it('has the same marginal objective whether recruits or their deviations are the states', async () => {
    const [held, fromCurve] = await Promise.all(
      [{}, { relativeTo: 'curve' }].map((deviations) =>
        fitSpec(parseSpec(copied(mixing({ deviations: { biasCorrection: 'full', ...deviations } }))), {
          evaluateOnly: true,
        }),
      ),
    );
    expect(held.parameters[5].value).not.toBeCloseTo(fromCurve.parameters[5].value, 2);
    expect(held.objective).toBeCloseTo(fromCurve.objective, 6);
  });
});

describe('free first numbers', () => {
  it('leave the first recruits without a density, and the simulator leaves them as they are', () => {
    const model = modelOf(freeStart());
    const values = shaken(model);
    const { components } = traceModel(model, constant(values));
    const steps = range(1, 3).map((year) => (values[year] - values[year - 1]) / 0.5);
    expectClose(knownValues(components.find(({ kind }) => kind === 'recruitment')!.value)!, [
      total(steps.map((step) => step ** 2 / 2 + Math.log(0.5))),
    ]);
    const drawn = prepareDeviationDraws(model)(values, randomStream(1));
    expect(model.parameters.map((_, place) => drawn[place] === values[place])).toEqual(
      model.parameters.map(({ year }) => year === 2001),
    );
  });
});

describe('the years of the states', () => {
  const lastYears = (input) => {
    const series = new Map();
    for (const { name, year } of modelOf(input).parameters) series.set(name.split(/\.\d/)[0], year);
    return [...series.values()];
  };
  const whole = () => {
    const input = copied(mixing());
    input.stocks.roving.survivalDeviations.to = 2010;
    return input;
  };

  it('end with a peel, go a year further in a hindcast, and move on in an update', () => {
    expect(lastYears(peelSpec(parseSpec(whole()), 3))).toEqual(Array(6).fill(2007));
    expect(lastYears(peelSpec(parseSpec(whole()), 3, { ahead: true }))).toEqual(Array(6).fill(2008));
    const options = { last: 2012, revisedSpans: new Set(), hasRecaptures: false, leave: () => {} };
    expect(lastYears(carriedForward(whole(), options))).toEqual(Array(6).fill(2012));
    expect(lastYears(peelSpec(parseSpec(freeStart()), 2, { ahead: true }))[0]).toBe(2003);
  });
});

it.each([
  [surviving({}), /survivalDeviations: cannot be exported to SS3/],
  [freeStart(), /initial.numbers: cannot be exported to SS3/],
  [walking(), /fishing.method: cannot be exported to SS3/],
])('is refused by the export to SS3, by name (%#)', (input, message) => {
  const model = modelOf(input);
  expect(() => restateModel(model, Float64Array.from(shaken(model)))).toThrow(message);
});

it.each([
  [surviving({ sd: 0.2, bins: { from: 1, to: 1 } }), /survivalDeviations: has no effect, as no fish of these ages/],
  [surviving({ sd: [0.5, 0.2, 0.2, 0.2] }), /sd: has 4 values for the 3 ages from 2 on/],
  [surviving({ yearCorrelation: { value: 1, phase: 1 } }), /For a random walk, give a bare 1/],
  [surviving({ binCorrelation: -0.6, binPattern: 'compound' }), /must be above −1\/3/],
  [surviving({ binPattern: 'compound' }), /binPattern has no effect without a `binCorrelation`/],
  [
    surviving({}, { recruitment: { snapper: smallPool({ compensation: { ages: { from: 1, to: 2 } } }) } }),
    /compensation: cannot go with/,
  ],
  [
    surviving(
      {},
      { recruitment: { snapper: smallPool({ steepness: 0.3 }) }, fleets: { line: smallFleet({ initialF: 3 }) } },
    ),
    /no fish in 2001/,
  ],
  [walking({}, { ages: [2, 5] }), /5 is not one of the ages, 1 to 4/],
  [walking({}, { from: 2006 }), /must start from 2001 to 2004/],
  [freeStart({ fleets: { line: smallFleet({ initialF: 0.1 }) } }), /initialF has no effect beside `initial.numbers`/],
  [freeStart({ recruitment: { snapper: smallPool() } }), /deviations: must start in the first year/],
  [
    freeStart({ recruitment: { snapper: { curve: 'constant', logR0: 7, deviations: { sd: 1, correlation: 1 } } } }),
    /logR0 has no effect on a random walk/,
  ],
])('refuses what it cannot do (%#)', (input, message) => {
  expect(() => modelOf(input)).toThrow(message);
});
