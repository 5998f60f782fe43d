import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { projectionsOf } from '../../src/advice/index.js';
import { conditionsOf } from '../../src/model/conditions.js';
import { equilibriumOf } from '../../src/model/equilibrium/equilibrium.js';
import { curvesOf } from '../../src/model/equilibrium/unfished.js';
import { catchOf, recruitsByYear, reportedF, spawningOutput } from '../../src/model/history/totals.js';
import { buildModel } from '../../src/model/model.js';
import { yearMortality } from '../../src/model/mortality.js';
import { meanAlive, mortalityUntil } from '../../src/model/recruitment/crowding.js';
import { recruitsFrom } from '../../src/model/recruitment/recruits.js';
import { stepYear } from '../../src/model/season.js';
import { parseSpec } from '../../src/spec/parse.js';
import { broadcastTo, constant, evaluate, exp, mul, neg, sum } from '../../src/tensor/index.js';
import { integrate } from '../integrate.js';
import { expectClose, seriesRows, smallFleet, smallModel, smallPool, smallStock, valuesOf } from '../models.js';

const deviations = [0.5, -0.8, 0.2, 1.1, -0.3, 0, 0.4, -1, 0.6, 0.1];
const onYoung = { age: { byAge: { 0: 1, 2: 0 } } };
const onAdults = { age: { byAge: { 0: 0, 3: 1 } } };
const trawl = (effort: number, changes = {}) => ({
  type: 'bycatch',
  fishing: { method: 'effort', effort },
  selectivity: onYoung,
  ...changes,
});

/** Two sexes in two habitats, with movement, two spawning seasons of three, a regime and recruitment deviations. */
function gulf({ compensation, curve = 'beverton-holt', steepness = 0.99, bycatch = 0, delay = 0, ...changes }) {
  const movement = { model: 'routes', routes: [{ from: 'east', to: 'west', share: 0.1 }] };
  return smallModel({
    ages: { first: 0, last: 6 },
    seasons: 3,
    habitats: ['east', 'west'],
    spawning: { seasonShares: [0.3, 0.7, 0], recruitDelay: delay, timing: 0.4 },
    stocks: {
      female: smallStock({ sex: 'female', naturalMortality: { byAge: { 0: 1, 2: 0.2 } }, movement }),
      male: smallStock({ sex: 'male', naturalMortality: 0.4, movement }),
    },
    recruitment: {
      snapper: smallPool({
        curve,
        steepness,
        logR0: { value: 7, blocks: [{ from: 2005, plus: 0.4 }] },
        deviations: { sd: 0.6, values: 'deviations', estimate: false },
        split: [
          { habitat: 'east', share: 0.3 },
          { habitat: 'west', share: 0.7 },
        ],
        compensation,
      }),
    },
    initial: { fishing: 'first-year' },
    fleets: { line: smallFleet({ selectivity: onAdults }), trawl: trawl(bycatch, { habitats: ['west'] }) },
    data: { series: seriesRows('deviations', 2001, deviations) },
    ...changes,
  });
}

/** One stock in one habitat and season, whose fish spawn from age 3. */
function simple(pool: object, changes = {}) {
  return smallModel({
    ages: { first: 0, last: 6 },
    stocks: { snapper: smallStock({ maturity: onAdults }) },
    recruitment: { snapper: smallPool(pool) },
    fleets: { trawl: trawl(0.4) },
    ...changes,
  });
}

const series = (model: unknown) =>
  valuesOf(model, ({ scope, history }) => ({
    spawn: spawningOutput(scope, history),
    recruits: recruitsByYear(history),
    landings: catchOf(scope, history, { fishery: 0, quantity: 'catch', unit: 'weight' }),
  }));

describe('the stage solution', () => {
  const competition = {
    isSolitary: false,
    among: (values) => broadcastTo(sum(values, values.shape.length - 1, true), values.shape),
  };

  it.each([
    { steady: [1, 3.5, 0.2], coefficient: 0.4 },
    { steady: [0.5, 0.5, 0.5], coefficient: 0.002 },
    { steady: [1e-9, 0, 1e-14], coefficient: 0.01 },
    { steady: [0.1, 4, 2], coefficient: 0 },
  ])('agrees with numerical integration at z = $steady, b = $coefficient', ({ steady, coefficient }) => {
    const numbers = [600, 300, 100];
    const slope = (state: number[]) => {
      const density = state[0] + state[1] + state[2];
      return [...steady.map((z, place) => -(z + coefficient * density) * state[place]), ...state.slice(0, 3)];
    };
    const crowding = {
      numbers: constant(numbers),
      overcompensation: constant(0),
      coefficient: constant(coefficient),
      competition,
    };
    const found = evaluate(() => ({
      early: mul(crowding.numbers, exp(neg(mortalityUntil(crowding, constant(steady), 0.3)))),
      end: mul(crowding.numbers, exp(neg(mortalityUntil(crowding, constant(steady), 1)))),
      mean: mul(crowding.numbers, meanAlive(crowding, constant(steady))),
    }));
    expectClose(found.early, integrate(slope, [...numbers, 0, 0, 0], 0.3).slice(0, 3), 1e-9);
    expectClose([...found.end, ...found.mean], integrate(slope, [...numbers, 0, 0, 0], 1), 1e-6);
  });
});

describe('compensation in the assessment', () => {
  it('changes nothing with a share of 0', () => {
    const [plain, none] = [undefined, { ages: { from: 0, to: 1 }, share: 0 }].map((compensation) =>
      series(gulf({ compensation, bycatch: 0.8 })),
    );
    for (const key of ['spawn', 'recruits', 'landings']) expectClose(none[key], plain[key], 1e-10);
  });

  it.each([
    { curve: 'beverton-holt', density: 'stock', share: 1, delay: 0 },
    { curve: 'beverton-holt', density: 'habitat', share: 0.6, delay: 2 },
    { curve: 'ricker', density: 'stock', share: 0.7, delay: 1 },
    { curve: 'ricker', density: 'habitat', share: 1, delay: 0 },
  ])('keeps the $curve curve while no young fish are caught, by $density', ({ curve, delay, ...settings }) => {
    const plain = series(gulf({ compensation: undefined, curve, delay }));
    const late = series(gulf({ compensation: { ages: { from: 1, to: 2 }, ...settings }, curve, delay }));
    for (const key of ['spawn', 'recruits', 'landings']) expectClose(late[key], plain[key], 1e-9);
  });

  it('follows the differential equation, in numbers, bycatch and a mid-season snapshot', () => {
    const { numbers, bycatch, halfway } = valuesOf(simple({ compensation: { ages: { from: 0, to: 1 } } }), (run) => ({
      numbers: run.history.numbers(0),
      bycatch: catchOf(run.scope, run.history, { fishery: 0, quantity: 'kill', unit: 'numbers' }),
      halfway: run.history.mortality(0).numbersAt(run.history.numbers(0), 0.5),
    }));
    // α is 12, so 12·R0 fish settle, and two years at M = 0.2 with one coefficient B must leave R0·e^(−0.4).
    const coefficient = (11 / 12000) * (0.2 / (1 - Math.exp(-0.4)));
    const slope = ([alive]: number[]) => [-(0.6 + coefficient * alive) * alive, 0.4 * alive];
    expectClose([numbers[0]], [12000]);
    const [ageZero, ageOne] = [0, 1].map((age) => integrate(slope, [numbers[age], 0], 1));
    expectClose([numbers[8], numbers[9]], [ageZero[0], ageOne[0]], 1e-9);
    expectClose([bycatch[0]], [ageZero[1] + ageOne[1]], 1e-9);
    expectClose([halfway[0]], [integrate(slope, [numbers[0], 0], 0.5)[0]], 1e-9);
  });

  it('damps a deviation that acts before it, and passes on one that acts after', () => {
    const recruitsWith = (deviationsAct: string) => {
      const pool = {
        compensation: { ages: { from: 0, to: 0 }, deviationsAct },
        deviations: { sd: 1, values: 'deviations', estimate: false },
      };
      const changes = { fleets: { trawl: trawl(0) }, data: { series: seriesRows('deviations', 2001, deviations) } };
      const found = valuesOf(simple(pool, changes), ({ history }) => ({
        numbers: history.numbers(0),
        recruits: recruitsByYear(history),
      }));
      return [found.numbers[8] * Math.exp(0.2), found.recruits[0]];
    };
    const settlers = 12000 * Math.exp(0.5);
    expectClose(recruitsWith('after'), Array(2).fill(1000 * Math.exp(0.5)));
    expectClose(recruitsWith('before'), Array(2).fill(settlers / (1 + (11 / 12000) * settlers)));
  });

  it.each(['beverton-holt', 'ricker'])('does not report %s compensation as F', (curve) => {
    const reporting = { fishingMortality: 'mean-of-ages', ages: { from: 0, to: 1 } };
    const model = simple({ curve, compensation: { ages: { from: 0, to: 1 } } }, { reporting });
    expectClose(valuesOf(model, ({ scope, history }) => ({ f: reportedF(scope, history) })).f, Array(10).fill(0.4));
  });

  it.each([
    ['newton', 1e-5],
    ['hybrid', 1e-3],
  ])('solves F from a catch that is taken during compensation, by the %s method', (solver, tolerance) => {
    const compensation = { ages: { from: 0, to: 1 } };
    const killOf = (model: unknown) =>
      valuesOf(model, ({ scope, history }) => ({
        kill: sum(catchOf(scope, history, { fishery: 1, quantity: 'kill', unit: 'numbers' }), [1, 2]),
        rates: history.rates(0, 1),
      }));
    const changes = { seasons: 1, spawning: {}, initial: {} };
    const given = gulf({ compensation, bycatch: 1.2, ...changes });
    const catches = Array.from(killOf(given).kill, (value, step) => ({
      fleet: 'trawl',
      year: 2001 + step,
      quantity: 'kill',
      unit: 'numbers',
      value,
      sd: 0.1,
    }));
    const fleets = { ...given.fleets, trawl: trawl(0, { habitats: ['west'], fishing: { method: 'catch', solver } }) };
    const solved = killOf({ ...given, fleets, data: { ...given['data'], catches } });
    expectClose(solved.rates, Array(10).fill(1.2), tolerance);
  });

  it('has equilibria that a stepped year leaves as they are', () => {
    const settings = fc.record({
      curve: fc.constantFrom('beverton-holt', 'ricker'),
      steepness: fc.constantFrom(0.5, 0.8, 0.99),
      delay: fc.constantFrom(0, 2, 4),
      compensation: fc.record({
        ages: fc.constantFrom({ from: 0, to: 1 }, { from: 1, to: 1 }, { from: 2, to: 2 }),
        share: fc.constantFrom(0.5, 1),
        density: fc.constantFrom('stock', 'habitat'),
      }),
      rates: fc.tuple(fc.constantFrom(0, 0.1, 0.3), fc.constantFrom(0.2, 0.6, 1.5)),
    });
    const property = fc.property(settings, ({ rates, ...rest }) => {
      const model = gulf({ ...rest, years: { first: 2001, last: 2002 }, initial: {} });
      const { start, next } = valuesOf(model, ({ scope }) => {
        const conditions = conditionsOf(scope, 2001);
        const mortality = yearMortality(scope, conditions, broadcastTo(constant(rates), [3, 2]));
        const curves = curvesOf(scope);
        const { population } = equilibriumOf(scope, { conditions, mortality }, { curves });
        const drivers = {
          mortality: (season) => mortality[season],
          recruits: (_, spawn) => recruitsFrom(scope, spawn, { curves, deviation: constant(1) }),
        };
        let stepped = population;
        for (let year = 0; year < 4; year++) stepped = stepYear(scope, stepped, { conditions, drivers }).population;
        return { start: population.numbers, next: stepped.numbers };
      });
      expectClose(next, start, 1e-7);
    });
    fc.assert(property, { seed: 5, numRuns: 8, endOnFailure: true });
  });

  it('starts from the fished equilibrium', () => {
    const pool = smallPool({ compensation: { ages: { from: 0, to: 1 } } });
    const model = simple(pool, { initial: { fishing: 'first-year' } });
    const { spawn } = series(model);
    // Brooks and Powers, eq. 8 and B1: E0 = (φβ − 1) / α, where fishing lowers both β and α.
    const leverage = (z: number) => (1 - Math.exp(-2 * z)) / z;
    const depletion = ((12 * Math.exp(-0.8) - 1) / leverage(0.6)) * (leverage(0.2) / 11);
    const unfished = valuesOf(model, ({ scope }) => ({ spawn: curvesOf(scope).spawn })).spawn[0];
    expectClose(spawn, Array(10).fill(depletion * unfished), 1e-9);
  });

  it.each([
    ['beverton-holt', 'early', [1, 0, 0, 0, 0, 0], 0.340531],
    ['beverton-holt', 'throughout', [1, 1, 1, 1, 1, 1], 0.447715],
    ['beverton-holt', 'late', [0, 0, 0, 0, 0, 1], 0.837572],
    ['ricker', 'early', [1, 0, 0, 0, 0, 0], 0.608899],
    ['ricker', 'late', [0, 0, 0, 0, 0, 1], 1.497651],
  ])("gives Brooks and Powers's R0 ratio for %s, %s", (curve, _, strengths, ratio) => {
    const byQuarter = (values: number[], later: number) => ({
      bySeason: [0, 1, 2, 3].map((season) => ({
        byAge: { 0: values[season], 1: values[season + 4] ?? later, 2: later },
      })),
    });
    const compensation = { ages: { from: 0, to: 1 }, relativeStrength: byQuarter(strengths, 0) };
    const model = simple(
      { curve, steepness: undefined, alpha: 30 * Math.exp(-1.1), compensation },
      {
        seasons: 4,
        stocks: {
          snapper: smallStock({ maturity: onAdults, naturalMortality: byQuarter([1, 1, 0.6, 0.6, 0.6, 0.6], 0.2) }),
        },
        fleets: { trawl: trawl(1, { selectivity: { age: byQuarter([0, 0.6, 1, 1, 1, 0], 0) } }) },
        initial: { fishing: 'first-year' },
      },
    );
    const unfished = valuesOf(model, ({ scope }) => ({ spawn: curvesOf(scope).spawn })).spawn[0];
    expect(series(model).spawn[9] / unfished).toBeCloseTo(ratio, 6);
  });

  it('ends a long projection at its reference point', () => {
    const compensation = { ages: { from: 0, to: 1 }, density: 'habitat', share: 0.9 };
    const projections = { to: 2130, scenarios: { target: { f: 'msy' } } };
    const model = buildModel(parseSpec(gulf({ compensation, bycatch: 0.6, delay: 2, projections })));
    const { reference, scenarios } = projectionsOf(model, { converged: true, parameters: [], flatDirections: [] });
    const { spawningOutput, landings } = scenarios[0].years.at(-1);
    expect(landings).toBeGreaterThan(0);
    expectClose([spawningOutput, landings], [reference.spawningOutput, reference.landings], 1e-7);
  });

  it.each([
    [{ compensation: { ages: { from: 0, to: 6 } } }, /from 0 to 5 at most/],
    [{ compensation: { ages: { from: 0, to: 1 }, share: 1.2 } }, /from 0 to 1/],
    [{ compensation: { ages: { from: 0, to: 1 } }, steepness: 1 }, /infinitely many/],
    [{ compensation: { ages: { from: 0, to: 1 } }, capSpawn: true }, /capSpawn/],
    [{ compensation: { ages: { from: 0, to: 1 }, share: { value: 1, blocks: [{ from: 2003, value: 0 }] } } }, /blocks/],
  ])('refuses %j', (pool, message) => {
    expect(() => parseSpec(simple(pool))).toThrow(message);
  });
});
