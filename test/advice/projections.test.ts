import { describe, expect, it } from 'vitest';
import { projectionsOf } from '../../src/advice/index.js';
import { normalSteps } from '../../src/advice/projection/stochastic/draws.js';
import { expectClose, seriesRows, smallModel, smallPool, smallStock } from '../models.js';
import { atF, atStart, growth, halves, mixedFishery, pointsOf, projected, trawl, yearsOf } from './advise.js';

const column = (years, key: string) => years.map((year) => year[key]);
const ofFleet = (years, fleet: number, key: string) => years.map((year) => year.fleets[fleet][key]);
const expectAll = (values: number[], expected: number, tolerance = 1e-8) =>
  expectClose(
    values,
    values.map(() => expected),
    tolerance,
  );

describe('scenarios', () => {
  const points = pointsOf(mixedFishery());
  const result = projected(mixedFishery(), {
    scenarios: {
      msy: { f: 'msy' },
      none: { f: 'none' },
      closed: { f: 'closed' },
      part: { f: 'spr', times: 0.75 },
      given: { f: 0.15 },
      stepped: { from: 2013, f: { apical: 0.3 }, schedule: [{ from: 2016, quota: 200 }] },
      known: {
        quota: 300,
        known: [
          { year: 2011, fleet: 'sport', catch: 40, unit: 'numbers' },
          { year: 2011, fleet: 'trawl', f: 0.5 },
        ],
      },
      shared: { f: 'spr', shares: halves },
      unshared: { f: 'spr' },
      sharedQuota: { quota: 200, shares: halves },
      hopeless: { quota: 1e5, shares: halves },
      capped: { f: 'msy', caps: [{ from: 2015, fleets: ['line'], catch: 150 }] },
      buffered: { f: 'msy', catchTimes: 0.9 },
      ramped: { f: 'msy', controlRule: { full: 0.4, zero: 0.1 } },
      lessTrawling: { f: 'current', changes: [{ from: 2014, fleets: ['trawl'], multiplier: 0.6 }] },
      mean: { f: 'current', recruitment: { from: 'unfished', multiplier: 0.5 } },
      rebuildF: { f: 'rebuild' },
      rebuildCatch: { quota: 'rebuild' },
    },
    rebuilding: { by: 2020 },
    acceptableCatch: { pStar: 0.4, logSd: 0.5 },
  });
  const years = yearsOf(result);
  const scenario = (name: string) => result.scenarios.find((each) => each.name === name);

  it('run to 2032', () => expect([years.msy[0].year, years.msy.at(-1).year]).toEqual([2011, 2032]));

  it('stop all fishing, or only the directed fleets', () => {
    expect(Math.max(...column(years.none, 'fishingMortality'), ...column(years.closed, 'landings'))).toBe(0);
    expectAll(ofFleet(years.closed, 2, 'apicalF'), 0.1);
  });

  it('fish at a fraction of a reference F, at a given F, and by a schedule', () => {
    expectAll(column(years.part, 'multiplier'), 0.75 * points.spr.multiplier);
    expectAll(column(years.given, 'fishingMortality'), 0.15);
    expectClose(column(years.stepped.slice(0, 5), 'multiplier'), [1, 1, 0.5, 0.5, 0.5]);
    expectAll(column(years.stepped.slice(5), 'landings'), 200);
  });

  it('take known catches first, and count them against the quota', () => {
    const [{ fleets, landings }] = years.known;
    expectClose([fleets[1].landedNumbers, fleets[1].taken, fleets[2].apicalF, landings], [40, 40, 0.5, 300], 1e-8);
  });

  it('hold shares of 51:49 in every year of rebuilding, under a quota, and when it cannot be taken', () => {
    for (const name of ['shared', 'sharedQuota', 'hopeless']) {
      expectAll(
        years[name]
          .filter(({ landings }) => landings > 1e-3)
          .map(({ fleets }) => fleets[0].landings / fleets[1].landings),
        51 / 49,
      );
    }
    expect(years.shared.at(-1).spawningOutput).toBeGreaterThan(1.3 * years.shared[0].spawningOutput);
    expectClose([years.shared[0].landings], [years.unshared[0].landings], 1e-8);
  });

  it('keep to a cap from its year, and to a buffer on the catch', () => {
    expectClose(ofFleet(years.capped.slice(0, 4), 0, 'landings'), ofFleet(years.msy.slice(0, 4), 0, 'landings'));
    expectAll(ofFleet(years.capped.slice(4), 0, 'landings'), 150);
    expectClose(
      column(years.buffered, 'landings'),
      column(years.buffered, 'overfishingLimit').map((limit) => 0.9 * limit),
      1e-8,
    );
  });

  it('ramp F down with spawn', () => {
    const shares = years.ramped.map(({ pools }) => Math.min(1, Math.max(0, pools[0].depletion - 0.1) / 0.3));
    expect(shares[0]).toBeLessThan(0.5);
    expectClose(
      column(years.ramped, 'multiplier'),
      shares.map((share) => share * points.msy.multiplier),
    );
  });

  it('cut an effort from a year, and take recruits from R0', () => {
    expectClose(ofFleet(years.lessTrawling.slice(0, 5), 2, 'apicalF'), [0.1, 0.1, 0.1, 0.06, 0.06]);
    expectAll(column(years.mean, 'recruits'), 500);
  });

  it('have the catch at F_MSY as the overfishing limit, and its lognormal quantile as the acceptable catch', () => {
    expectClose(column(years.msy, 'overfishingLimit'), column(years.msy, 'landings'));
    expectAll(
      years.none.map((year) => year.acceptableCatch / year.overfishingLimit),
      Math.exp(-0.2533471 * 0.5),
      1e-6,
    );
  });

  it('rebuild just in time at the constant F and catch, and soonest without fishing', () => {
    const { rebuilding } = result;
    expectAll(
      [years.rebuildF[9], years.rebuildCatch[9]].map((year) => year.spawningOutput),
      points.msy.spawningOutput,
    );
    expectAll(column(years.rebuildF, 'multiplier'), rebuilding.constantF.value);
    expectAll(column(years.rebuildCatch, 'landings'), rebuilding.constantCatch.value);
    const first = years.none.find((year) => year.spawningOutput >= points.msy.spawningOutput).year;
    expect([rebuilding.earliestYear, rebuilding.shortestTime, scenario('none').rebuildYear]).toEqual([
      first,
      first - 2011,
      first,
    ]);
    expect([scenario('rebuildF').rebuildYear, scenario('lessTrawling').rebuildYear]).toEqual([2020, undefined]);
  });
});

it('has a generation time of 1 / (1 − e^(−M)) if all ages spawn alike, with the plus group at its true age', () => {
  const { rebuilding } = projected(smallModel({ stocks: { snapper: { naturalMortality: 0.2, weight: 1 } } }));
  expectClose([rebuilding.generationTime], [1 / (1 - Math.exp(-0.2))]);
});

it('ends at the equilibrium of a new slot limit and release mortality, and not before they start', () => {
  const rules = { sizeLimit: 40, maximumSize: 52, releaseMortality: 0.1 };
  const scenarios = {
    old: { f: 'current' },
    slot: { f: 'current', changes: [{ from: 2014, fleets: ['line'], ...rules }] },
  };
  const { old, slot } = yearsOf(projected(mixedFishery(), { to: 2250, rebuilding: { by: 2012 }, scenarios }));
  const { fleets } = mixedFishery();
  const { current } = pointsOf(mixedFishery({ fleets: { ...fleets, line: { ...fleets.line, ...rules } } }));
  expect(column(slot, 'landings').findIndex((landings, place) => landings !== old[place].landings)).toBe(3);
  expectClose([slot.at(-1).landings, slot.at(-1).deadDiscards], [current.landings, current.deadDiscards], 1e-8);
});

describe('a quota that cannot be kept', () => {
  const result = projected(smallModel(), {
    spawnFloor: 0.02,
    maxF: 3,
    scenarios: { high: { quota: 1100 }, tenfold: { quota: 1e5 } },
  });
  const { high, tenfold } = yearsOf(result);

  it('is met in the earliest years, and then as nearly as leaves the stock at its floor', () => {
    const met = high.findIndex((year) => year.limitedBy);
    expect(met).toBeGreaterThan(3);
    expectAll(column(high.slice(0, met), 'taken'), 1100);
    expect(Math.min(...column(high, 'taken'))).toBeGreaterThan(0);
    expect(Math.max(...column(high.slice(met), 'taken'))).toBeLessThan(1100);
    const lowest = Math.min(...high.map((year) => year.pools[0].depletion));
    expect(lowest).toBeGreaterThan(0.02 - 1e-6);
    // The floor itself is reached in the year after the last.
    expect(lowest).toBeLessThan(0.025);
  });

  it('caps F at ten times the biomass, shows what was asked and taken, and leaves no negative fish', () => {
    expect(tenfold[0]).toMatchObject({ asked: 1e5, taken: tenfold[0].landings, limitedBy: 'maxF' });
    expect(tenfold[0].asked).toBeGreaterThan(10 * tenfold[0].biomass);
    expect(tenfold[0].fleets[0].apicalF).toBeCloseTo(3, 10);
    expect(Math.min(...column(tenfold, 'biomass'))).toBeGreaterThan(0);
    expect(result.warnings.join()).toMatch(/"tenfold": less is taken than was asked in 2011/);
  });
});

describe('seasons', () => {
  const seasonal = smallModel({
    seasons: 4,
    spawning: { seasonShares: [1, 0, 0.5, 0] },
    stocks: { snapper: smallStock({ growth }) },
    fleets: { line: atF(0.2, { seasons: [1] }), sport: atF(0.1), trawl: trawl(0.1) },
  });
  const known = [1, 3].map((season) => ({ year: 2011, season, fleet: 'sport', catch: 10 * season }));
  const closed = [2, 4].map((season) => ({ year: 2011, season, fleet: 'sport', catch: 0 }));
  const scenarios = { quota: { quota: 300, known: [...known, ...closed] }, msy: { f: 'msy' }, none: { f: 'none' } };
  const years = yearsOf(projected(seasonal, { to: 2200, rebuilding: { by: 2012 }, scenarios }));

  it("have a year's catch and catch limit as the sum over them", () => {
    expectAll(column(years.quota, 'landings'), 300);
    expectClose(ofFleet(years.quota.slice(0, 1), 1, 'landings'), [40], 1e-8);
    expectClose(column(years.msy, 'overfishingLimit'), column(years.msy, 'landings'));
  });

  it('count the recruits of both birth seasons', () => {
    // The lesser season has about half the spawn, and the curve gives φ / (1/12 + 11φ/12) of R0.
    expect(years.none.at(-1).recruits / 1000 - 1).toBeCloseTo(0.5 / (1 / 12 + 11 / 24), 1);
  });
});

describe('recruitment', () => {
  const deviations = { sd: 0.4, correlation: 0.6, sdOf: 'deviations', values: 'deviations', estimate: false };
  const series = seriesRows('deviations', 2001, [0, 0, 0, 0, 0, 0, 0, 0.2, -0.3, 0.5]);
  const constant = (logR0: unknown = Math.log(1000), spawning = {}) =>
    smallModel({ spawning, recruitment: { snapper: { curve: 'constant', logR0, deviations } }, data: { series } });
  const scenarios = { current: { f: 'current' } };

  it('comes from a recent mean, or lets the last deviation fade', () => {
    const mean = { f: 'current', recruitment: { from: 'mean', years: { from: 2009, to: 2010 } } };
    const years = yearsOf(
      projected(constant(), {
        to: 2013,
        scenarios: { mean, fading: { f: 'current', recruitment: { persist: true } } },
      }),
    );
    expectAll(column(years.mean, 'recruits'), 500 * (Math.exp(-0.3) + Math.exp(0.5)));
    expectClose(
      column(years.fading, 'recruits'),
      [1, 2, 3].map((lag) => 1000 * Math.exp(0.5 * 0.6 ** lag)),
    );
  });

  it('keeps the fitted size of a year class that has yet to settle', () => {
    const years = yearsOf(projected(constant(undefined, { cohortYear: 'spawning' }), { to: 2012, scenarios }));
    expectClose(column(years.current, 'recruits'), [1000 * Math.exp(0.5), 1000]);
  });

  it('is an autoregression in stochastic runs, with the error of the parameters added', () => {
    const given = atStart(constant({ value: Math.log(1000), phase: 1 }), () => 0.3);
    const projections = {
      to: 2018,
      scenarios,
      stochastic: { runs: 2000, interval: 0.6827 },
      acceptableCatch: { pStar: 0.15865 },
    };
    const [{ stochastic, years }] = projectionsOf(...given, { projections }).scenarios;
    stochastic.forEach(({ recruits: { lower, median, upper }, overfishingLimit }, place) => {
      expect(Math.log(median / 1000)).toBeCloseTo(0.5 * 0.6 ** (place + 1), 1);
      expectClose([Math.log(upper / lower) / 2], [Math.sqrt(0.09 + 0.16 * (1 - 0.36 ** (place + 1)))], 0.07);
      const buffer = years[place].acceptableCatch / years[place].overfishingLimit;
      expectClose([buffer], [overfishingLimit.lower / overfishingLimit.median], 1e-3);
    });
  });

  it("takes a posterior's draws evenly, in place of the covariance", () => {
    const draws = [[Math.log(500)], [Math.log(2000)]];
    const projections = { to: 2011, scenarios, stochastic: { runs: 10, recruitmentSd: 0, recruitmentCorrelation: 0 } };
    const result = projectionsOf(...atStart(constant({ value: 7, phase: 1 })), { projections, draws });
    const { lower, mean, upper } = result.scenarios[0].stochastic[0].recruits;
    expectClose([lower, mean, upper], [500, 1250, 2000]);
    expect(result.stochastic.parameters).toBe('draws');
  });

  it('gives the same runs for a seed, and probabilities that follow the fishing', () => {
    const given = atStart(smallModel({ recruitment: { snapper: smallPool({ deviations }) }, data: { series } }));
    const settings = { scenarios: { none: { f: 'none' }, hard: { f: 'current', times: 8 } } };
    const [one, same, other] = [1, 1, 2].map((seed) =>
      projectionsOf(...given, { projections: { ...settings, stochastic: { runs: 50, seed } } }),
    );
    expect(same).toEqual(one);
    expect(other.scenarios[0].stochastic).not.toEqual(one.scenarios[0].stochastic);
    expect(one.scenarios.map(({ stochastic }) => stochastic.at(-1).probability)).toEqual([
      { overfishing: 0, overfished: 0, rebuilt: 1 },
      { overfishing: 1, overfished: 1, rebuilt: 0 },
    ]);
    expect(one.warnings.join()).toMatch(/no valid Hessian/);
  });
});

it('draws parameters with their correlation, on the scale of the search, and leaves a held one alone', () => {
  const covariance = Float64Array.of(4, 0, -16, 0, 0, 0, -16, 0, 100);
  const steps = normalSteps({ covariance, slopes: Float64Array.of(1, 1, 10) }, { count: 4000, seed: 1 });
  const moment = (one: number, other: number) =>
    steps.reduce((sum, step) => sum + step[one] * step[other], 0) / steps.length;
  expectClose([moment(0, 0), moment(0, 2), moment(2, 2), moment(1, 1)], [4, -1.6, 1, 0], 0.08);
});
