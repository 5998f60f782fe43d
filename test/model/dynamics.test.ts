import { describe, expect, it } from 'vitest';
import { curvesOf } from '../../src/model/equilibrium/unfished.js';
import { apicalF, catchOf, recruitsByYear, reportedF, spawningOutput } from '../../src/model/history/totals.js';
import { range } from '../../src/numerics/lists.js';
import { pick } from '../../src/numerics/tensor-algebra.js';
import { sum } from '../../src/tensor/index.js';
import { expectClose, seriesRows, smallFleet, smallModel, smallPool, smallStock, valuesOf } from '../models.js';

const catches = (model, quantity, unit = 'numbers' as const) =>
  valuesOf(model, ({ scope, history }) => ({
    caught: sum(catchOf(scope, history, { fishery: 0, quantity, unit }), [1, 2]),
  })).caught;
const spawn = (model) =>
  valuesOf(model, ({ scope, history }) => ({ spawn: sum(spawningOutput(scope, history), [1, 2]) })).spawn;
const recruits = (model) =>
  valuesOf(model, ({ history }) => ({ recruits: sum(recruitsByYear(history), [1, 2]) })).recruits;
const growth = { curve: 'von-bertalanffy', asymptoticLength: 80, k: 0.2, t0: -0.5, spread: { young: 0.1 } };

describe('a season', () => {
  it('counts spawn after the same survival, however the year is cut', () => {
    const unfished = (seasons, spawning) =>
      smallModel({
        seasons,
        spawning,
        stocks: { snapper: { naturalMortality: 0.4, weight: 1, maturity: { age: [0, 1, 0, 0, 0, 0] } } },
        fleets: {},
      });
    const atNewYear = 1000 * Math.exp(-0.4);
    expect(spawn(unfished(1, { timing: 0.375 }))[0]).toBeCloseTo(atNewYear * Math.exp(-0.15), 9);
    expect(spawn(unfished(2, { timing: 0.75 }))[0]).toBeCloseTo(atNewYear * Math.exp(-0.15), 9);
  });

  it("takes Baranov's catch, and kills 0.70 of it at retention 0.6 and release mortality 0.25", () => {
    const model = smallModel({
      fleets: { line: smallFleet({ selectivity: 1, retention: 0.6, releaseMortality: 0.25 }) },
    });
    const total = 0.2 + 0.2 * 0.7;
    const caught = ((1000 / (1 - Math.exp(-0.2))) * 0.2 * (1 - Math.exp(-total))) / total;
    const first = (quantity) => catches(model, quantity)[0];
    expectClose(
      ['catch', 'landings', 'discards', 'deadDiscards', 'kill'].map(first),
      [1, 0.6, 0.4, 0.1, 0.7].map((share) => share * caught),
    );
  });

  it("spreads a year's F over the fleet's own seasons", () => {
    const model = smallModel({ seasons: 4, fleets: { line: smallFleet({ selectivity: 1, seasons: [1] }) } });
    const total = 0.05 + 0.2;
    expect(catches(model, 'catch')[0]).toBeCloseTo(
      ((1000 / (1 - Math.exp(-0.2))) * 0.2 * (1 - Math.exp(-total))) / total,
      8,
    );
  });

  it('lands the weight of the fish above the size limit', () => {
    const stock = {
      naturalMortality: 0.2,
      growth: { meanLength: 40, sdLength: 4 },
      weight: { coefficient: 1, exponent: 1 },
    };
    const model = smallModel({
      lengths: { bins: { from: 10, to: 70, width: 0.1 } },
      stocks: { snapper: stock },
      fleets: { line: smallFleet({ sizeLimit: 40 }) },
    });
    // The mean of a normal distribution's upper half.
    expect(catches(model, 'landings', 'weight')[0] / catches(model, 'landings')[0]).toBeCloseTo(
      40 + 4 * Math.sqrt(2 / Math.PI),
      3,
    );
    expect(catches(model, 'landings')[0] / catches(model, 'catch')[0]).toBeCloseTo(0.5, 12);
  });

  it('keeps only the fish within a slot limit', () => {
    const model = smallModel({
      stocks: { snapper: smallStock({ growth: { meanLength: 40, sdLength: 4 } }) },
      fleets: { line: smallFleet({ sizeLimit: 36, maximumSize: 44 }) },
    });
    expect(catches(model, 'landings')[0] / catches(model, 'catch')[0]).toBeCloseTo(0.6826894921370859, 12);
  });

  it.each(['pooled-ages', 'mean-of-ages', 'apical-sum'])(
    'reports %s as the F itself where all ages are selected alike',
    (fishingMortality) => {
      const model = smallModel({
        seasons: 3,
        fleets: { line: smallFleet({ selectivity: 1 }) },
        reporting: { fishingMortality },
      });
      expectClose(valuesOf(model, ({ scope, history }) => ({ f: reportedF(scope, history) })).f, Array(10).fill(0.2));
    },
  );
});

describe('recruitment', () => {
  it.each([0, 1, 2])('gives one pulse in the right year, from the right parents, at recruit age %i', (age) => {
    const model = smallModel({
      ages: { first: age, last: 8 },
      stocks: { snapper: smallStock({ maturity: { age: { curve: 'constant', from: 3 } } }) },
      recruitment: { snapper: smallPool({ deviations: { sd: 1, values: 'pulse', estimate: false } }) },
      data: { series: seriesRows('pulse', 2005, [3]) },
    });
    const [virgin] = valuesOf(model, ({ scope }) => ({ spawn: curvesOf(scope).spawn })).spawn;
    const parents = spawn(model);
    const expected = range(0, 9).map((year) => {
      const depletion = year < age ? 1 : parents[year - age] / virgin;
      return ((1000 * 12 * depletion) / (1 + 11 * depletion)) * (year === 4 ? Math.exp(3) : 1);
    });
    expectClose(recruits(model), expected);
  });

  it('reports the recruits of two birth seasons as they stand in the numbers at age', () => {
    const model = smallModel({ seasons: 2, ages: { first: 0, last: 6 }, spawning: { seasonShares: [1, 0.5] } });
    const { first, second } = valuesOf(model, ({ history }) => {
      const youngest = (season: number) => sum(pick(pick(history.numbers(season), 0, 4), season, 2), [1, 2]);
      return { first: youngest(0), second: youngest(1) };
    });
    expectClose(
      recruits(model),
      first.map((value, year) => value + second[year]),
    );
    expect(first[0]).toBeCloseTo(1000, 8);
  });

  it("follows Ricker's curve with steepness as eq. 10 defines it, capped on request", () => {
    const model = (changes) =>
      smallModel({
        recruitment: {
          snapper: smallPool({
            curve: 'ricker',
            steepness: 1.2,
            logMultiplier: { value: 0, blocks: [{ from: 2001, to: 2001, value: 2 }] },
            ...changes,
          }),
        },
      });
    const [virgin] = valuesOf(model({}), ({ scope }) => ({ spawn: curvesOf(scope).spawn })).spawn;
    const ricker = (depletion: number) => 1000 * depletion * (6 ** 1.25) ** (1 - depletion);
    const depletions = (changes) =>
      spawn(model(changes))
        .slice(0, 9)
        .map((value) => value / virgin);
    expect(Math.max(...depletions({}))).toBeGreaterThan(1.2);
    expectClose(recruits(model({})).slice(1), depletions({}).map(ricker));
    expectClose(
      recruits(model({ capSpawn: true })).slice(1),
      depletions({ capSpawn: true }).map((value) => ricker(Math.min(1, value))),
    );
  });

  it('takes prehistoric recruits from their own median, and starts from it', () => {
    const prehistoric = { until: 2004, logRecruits: Math.log(300) };
    const model = smallModel({ recruitment: { snapper: smallPool({ prehistoric }) } });
    expectClose(recruits(model).slice(0, 4), [300, 300, 300, 300]);
    expect(spawn(model)[0] / spawn(smallModel())[0]).toBeCloseTo(0.3, 12);
    expect(recruits(model)[4]).toBeGreaterThan(500);
  });

  it('stops at zero past collapse, and works at an F of exactly 0', () => {
    const at = (effort: number) =>
      smallModel({
        initial: { fishing: 'first-year' },
        fleets: { line: smallFleet({ fishing: { method: 'effort', effort } }) },
      });
    expect([...recruits(at(20))]).toEqual(Array(10).fill(0));
    expectClose(recruits(at(0)), Array(10).fill(1000));
    expect([...catches(at(0), 'catch')]).toEqual(Array(10).fill(0));
  });
});

describe('the initial equilibrium', () => {
  const moving = {
    years: { first: 1, last: 200 },
    seasons: 3,
    ages: { first: 1, last: 5 },
    habitats: ['reef', 'bank'],
    distances: { reef: { bank: 100 } },
  };
  const movement = { model: 'diffusion', attraction: { reef: [9, 5, 3, 2, 1], bank: 1 }, velocity: 60 };

  it('stays flat for 200 unfished years with a plus group, seasons and movement', () => {
    const model = smallModel({
      ...moving,
      stocks: { snapper: smallStock({ naturalMortality: 0.05, movement }) },
      fleets: {},
    });
    const { numbers } = valuesOf(model, ({ history }) => ({ numbers: history.numbers(0) }));
    expectClose(numbers.slice(-10), numbers.slice(0, 10), 1e-12);
  });

  it('stays flat under its own F, with two cohorts, two sexes and sex change', () => {
    const model = smallModel({
      ...moving,
      years: { first: 1, last: 30 },
      spawning: { seasonShares: [0.3, 1, 0] },
      initial: { fishing: 'first-year' },
      stocks: {
        females: smallStock({ sex: 'female', movement, sexChange: { to: 'males', probability: 0.05 } }),
        males: smallStock({ sex: 'male', naturalMortality: 0.3, movement }),
      },
      fleets: { line: smallFleet({ habitats: ['bank'] }) },
    });
    const { numbers } = valuesOf(model, ({ history }) => ({ numbers: history.numbers(0) }));
    expectClose(numbers.slice(-40), numbers.slice(0, 40), 1e-10);
  });

  it.each([false, true])('stays flat where sex change links sets of three, two and one stock (moving: %s)', (moves) => {
    const routes = [{ from: 'bank', to: 'reef', share: 0.2 }];
    const stock = (naturalMortality, to?) =>
      smallStock({
        naturalMortality,
        habitat: to ? 'bank' : 'reef',
        movement: moves ? { model: 'routes', routes } : undefined,
        sexChange: to && { to, probability: 0.1 },
      });
    const model = smallModel({
      habitats: ['bank', 'reef'],
      initial: { fishing: 'first-year' },
      stocks: {
        a: stock(0.1, 'f'),
        b: stock(0.2),
        c: stock(0.3, 'a'),
        d: stock(0.4),
        e: stock(0.5, 'b'),
        f: stock(0.6),
      },
      fleets: { line: smallFleet({ habitats: ['bank'] }) },
    });
    const { numbers } = valuesOf(model, ({ history }) => ({ numbers: history.numbers(0) }));
    expectClose(numbers.slice(-72), numbers.slice(0, 72), 1e-10);
  });
});

describe('F solved from the catch', () => {
  const fleet = (fishing) => smallFleet({ fishing, sizeLimit: 30, releaseMortality: 0.5 });
  const base = { stocks: { snapper: smallStock({ growth }) } };
  const solvedFrom = (amounts: ArrayLike<number>[]) =>
    smallModel({
      ...base,
      fleets: Object.fromEntries(amounts.map((_, place) => [`fleet ${place}`, fleet({ method: 'catch' })])),
      data: {
        catches: amounts.flatMap((values, place) =>
          Array.from(values, (value, year) => ({
            fleet: `fleet ${place}`,
            year: 2001 + year,
            value,
            unit: 'weight',
            sd: 0.1,
          })),
        ),
      },
    });
  const rates = (model, fishery = 0) =>
    valuesOf(model, ({ scope, history }) => ({ f: apicalF(scope, history, fishery) })).f;

  it('finds the F that gave the catch, and shares it between like fleets', () => {
    const landings = catches(
      smallModel({ ...base, fleets: { line: fleet({ method: 'effort', effort: 1.2 }) } }),
      'landings',
      'weight',
    );
    expectClose(rates(solvedFrom([landings])), Array(10).fill(1.2), 1e-8);
    expectClose(
      rates(solvedFrom([0.25, 0.75].map((share) => landings.map((value) => share * value))), 1),
      Array(10).fill(0.9),
      1e-8,
    );
  });

  it('stops at its limit when the catch is ten times the biomass, and takes a zero catch as a closure', () => {
    const model = solvedFrom([[1e5, 0, 1, 1, 1, 1, 1, 1, 1, 1]]);
    expectClose(rates(model).slice(0, 2), [5, 0]);
    expect(Math.min(...spawn(model))).toBeGreaterThan(0);
  });
});
