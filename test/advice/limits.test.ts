import { describe, expect, it } from 'vitest';
import { expectClose, smallModel, smallPool, smallStock } from '../models.js';
import { advised, atF, halves, mixedFishery, pointsOf, projected, yearsOf } from './advise.js';

const onSpr = { spr: 0.3, status: { reference: 'spr' } };
const noisy = { runs: 60, recruitmentSd: 0.6 };

describe('the OFL', () => {
  it.each(['effort', 'reportedF'])('is not overfishing in any run, where it holds %s', (overfishingLimit) => {
    const scenarios = { at: { f: 'spr' }, above: { f: 'spr', times: 1.01 } };
    const model = mixedFishery({ referencePoints: onSpr });
    const result = projected(model, { to: 2014, overfishingLimit, shares: halves, scenarios, stochastic: noisy });
    const chances = result.scenarios.map(({ stochastic }) => stochastic.map((year) => year.probability.overfishing));
    expect(chances).toEqual([
      [0, 0, 0, 0],
      [1, 1, 1, 1],
    ]);
    for (const year of result.scenarios[0].years) {
      expectClose([year.yield, year.limitRatio], [year.overfishingLimit, 1], 1e-8);
      expect(Math.abs(year.fRatio - 1) < 1e-8).toBe(overfishingLimit === 'reportedF');
    }
  });

  it('is not overfishing at the effort of the MFMT where the shares count other fish than the yield', () => {
    const model = mixedFishery({ referencePoints: { ...onSpr, yield: { quantity: 'kill' } } });
    const groups = { line: { fleets: ['line'], share: 1 }, sport: { fleets: ['sport'], share: 3 } };
    const [{ years, stochastic }] = projected(model, { to: 2011, shares: { groups }, stochastic: noisy }).scenarios;
    expect(years[0].limitRatio).toBeGreaterThan(1.001);
    expect([years[0].overfishing, stochastic[0].probability.overfishing]).toEqual([false, 0]);
  });

  it('is the ABC at a P* of 0.5, whatever the median of the runs', () => {
    const [{ years, stochastic }] = projected(mixedFishery(), {
      to: 2016,
      stochastic: noisy,
      acceptableCatch: { pStar: 0.5 },
    }).scenarios;
    expect(years.map((year) => year.acceptableCatch)).toEqual(years.map((year) => year.overfishingLimit));
    expect(stochastic.at(-1).overfishingLimit.median).not.toBeCloseTo(years.at(-1).overfishingLimit, 0);
  });

  it('has a known F of a held fleet, as the year has', () => {
    const known = [{ year: 2011, fleet: 'trawl', f: 0.5 }];
    const [{ years }] = projected(mixedFishery(), { to: 2011, known }).scenarios;
    expectClose([years[0].yield], [years[0].overfishingLimit], 1e-9);
  });
});

describe('the ABC', () => {
  // All fish are alike, so the catch is Baranov's from the first year's biomass.
  const alike = smallModel({
    stocks: { snapper: smallStock({ weight: 2 }) },
    fleets: { line: atF(0.2, { selectivity: 1 }) },
    referencePoints: onSpr,
  });

  it("at a fraction of F is Baranov's catch, in weight, pounds and numbers", () => {
    const advice = advised(alike, {
      referencePoints: onSpr,
      projections: { to: 2030, acceptableCatch: { fractionOfF: 0.75 } },
    });
    const [{ biomass }] = advice.projections.scenarios[0].years;
    const catchAt = (f: number) => (biomass * f * (1 - Math.exp(-f - 0.2))) / (f + 0.2);
    const { ofl, abc, abcPounds, abcNumbers } = advice.scenarios[0].years[0];
    const [atMfmt, buffered] = [1, 0.75].map((share) => catchAt(share * advice.benchmark.scaledF));
    expectClose([ofl, abc, abcPounds, abcNumbers], [atMfmt, buffered, buffered / 0.45359237e-3, 500 * buffered], 1e-8);
    expectClose([advice.lifeHistory[0].naturalMortality, advice.lifeHistory[0].steepness], [0.2, 0.75], 1e-9);
  });

  it('is warned of where it has no buffer, and refused at a P* above 0.5', () => {
    expect(advised(alike, { projections: { to: 2011 } }).warnings.join()).toMatch(/no rule for the ABC/);
    expect(() => advised(alike, { projections: { acceptableCatch: { pStar: 0.6 } } })).toThrow(/at most 0.5/);
  });
});

it.each([
  [
    { referencePoints: { yield: { quantity: 'kill' }, fleets: { trawl: { inYield: true } } } },
    /count the dead bycatch of trawl/,
  ],
  [{ referencePoints: { spr: 0.373, status: { reference: 'spr' } } }, /37.3%, which looks tuned/],
  [{ projections: { recruitment: { from: 'unfished', multiplier: 2 } } }, /Projected recruits are 2\d\d% of/],
  [{ projections: { rebuilding: { by: 2013 } } }, /does not rebuild by 2013/],
  [
    {
      referencePoints: onSpr,
      projections: {
        scenarios: { more: { f: 'current', changes: [{ from: 2011, fleets: ['trawl'], multiplier: 80 }] } },
      },
    },
    /"more": F at 30% SPR is unreachable/,
  ],
])('warns of advice that could mislead: %#', (settings, warning) => {
  expect(advised(mixedFishery(), settings).warnings.join()).toMatch(warning);
});

it('lets a later cap replace an earlier on the same fleets, and not on others', () => {
  const caps = [
    { from: 2012, fleets: ['line'], catch: 30 },
    { from: 2012, fleets: ['sport'], catch: 20 },
    { from: 2014, fleets: ['line'], catch: 70 },
  ];
  const { capped } = yearsOf(projected(mixedFishery(), { to: 2015, scenarios: { capped: { f: 'current', caps } } }));
  expectClose(
    capped.slice(1).flatMap(({ fleets }) => [fleets[0].landings, fleets[1].landings]),
    [30, 20, 30, 20, 70, 20, 70, 20],
    1e-8,
  );
});

it('takes F current as a geometric mean, and warns where a closure makes that 0', () => {
  const statusOf = (last: number) => {
    const effort = {
      value: 0.1,
      blocks: [
        { from: 2009, value: 0.4 },
        { from: 2010, value: last },
      ],
    };
    return pointsOf(
      smallModel({
        fleets: { line: atF(effort) },
        reporting: { fishingMortality: 'apical-sum' },
        referencePoints: { status: { mean: 'geometric' } },
      }),
    );
  };
  expect(statusOf(0.2).status.fishingMortality).toBeCloseTo(0.2, 12);
  expect(statusOf(0).warnings.join()).toMatch(/F is 0 in 2010/);
});

describe('rebuilding', () => {
  const depleted = (naturalMortality: number, steepness: number) =>
    smallModel({
      years: { first: 1951, last: 2010 },
      stocks: { snapper: smallStock({ naturalMortality }) },
      recruitment: { snapper: smallPool({ steepness }) },
      fleets: { line: atF(0.3) },
      referencePoints: { spawnTarget: 0.4, status: { reference: 'spawnTarget' } },
    });

  it('may take ten years if it can be done in ten', () => {
    expect(projected(depleted(0.2, 0.75), { to: 2012 }).rebuilding.longestTimes).toEqual({ tenYears: 10 });
  });

  it('may otherwise take the time of any of three rules', () => {
    const scenarios = { none: { f: 'none' }, most: { f: 'spawnTarget', times: 0.75 } };
    const {
      rebuilding,
      scenarios: [none, most],
    } = projected(depleted(0.08, 0.4), { to: 2200, rebuilding: { by: 2060 }, scenarios });
    const shortest = none.rebuildYear - 2011;
    expect(shortest).toBeGreaterThan(10);
    expect(rebuilding.longestTimes).toEqual({
      shortestPlusGeneration: shortest + rebuilding.generationTime,
      atThreeQuartersOfMfmt: most.rebuildYear - 2011,
      twiceShortest: 2 * shortest,
    });
  });

  it('is warned of where it succeeds in under half of the runs, and solved for a probability by catch too', () => {
    const model = depleted(0.2, 0.75);
    const settings = { to: 2020, stochastic: noisy, recruitment: { from: 'mean' } };
    const atEstimates = projected(model, { ...settings, scenarios: { plan: { f: 'rebuild' } } });
    expect(atEstimates.warnings.join()).toMatch(/"plan" rebuilds by 2020 in only [1-4]\d%/);
    const solved = projected(model, {
      ...settings,
      rebuilding: { probability: 0.7 },
      scenarios: { plan: { quota: 'rebuild' } },
    });
    expect(Math.abs(solved.scenarios[0].stochastic.at(-1).probability.rebuilt - 0.7)).toBeLessThanOrEqual(1 / 60);
  });
});

describe('several stocks under one F', () => {
  const efforts = { east: 0.5, west: 0.12 };
  const byArea = (make) =>
    Object.fromEntries(Object.entries(efforts).map(([area, effort]) => [area, make(area, effort)]));
  const { status, warnings } = pointsOf(
    smallModel({
      habitats: ['east', 'west'],
      stocks: byArea((habitat) => smallStock({ habitat })),
      recruitment: byArea(() => smallPool()),
      fleets: byArea((habitat, effort) => atF(effort, { habitats: [habitat] })),
      referencePoints: onSpr,
    }),
  );

  it('have against their own targets the status that each has in a model by itself', () => {
    status.pools.forEach(({ pool, own }) => {
      const alone = pointsOf(smallModel({ fleets: { line: atF(efforts[pool]) }, referencePoints: onSpr })).status;
      expectClose([own.spr, own.fRatio, own.minimumRatio], [0.3, alone.fRatio, alone.minimumRatio], 1e-7);
    });
  });

  it('show their true SPR, with a warning where the two statuses differ', () => {
    expect(status.pools[0].spr).toBeCloseTo(0.3, 8);
    expect(status.pools[1].spr).toBeGreaterThan(0.6);
    expect(warnings.join()).toMatch(
      /is 6\d% SPR for "west". Against that it is .*with overfishing. Against its own target .*no overfishing/,
    );
  });
});

it('gives depletion by area, and warns of an area that falls while the total rises', () => {
  const model = smallModel({
    habitats: ['east', 'west'],
    stocks: { snapper: smallStock({ habitat: 'east' }), other: smallStock({ habitat: 'west', pool: 'snapper' }) },
    recruitment: { snapper: smallPool({ curve: 'constant', steepness: undefined }) },
    fleets: { east: atF(0.1, { habitats: ['east'] }), west: atF(0.8, { habitats: ['west'] }) },
  });
  const changes = [
    { from: 2011, fleets: ['east'], multiplier: 2 },
    { from: 2011, fleets: ['west'], multiplier: 0 },
  ];
  const { scenarios, warnings } = projected(model, { to: 2150, scenarios: { moved: { f: 'current', changes } } });
  const spr = pointsOf(smallModel()).current.spr;
  expectClose(
    scenarios[0].years.at(-1).areas.map(({ depletion }) => depletion),
    [spr, 1],
    1e-8,
  );
  expect(warnings.join()).toMatch(/total SSB rises, but "east" falls/);
});
