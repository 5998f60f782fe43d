import { describe, expect, it } from 'vitest';
import { Advisor, compileAdvice, referencePointsOf } from '../../src/advice/index.js';
import { expectClose, smallModel, smallPool, smallStock } from '../models.js';
import { atF, atStart, growth, halves, mixedFishery, pointsOf, projected, trawl } from './advise.js';

/** Fish that weigh 1, spawn from age 1 and are all equally caught: every sum over ages is a geometric series. */
const flatStock = { naturalMortality: 0.2, weight: 1 };
const flatModel = (changes = {}) =>
  smallModel({ stocks: { snapper: flatStock }, fleets: { line: atF(0.3, { selectivity: 1 }) }, ...changes });
const flatSpr = (f: number) => (1 - Math.exp(-0.2)) / (1 - Math.exp(-0.2 - f));
const flatRecruits = (f: number) => (1000 * (flatSpr(f) - 1 / 12)) / (flatSpr(f) * (1 - 1 / 12));

describe('a steepness of 0.2', () => {
  const atLeast = (pool = {}, changes = {}) =>
    flatModel({ recruitment: { snapper: smallPool({ steepness: 0.2, ...pool }) }, ...changes });
  const laterM = (value) => ({
    stocks: { snapper: { ...flatStock, naturalMortality: { value: 0.2, blocks: [{ from: 2005, value }] } } },
  });

  it.each([
    [{}, {}],
    [{ curve: 'ricker' }, {}],
    [{ curve: 'ricker-power', power: 2 }, {}],
    [{}, { seasons: 2, spawning: { seasonShares: [1, 0.5] } }],
  ])('keeps R0 without fishing, and sustains no catch: %j %j', (pool, changes) => {
    const { unfished, msy, spr, warnings } = pointsOf(atLeast(pool, changes));
    // A second season gives x times R0, where x = 0.5·(s + x) / (1 + s·x) and s is the survival over a season.
    const s = Math.exp(-0.1);
    const second = changes.seasons ? (Math.sqrt(0.25 + 2 * s * s) - 0.5) / (2 * s) : 0;
    expectClose([unfished.recruits], [1000 * (1 + second)], 1e-6);
    expect([msy.outcome, msy.yield, spr.outcome, spr.yield]).toEqual(['unreachable', 0, 'reached', 0]);
    expect(warnings.join()).toContain('MSY is unreachable: no effort adds to the yield');
  });

  it('has no equilibrium once M has fallen', () => {
    expect(() => pointsOf(atLeast({}, laterM(0.19)))).toThrow(/"snapper" has no equilibrium/);
  });

  it('dies out once M has risen, and still has a generation time', () => {
    const { warnings, rebuilding, scenarios } = projected(atLeast({}, laterM(0.25)), { to: 2011 });
    expect(warnings.join()).toContain('"snapper" dies out even without fishing');
    expectClose([rebuilding.generationTime], [1 / (1 - Math.exp(-0.25))]);
    expect(scenarios[0].years[0].pools[0].depletion).toBeUndefined();
  });
});

describe('reference points in closed form', () => {
  const reporting = { fishingMortality: 'apical-sum' };
  const result = pointsOf(
    flatModel({ reporting, referencePoints: { spr: [0.3, 0.5], status: { minimumStockSize: '1-M' } } }),
  );

  it('has F at each SPR and at the spawn target', () => {
    const fAt = (spr: number) => -Math.log(1 - (1 - Math.exp(-0.2)) / spr) - 0.2;
    expectClose(
      [result.spr, ...result.otherSpr, result.spawnTarget].map((point) => point.scaledF),
      [0.3, 0.5, 0.4 + 0.6 / 12].map(fAt),
    );
  });

  it('has F0.1, and no Fmax where yield per recruit F / (F + M) rises for ever', () => {
    expectClose([result.f01.scaledF], [0.2 * (Math.sqrt(10) - 1)], 1e-6);
    expect(result.fMax.outcome).toBe('unbounded');
  });

  it('has MSY at the top of its curve', () => {
    const yieldAt = (f: number) => (flatRecruits(f) * f) / (f + 0.2);
    expectClose([result.msy.landings], [yieldAt(result.msy.scaledF)]);
    for (const side of [0.9999, 1.0001]) expect(yieldAt(side * result.msy.scaledF)).toBeLessThan(result.msy.landings);
    expectClose(
      result.curve.map((point) => point.yield),
      result.curve.map((point) => Math.max(0, yieldAt(point.scaledF))),
    );
  });

  it('gives weights in tonnes and pounds', () => {
    expectClose(
      [result.msy.tonnes.landings, result.msy.pounds.landings],
      [result.msy.landings, result.msy.landings * 2204.62262],
      1e-8,
    );
  });

  it('judges status against the threshold and 1 − M of the target', () => {
    const { status, msy } = result;
    expectClose(
      [status.fRatio, status.fleets.effortRatio, status.minimumStockSize],
      [0.3 / msy.scaledF, 0.3 / msy.scaledF, 0.8 * msy.spawningOutput],
    );
    expect(status.overfishing).toBe(0.3 > msy.scaledF);
    expect(status.history.at(-1).targetRatio).toBe(status.targetRatio);
  });

  it('says that a run without a Hessian has no errors, and that one did not converge', () => {
    const [model, fit] = atStart(flatModel());
    const { warnings, msy, converged } = referencePointsOf(model, { ...fit, converged: false });
    expect([converged, msy.standardErrors]).toEqual([false, undefined]);
    expect(warnings.join()).toMatch(/DID NOT CONVERGE.*no standard errors/);
  });
});

describe('discards and bycatch', () => {
  it('names the basis of MSY, and keeps landings and dead discards apart, under a size limit', () => {
    const fleets = { line: atF(0.3, { sizeLimit: 42, releaseMortality: 0.8 }) };
    const referencePoints = { alternatives: { dead: { yield: { quantity: 'kill' } } } };
    const result = pointsOf(smallModel({ stocks: { snapper: smallStock({ growth }) }, fleets, referencePoints }));
    const { dead } = result.alternatives;
    expect([result.definition.yield, dead.definition.yield]).toEqual([
      'landings by all fleets',
      'landings and dead discards by all fleets',
    ]);
    expectClose([result.msy.yield, dead.msy.yield], [result.msy.landings, dead.msy.landings + dead.msy.deadDiscards]);
    expect(result.msy.landings).toBeGreaterThan(dead.msy.landings);
    expect(result.msy.deadDiscards).toBeLessThan(dead.msy.deadDiscards);
  });

  it('calls a target unreachable where bycatch alone takes SPR to 0.20', () => {
    const bycatchF = -Math.log(1 - (1 - Math.exp(-0.2)) / 0.2) - 0.2;
    const fleets = { line: atF(0.1, { selectivity: 1 }), trawl: trawl(bycatchF, { selectivity: 1 }) };
    const { spr, warnings } = pointsOf(flatModel({ fleets, referencePoints: { spr: 0.26 } }));
    expect(spr).toMatchObject({ outcome: 'unreachable', multiplier: 0, scaledF: 0, spr: expect.closeTo(0.2, 10) });
    expect(warnings.join()).toMatch(/F at 26% SPR is unreachable.*best attainable SPR is 20%/);
  });

  it('reports a directed F of 0 beside a bycatch F of 0.3, with one definition of F in the ratio', () => {
    const { status, msy, current, warnings } = pointsOf(
      smallModel({ fleets: { line: atF(0), trawl: trawl(0.3) }, reporting: { fishingMortality: 'apical-sum' } }),
    );
    expectClose([status.fleets.scaledF, status.fleets.otherF, current.scaledF, current.heldF], [0, 0.3, 0, 0.3]);
    expect(msy.scaledF).toBeGreaterThan(0);
    expectClose([status.fRatio], [0.3 / (msy.scaledF + 0.3)]);
    expect(warnings.join()).toMatch(/did not fish/);
  });

  it('holds catch shares in every equilibrium', () => {
    const result = pointsOf(mixedFishery({ referencePoints: { shares: halves } }));
    for (const { fleets, multiplier, scaledF } of [result.msy, result.spr, result.f01, result.current]) {
      expectClose([fleets[0].landings / fleets[1].landings, scaledF], [51 / 49, 0.6 * multiplier]);
    }
  });
});

it('warns that status means nothing against an F that leaves no spawn', () => {
  // At a steepness of 0.3 the stock replaces itself only above an SPR of 0.7 / 1.2.
  const warningsAt = (spr: number) =>
    pointsOf(
      smallModel({
        recruitment: { snapper: smallPool({ steepness: 0.3 }) },
        referencePoints: { spr, status: { reference: 'spr' } },
      }),
    ).warnings;
  expect(warningsAt(0.55)).toContainEqual(expect.stringMatching(/^Status against F at 55% SPR means nothing/));
  expect(warningsAt(0.62)).not.toContainEqual(expect.stringMatching(/^Status/));
});

describe('two stocks', () => {
  const twoStocks = (movement = undefined, changes = {}) =>
    smallModel({
      habitats: ['east', 'west'],
      stocks: { weak: smallStock({ habitat: 'east', movement }), strong: smallStock({ habitat: 'west', movement }) },
      recruitment: { weak: smallPool({ steepness: 0.3 }), strong: smallPool({ steepness: 0.95, logR0: 9 }) },
      ...changes,
    });

  it('equals two separate models without movement, and warns that MSY wipes out the weaker', () => {
    const result = pointsOf(
      twoStocks(undefined, { referencePoints: { alternatives: { east: { yield: { habitats: ['east'] } } } } }),
    );
    const weak = pointsOf(smallModel({ recruitment: { snapper: smallPool({ steepness: 0.3 }) } }));
    const strong = pointsOf(smallModel({ recruitment: { snapper: smallPool({ steepness: 0.95, logR0: 9 }) } }));
    expectClose([result.msy.landings, result.alternatives.east.msy.yield], [strong.msy.landings, weak.msy.landings]);
    expectClose(
      result.spr.pools.map((pool) => pool.landings),
      [weak.spr.landings, strong.spr.landings],
    );
    expect(result.warnings).toContain('MSY wipes out "weak", leaving 0% of its unfished SSB.');
  });

  it('finds the higher of two maxima, far from recent effort', () => {
    const recruitment = { weak: smallPool({ steepness: 0.3, logR0: 11 }), strong: smallPool({ steepness: 0.95 }) };
    const [model, fit] = atStart(twoStocks(undefined, { recruitment, fleets: { line: atF(1) } }));
    const equilibria = new Advisor(model).at(fit.parameters).equilibria();
    const yields = Array.from({ length: 2000 }, (_, step) => equilibria.at(step / 1000).get('yield'));
    expect(yields.filter((value, step) => value > yields[step - 1] && value > yields[step + 1])).toHaveLength(2);
    expect(equilibria.pointOf('msy').get('yield')).toBeGreaterThanOrEqual(Math.max(...yields));
  });

  it('equals a 500-year projection with uneven movement and fishing in one habitat', () => {
    const routes = [
      { from: 'east', to: 'west', share: 0.3 },
      { from: 'west', to: 'east', share: 0.05 },
    ];
    const model = twoStocks({ model: 'routes', routes }, { fleets: { line: atF(0.3, { habitats: ['east'] }) } });
    const { current, spr } = pointsOf(model);
    const last = projected(model, {
      to: 2510,
      rebuilding: { by: 2012 },
      scenarios: { current: { f: 'current' } },
    }).scenarios[0].years.at(-1);
    expectClose(
      [last.landings, ...last.pools.map((pool) => pool.spawningOutput)],
      [current.landings, ...current.pools.map((pool) => pool.spawningOutput)],
      1e-6,
    );
    expect(spr.pools[0].spr).toBeCloseTo(0.3, 10);
    expect(spr.pools[1].spr).toBeGreaterThan(0.3);
  });
});

describe('every curve', () => {
  const steepnesses = [0.21, 0.99, 1];
  const pools = Object.fromEntries([
    ...['beverton-holt', 'ricker'].flatMap((curve) =>
      steepnesses.map((steepness) => [`${curve} ${steepness}`, smallPool({ curve, steepness })]),
    ),
    ['constant', { curve: 'constant', logR0: 7 }],
  ]);
  const stocks = Object.fromEntries(Object.keys(pools).map((name) => [name, smallStock()]));

  it('is finite and equals a long projection, at no F and past collapse', () => {
    const model = smallModel({
      stocks,
      recruitment: pools,
      fleets: { line: atF(0) },
      referencePoints: { fleets: { line: { f: 0.2 } } },
    });
    const { current, unfished, msy, curve } = pointsOf(model);
    const scenarios = { current: { f: 'current' }, none: { f: 'none' } };
    const ends = projected(model, { to: 2400, rebuilding: { by: 2012 }, scenarios }).scenarios.map(({ years }) =>
      years.at(-1),
    );
    [current, unfished].forEach((point, place) =>
      point.pools.forEach(({ depletion }, pool) => expect(ends[place].pools[pool].depletion).toBeCloseTo(depletion, 4)),
    );
    expect(current.pools.map((pool) => pool.recruits === 0)).toEqual([true, false, false, true, false, false, false]);
    expect(current.pools[0].fishingMortality).toBeCloseTo(current.pools[1].fishingMortality, 10);
    expect(JSON.stringify([msy, curve])).not.toContain('null');
  });

  it('has F_MSY at Fmax for Beverton-Holt with a steepness of 1', () => {
    const { msy, fMax } = pointsOf(smallModel({ recruitment: { snapper: smallPool({ steepness: 1 }) } }));
    expect(msy.outcome).toBe('reached');
    expectClose([msy.scaledF], [fMax.scaledF], 1e-6);
  });
});

describe('standard errors', () => {
  const free = (value: number) => ({ value, phase: 1 });
  const input = mixedFishery({
    stocks: { snapper: smallStock({ growth, naturalMortality: free(0.2) }) },
    recruitment: { snapper: smallPool({ logR0: free(7), steepness: free(0.75) }) },
    fleets: {
      line: atF(free(0.4), { selectivity: { age: { curve: 'logistic', midpoint: free(2), slope: 1.5 } } }),
      sport: atF(0.2, { selectivity: 1, sizeLimit: 35, releaseMortality: free(0.3) }),
      trawl: trawl(free(0.1)),
    },
    referencePoints: { shares: halves, status: { minimumStockSize: '1-M' } },
  });
  const [model, fit] = atStart(input, (start) => 0.05 * start);
  const values = fit.parameters.map(({ value }) => value);
  const result = referencePointsOf(model, fit);

  it('agree with solving again at nearby parameters, through the shares too', () => {
    const advisor = new Advisor(model);
    const names = ['msy', 'spr', 'spawnTarget', 'f01', 'fMax'] as const;
    const keys = ['multiplier', 'spawningOutput', 'landings', 'fishingMortality'] as const;
    const quick = compileAdvice(model, values);
    const figures = (at: number[]) => {
      const equilibria = advisor.at(at).equilibria();
      const { status } = quick(at);
      return [
        ...names.flatMap((name) => keys.map((key) => equilibria.pointOf(name).get(key))),
        status.fRatio,
        status.minimumRatio,
      ];
    };
    const effects = values.map((_, place) => {
      const [down, up] = [0.999, 1.001].map((factor) => figures(values.with(place, factor * values[place])));
      return up.map((value, figure) => ((value - down[figure]) / 0.002) * 0.05);
    });
    const { fRatio, minimumRatio } = result.status.standardErrors;
    expectClose(
      [...names.flatMap((name) => keys.map((key) => result[name].standardErrors[key])), fRatio, minimumRatio],
      effects[0].map((_, figure) => Math.hypot(...effects.map((effect) => effect[figure]))),
      2e-3,
    );
  });
});
