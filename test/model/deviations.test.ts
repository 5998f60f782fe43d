import { describe, expect, it } from 'vitest';
import { simulateData } from '../../src/diagnostics/simulation/simulate.js';
import { range, total } from '../../src/numerics/lists.js';
import { randomStream } from '../../src/numerics/random.js';
import { parseSpec } from '../../src/spec/parse.js';
import { projected } from '../advice/advise.js';
import { expectClose, seriesRows, smallModel, smallPool, smallStock, valuesOf } from '../models.js';

const values = [0.3, 0.5, -0.1, 0.2, -0.4, -0.6, 0.1, 0, 0.4, 0.2];
const data = { series: seriesRows('deviations', 2001, values) };
const objectiveOf = (model) =>
  valuesOf(smallModel({ ...model, data }), ({ objective }) => ({ objective })).objective[0];
const normal = (value, mean, sd) => 0.5 * ((value - mean) / sd) ** 2 + Math.log(sd);

describe('with an estimated correlation, the objective is the whole density', () => {
  const correlation = { value: 0.7, phase: 1 };
  const laterYears = (sd) => total(values.slice(1).map((value, year) => normal(value, 0.7 * values[year], sd)));

  it.each([correlation, { sameAs: 'rho' }])('of stationary recruitment: %j', (given) => {
    const deviations = { sd: 0.4, sdOf: 'deviations', correlation: given, values: 'deviations' };
    const objective = objectiveOf({
      parameters: { rho: correlation },
      recruitment: { snapper: smallPool({ deviations }) },
    });
    expectClose([objective], [normal(values[0], 0, 0.4) + laterYears(0.4 * Math.sqrt(0.51))], 1e-12);
  });

  it('of standardised innovations', () => {
    const deviations = { sd: 0.1, standardised: true, innovationCorrelation: correlation, values: 'deviations' };
    const objective = objectiveOf({
      stocks: { snapper: smallStock({ naturalMortality: { value: 0.2, deviations } }) },
    });
    expectClose([objective], [normal(values[0], 0, Math.sqrt(0.51)) + laterYears(Math.sqrt(0.51))], 1e-12);
  });
});

describe('a projection has the recruits that more fitted years would have', () => {
  it.each([
    { addedSpawn: 500 },
    { prehistoric: { until: 2012, logRecruits: 6 } },
    { recent: { from: 2008, multiplier: 0.8 } },
    { recent: { from: 2012, meanOf: { from: 2002, to: 2006 } } },
  ])('with %j', (terms) => {
    for (const cohortYear of ['recruitment', 'spawning']) {
      const deviations = { sd: 0.4, to: 2010, values: 'deviations', estimate: false };
      const model = { spawning: { cohortYear }, recruitment: { snapper: smallPool({ deviations, ...terms }) }, data };
      const { numbers } = valuesOf(smallModel({ ...model, years: { first: 2001, last: 2015 } }), ({ history }) => ({
        numbers: history.numbers(0),
      }));
      const [{ years }] = projected(smallModel(model), { to: 2015, scenarios: { on: { f: 'current' } } }).scenarios;
      expectClose(
        years.map((year) => year.recruits),
        range(10, 14).map((year) => numbers[6 * year]),
      );
    }
  });
});

it('carries a random walk of recruits on, with a variance that grows by the year', () => {
  const deviations = { sd: 0.2, correlation: 1, values: 'deviations' };
  const recruitment = { snapper: { curve: 'constant', logR0: 7, deviations } };
  const runs = 1000;
  const stochastic = { runs, parameters: false, interval: 0.6827 };
  const settings = { to: 2019, scenarios: { on: { f: 'current' } }, stochastic };
  const [scenario] = projected(smallModel({ recruitment, data }), settings).scenarios;
  for (const steps of [1, 4, 9]) {
    const { lower, median, upper } = scenario.stochastic[steps - 1].recruits;
    const sd = 0.2 * Math.sqrt(steps);
    expect(Math.abs(Math.log(median) - 7.2)).toBeLessThan((5 * sd) / Math.sqrt(runs));
    expect(Math.abs(Math.log(upper / lower) / (2 * sd) - 1)).toBeLessThan(0.12);
  }
});

it('simulates the same recruits, at the same objective, whether deviations are from the curve or from R0', () => {
  const [fromCurve, fromR0] = ['curve', 'R0'].map((relativeTo) => {
    const deviations = { sd: 0.4, correlation: 0.3, biasCorrection: 'full', relativeTo };
    const modelOf = (more, data = {}) =>
      smallModel({ recruitment: { snapper: smallPool({ deviations: { ...deviations, ...more } }) }, data });
    const { truth } = simulateData(parseSpec(modelOf({})), { random: randomStream(7), newDeviations: true });
    const drawn = modelOf({ values: 'drawn' }, { series: seriesRows('drawn', 2001, Object.values(truth)) });
    return valuesOf(drawn, ({ history, objective }) => ({ numbers: history.numbers(0), objective }));
  });
  expectClose([...fromR0.numbers, ...fromR0.objective], [...fromCurve.numbers, ...fromCurve.objective]);
});
