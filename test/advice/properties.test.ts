import fc from 'fast-check';
import { expect, it } from 'vitest';
import { expectClose, smallPool } from '../models.js';
import { advised, atF, mixedFishery, pointsOf, projected, trawl } from './advise.js';

const between = (min: number, max: number) =>
  fc.integer({ min: 0, max: 100 }).map((step) => min + ((max - min) * step) / 100);
const sharesOf = (share: number) => ({
  groups: { commercial: { fleets: ['line'], share }, recreational: { fleets: ['sport'], share: 1 - share } },
});

const cases = fc
  .record({
    efforts: fc.tuple(between(0.2, 0.6), between(0.1, 0.4), between(0, 0.15)),
    steepness: between(0.6, 0.95),
    seasons: fc.constantFrom(1, 2),
    fishingMortality: fc.constantFrom('exploitation-biomass', 'exploitation-numbers', 'apical-sum'),
    reference: fc.constantFrom('spr', 'msy'),
    share: fc.option(between(0.3, 0.7), { freq: 2 }),
    overfishingLimit: fc.constantFrom('effort', 'reportedF'),
  })
  .map(({ efforts, steepness, seasons, fishingMortality, reference, share, overfishingLimit }) => {
    const referencePoints = { spr: 0.35, status: { reference }, shares: share ? sharesOf(share) : undefined };
    const sport = atF(efforts[1], { selectivity: 1, sizeLimit: 35, releaseMortality: 0.3 });
    const model = mixedFishery({
      seasons,
      recruitment: { snapper: smallPool({ steepness }) },
      fleets: { line: atF(efforts[0]), sport, trawl: trawl(efforts[2]) },
      reporting: { fishingMortality },
      referencePoints,
    });
    return { model, referencePoints, overfishingLimit };
  });

const options = { seed: 14, numRuns: 6, endOnFailure: true };

it('never has the ABC above the OFL, and has sectors that add up to both', () => {
  const rules = [
    { pStar: 0.5 },
    { pStar: 0.45 },
    { pStar: 0.3, logSd: 0.4 },
    { fractionOfF: 0.75 },
    { fractionOfF: 1 },
  ];
  let turn = 0;
  const property = fc.property(cases, ({ model, referencePoints, overfishingLimit }) => {
    const acceptableCatch = rules[turn++ % rules.length];
    const scenarios = { base: { f: referencePoints.status.reference }, hard: { f: 'current', times: 2 } };
    const projections = {
      to: 2022,
      overfishingLimit,
      acceptableCatch,
      scenarios,
      stochastic: { runs: 10, recruitmentSd: 0.6 },
    };
    for (const { ofl, abc, sectors } of advised(model, { referencePoints, projections }).scenarios.flatMap(
      ({ years }) => years,
    )) {
      expect(abc).toBeGreaterThan(0);
      expect(abc).toBeLessThanOrEqual(ofl);
      expectClose([sectors[0].ofl + sectors[1].ofl, sectors[0].abc + sectors[1].abc], [ofl, abc], 1e-9);
    }
  });
  fc.assert(property, options);
});

it('is on the threshold when the OFL is fed back as a quota, and over it at a little more', () => {
  const property = fc.property(cases, ({ model, referencePoints, overfishingLimit }) => {
    const projections = { to: 2014, overfishingLimit };
    const [{ years }] = advised(model, { referencePoints, projections }).scenarios;
    const taking = (times: number) => ({ schedule: years.map(({ year, ofl }) => ({ from: year, quota: ofl, times })) });
    const [at, over] = projected(model, {
      ...projections,
      scenarios: { at: taking(1), over: taking(1.001) },
    }).scenarios;
    expectClose(
      at.years.map((year) => (overfishingLimit === 'effort' ? year.limitRatio : year.fRatio)),
      [1, 1, 1, 1],
      1e-7,
    );
    expect([at, over].map((one) => one.years.filter((year) => year.overfishing).length)).toEqual([0, 4]);
  });
  fc.assert(property, options);
});

it("has a scenario's own benchmarks as those of a separate call", () => {
  const requests = fc.record({ share: between(0.2, 0.8), sizeLimit: between(25, 45), multiplier: between(0, 1.5) });
  const property = fc.property(
    cases,
    requests,
    ({ model, referencePoints, overfishingLimit }, { share, sizeLimit, multiplier }) => {
      const changes = [
        { from: 2011, fleets: ['sport'], sizeLimit },
        { from: 2011, fleets: ['trawl'], multiplier },
      ];
      const { reference } = referencePoints.status;
      const scenarios = { asked: { f: reference, changes, shares: sharesOf(share) } };
      const [own] = advised(model, {
        referencePoints,
        projections: { to: 2150, overfishingLimit, scenarios },
      }).scenarios;
      const fleets = { sport: { sizeLimit }, trawl: { multiplier } };
      const apart = pointsOf({ ...model, referencePoints: { ...referencePoints, fleets, shares: sharesOf(share) } });
      const { threshold, minimumStockSize } = apart.status;
      expectClose(
        [own.status.threshold, own.status.minimumStockSize, own.equilibriumYield],
        [threshold, minimumStockSize, apart[reference].yield],
        1e-6,
      );
      expectClose([own.years.at(-1).ofl], [apart[reference].yield], 1e-4);
    },
  );
  fc.assert(property, options);
});

it('rebuilds half of fresh runs at the F that is solved for a probability of 0.5', () => {
  const [runs, fresh] = [150, 300];
  const rebuilt: number[] = [];
  const property = fc.property(cases, ({ model }) => {
    const settings = {
      to: 2018,
      recruitment: { from: 'unfished' },
      stochastic: { runs, recruitmentSd: 0.7, seed: 1 + rebuilt.length },
    };
    const { constantF } = projected(model, {
      ...settings,
      rebuilding: { probability: 0.5 },
      scenarios: { none: { f: 'none' } },
    }).rebuilding;
    const stochastic = { ...settings.stochastic, runs: fresh, seed: 100 + rebuilt.length };
    const [again] = projected(model, {
      ...settings,
      stochastic,
      scenarios: { plan: { f: 'current', times: constantF.value } },
    }).scenarios;
    rebuilt.push(again.stochastic.at(-1).probability.rebuilt);
  });
  fc.assert(property, { ...options, numRuns: 4 });
  const error = 0.5 * Math.sqrt(1 / runs + 1 / fresh);
  for (const share of rebuilt) expect(Math.abs(share - 0.5)).toBeLessThan(3 * error);
  expect(Math.abs(rebuilt.reduce((sum, share) => sum + share) / 4 - 0.5)).toBeLessThan((3 * error) / 2);
});
