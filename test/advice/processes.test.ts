import { describe, expect, it } from 'vitest';
import { Advisor, projectionsOf, referencePointsOf } from '../../src/advice/index.js';
import { ScenarioPath } from '../../src/advice/projection/path.js';
import { Planner } from '../../src/advice/projection/plan.js';
import { StochasticRuns } from '../../src/advice/projection/stochastic/runs.js';
import { spawningOutput } from '../../src/model/history/totals.js';
import { traceDynamics } from '../../src/model/model.js';
import { range, total } from '../../src/numerics/lists.js';
import { constant, knownValues } from '../../src/tensor/index.js';
import { expectClose, smallFleet, smallModel, smallPool, smallStock } from '../models.js';
import { atStart } from './advise.js';

/** A model at its starting values, but for some that a function of their name and year gives. */
function at(input, valueOf: (name: string, year: number, start: number) => number | undefined) {
  const [model, fit] = atStart(input);
  for (const parameter of fit.parameters)
    parameter.value = valueOf(parameter.name, parameter.year!, parameter.start) ?? parameter.start;
  return { model, fit, values: fit.parameters.map(({ value }) => value) };
}

const spawnAhead = ({ model, fit }, settings = {}) =>
  projectionsOf(model, fit, {
    projections: { to: 2014, scenarios: { now: { f: 'current' } }, ...settings },
  }).scenarios[0].years.map(({ spawningOutput }) => spawningOutput);

const fittedSpawn = ({ model, values }) => {
  const { scope, history } = traceDynamics(model, constant(values));
  return knownValues(spawningOutput(scope, history))!;
};

describe('a projection follows the mean path of', () => {
  const process = { sd: 0.3, correlation: 0.6, integrated: true };
  const fading = (_, year) => (year < 2010 ? 0 : 0.4 * 0.6 ** (year - 2010));
  const ageDeviations = { sd: 0.3, yearCorrelation: 0.6, binCorrelation: 0.5, integrated: true };
  const withM = (deviations) => ({ stocks: { snapper: smallStock({ naturalMortality: { value: 0.2, deviations } }) } });
  it.each([
    ['recruitment', { recruitment: { snapper: smallPool({ deviations: process }) } }, fading],
    ['M', withM(process), fading],
    ['standardised M', withM({ ...process, standardised: true }), (_, year) => (year <= 2010 ? Math.sin(year) : 0)],
    ['selectivity', { fleets: { line: smallFleet({ selectivity: { ageDeviations } }) } }, fading],
  ])('integrated deviations of %s, as more fitted years would', (_, changes, valueOf) => {
    const longer = at(smallModel({ ...changes, years: { first: 2001, last: 2014 } }), valueOf);
    expectClose(spawnAhead(at(smallModel(changes), valueOf)), fittedSpawn(longer).slice(10), 1e-9);
  });

  it('no deviations whose years it is told', () => {
    const fitted = at(smallModel(withM(process)), fading);
    const penalised = at(smallModel(withM({ ...process, integrated: false })), fading);
    const years = { naturalMortality: { from: 2009, to: 2010 } };
    expectClose(spawnAhead(fitted, { years }), spawnAhead(penalised, { years }));
  });
});

/** M is 0.2, every fish weighs 1 and is mature, and F is 0.3 at age 2 and 0.5 at age 3. */
const stateSpace = (changes = {}) =>
  smallModel({
    ages: { first: 1, last: 3 },
    initial: { numbers: 'integrated' },
    stocks: {
      snapper: {
        naturalMortality: 0.2,
        weight: 1,
        survivalDeviations: { sd: 0.25, yearCorrelation: 0.5, integrated: true },
      },
    },
    recruitment: { snapper: { curve: 'constant', deviations: { sd: 0.4, correlation: 1, integrated: true } } },
    fleets: { line: { fishing: { method: 'random-walk', ages: [2, 3], deviations: { sd: 0.3, integrated: true } } } },
    reporting: { fishingMortality: 'mean-of-ages', ages: { from: 2, to: 3 } },
    ...changes,
  });
const opening = { 2: 700, 3: 900 };
const states = (name, year) => {
  const age = Number(name.at(-1));
  if (name.includes('logF')) return Math.log(age === 2 ? 0.3 : 0.5);
  return Math.log(name.includes('logRecruits') ? (year === 2010 ? 2000 : 1000) : opening[age]);
};
const left = ([one, two, three]) => [one * Math.exp(-0.2), two * Math.exp(-0.5) + three * Math.exp(-0.7)];
const lastErrors = left([1000, 700, 900]).map((fish, place) => Math.log(opening[place + 2] / fish));

describe('a state-space model', () => {
  const fitted = at(stateSpace(), states);

  it('is projected from its last states, with fading survival deviations and its last recruits', () => {
    let numbers = [2000, 700, 900];
    const expected = range(1, 4).map((ahead) => {
      numbers = [2000, ...left(numbers).map((fish, age) => fish * Math.exp(lastErrors[age] * 0.5 ** ahead))];
      return total(numbers);
    });
    expectClose(spawnAhead(fitted), expected, 1e-9);
  });

  it('has equilibria without survival deviations, at the geometric mean of its recruits, and says so', () => {
    const { current, definition } = referencePointsOf(fitted.model, fitted.fit);
    const perRecruit = 1 + Math.exp(-0.2) + Math.exp(-0.7) / (1 - Math.exp(-0.7));
    expectClose([current.spawningOutput], [1000 * 2 ** 0.1 * perRecruit], 1e-9);
    expect(definition.processes!.join(' ')).toMatch(/geometric mean.*no survival deviations.*selectivity of line/);
  });

  it('draws survival, recruits and the pattern of F in stochastic runs, and keeps the mean F', () => {
    const projections = { stochastic: { runs: 800, parameters: false } };
    const assessment = new Advisor(fitted.model, { projections }).at(fitted.values);
    const planner = new Planner(assessment);
    const plans = [{}, { from: 'unfished' as const }].map((recruitment) =>
      planner.planOf({ f: 'current', recruitment }),
    );
    const runs = new StochasticRuns(assessment, fitted.fit, {}).map(2011, (own, run) => {
      const [{ reading }, other] = plans.map((plan) => new ScenarioPath(own, plan, run).next());
      const [recruits, [, two]] = [reading.sum('recruits'), reading.all('population')];
      const [logF2, logF3] = run.processes!(2011)!.values.filter((_, place) =>
        /logF\.2010/.test(fitted.model.parameters[place].name),
      );
      expect(reading.get('fishingMortality')).toBeCloseTo(0.4, 9);
      expect(two / recruits).toBeCloseTo(Math.exp(-0.2), 9);
      const survival = Math.log(run.processes!(2011)!.survival[1]);
      return [
        Math.log(recruits / 2000),
        Math.log(other.reading.sum('recruits') / (1000 * 2 ** 0.1)),
        survival,
        logF3 - logF2,
      ];
    });
    const expected = [
      [0, 0.4],
      [0, 0.4],
      [0.5 * lastErrors[0], 0.25 * Math.sqrt(1 - 0.5 ** 2)],
      [Math.log(0.5 / 0.3), 0.3 * Math.SQRT2],
    ];
    expected.forEach(([mean, sd], column) => {
      const scores = runs.map((run) => (run[column] - mean) / sd);
      expect(Math.abs(total(scores) / scores.length)).toBeLessThan(0.12);
      expect(Math.abs(total(scores.map((score) => score ** 2)) / scores.length - 1)).toBeLessThan(0.17);
    });
  });
});
