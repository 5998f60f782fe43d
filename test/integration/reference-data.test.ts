import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { projectionsOf, referencePointsOf } from '../../src/advice/index.js';
import { fitSpec } from '../../src/estimate/index.js';
import { readSs3 } from '../../src/io/formats/ss3/index.js';
import { overlay } from '../../src/spec/overlay.js';
import { derivedQuantities } from '../fixtures/ss3/run.js';
import { folderFiles } from '../io/ss3/compare.js';
import { expectClose, modelComparison, workedCase } from '../models.js';
import { describeShared, sharedPath } from '../shared.js';
import { atStart, pointsOf, projected } from '../advice/advise.js';

describeShared('advice against the worked cases', () => {
  describe.each(['natal-spawning', 'habitat-spawning'] as const)('%s', (name) => {
    it('has the three MSYs, 30% SPR and the highest SPR', () => {
      const { input, expected, model } = workedCase(name);
      const bycatch = (role: string) => ({
        fleets: Object.fromEntries(
          input.fleets.filter(({ directed }) => !directed).map(({ name }) => [name, { role }]),
        ),
      });
      const alternatives = { bycatchRemoved: bycatch('removed'), allLinked: bycatch('scaled') };
      const result = pointsOf({ ...model, referencePoints: { alternatives } });
      const expectPoint = (point, theirs, tolerance: number) => {
        expectClose([point.landings], [theirs.landedWeight], 1e-8);
        expectClose(
          [point.multiplier, ...point.pools.map((pool) => pool.depletion), ...point.pools.map((pool) => pool.spr)],
          [theirs.multiplier, ...theirs.spawnOverVirgin, ...theirs.spr],
          tolerance,
        );
      };
      for (const [basis, set] of Object.entries({ bycatchHeld: result, ...result.alternatives })) {
        expectPoint(set.msy, expected.msy[basis], 1e-5);
      }
      expectPoint(result.spr, expected.spr30, 1e-8);
      expectClose(
        result.closed.pools.map((pool) => pool.spr),
        expected.highestSpr,
        1e-8,
      );
    });

    it('has the projection under a quota', () => {
      const { expected, model } = workedCase(name);
      const { years } = projected(model, { scenarios: { quota: { quota: expected.quota.landedWeight } } }).scenarios[0];
      expectClose(
        years.flatMap((year) => [year.landings, year.multiplier, ...year.pools.map((pool) => pool.depletion)]),
        expected.quota.years.flatMap((year) => [expected.quota.landedWeight, year.multiplier, ...year.spawnOverVirgin]),
        1e-8,
      );
    });
  });

  it("has the model comparison's true MSY, to within its grid", () => {
    const { states, model } = modelComparison();
    const { msy } = pointsOf(model);
    expect(msy.scaledF).toBeCloseTo(0.192156, 6);
    expectClose([msy.landings], [states.msy.msy], 1e-6);
    expectClose(
      [msy.spawningOutput, msy.recruits, msy.spr],
      [states.msy.SSBmsy, states.msy.Rmsy, states.msy.SPRmsy],
      1e-3,
    );
  });
});

/** A model at SS3's estimates, and SS3's derived quantities as [value, standard error]. */
function ss3Model(folder: string) {
  const output = (name: string) => readFileSync(sharedPath('data', folder, 'ss3-output', name), 'latin1');
  const { spec } = readSs3(folderFiles(sharedPath('data', folder)), { parFile: output('ss3.par') });
  const [model, fit] = atStart(spec);
  return { model, fit, theirs: derivedQuantities(output('Report.sso')) };
}

function pairsOf(points) {
  const pairs = Object.entries({ MSY: points.msy, SPR: points.spr }).flatMap(([name, point]) => [
    [`SSB_${name}`, point, 'spawningOutput'],
    [`annF_${name}`, point, 'fishingMortality'],
    [`Dead_Catch_${name}`, point, 'yield'],
  ]);
  return [...pairs, ['Ret_Catch_MSY', points.msy, 'landings'], ['SSB_unfished', points.unfished, 'spawningOutput']];
}

function expectForecast({ model, fit, theirs }, count: number) {
  const { years } = projectionsOf(model, fit).scenarios[0];
  expect(years).toHaveLength(count);
  for (const [name, key] of Object.entries({
    SSB: 'spawningOutput',
    Recr: 'recruits',
    ForeCatch: 'yield',
    OFLCatch: 'overfishingLimit',
  })) {
    expectClose(
      years.map((year) => year[key]),
      years.map(({ year }) => theirs[`${name}_${year}`][0]),
      0.002,
    );
  }
}

describeShared('advice against SS3', () => {
  it.each([
    ['sedar52-red-snapper', 60],
    ['vermilion-snapper', 10],
  ])('has the reference points, their errors, the forecast and its first spread of %s', async (folder, years) => {
    const given = ss3Model(folder);
    const fit = await fitSpec(given.model.spec, { evaluateOnly: true, hessian: true });
    const pairs = pairsOf(referencePointsOf(given.model, fit));
    expectClose(
      pairs.map(([, point, key]) => point[key]),
      pairs.map(([name]) => given.theirs[name][0]),
      1e-4,
    );
    expectClose(
      pairs.map(([, point, key]) => point.standardErrors[key]),
      pairs.map(([name]) => given.theirs[name][1]),
      0.01,
    );
    expectForecast(given, years);

    const year = given.model.spec.years.last + 1;
    const projections = { ...given.model.spec.projections, to: year, stochastic: { runs: 400, interval: 0.6827 } };
    const { lower, median, upper } = projectionsOf(given.model, fit, { projections }).scenarios[0].stochastic[0]
      .spawningOutput;
    const [spawn, error] = given.theirs[`SSB_${year}`];
    expectClose([median], [spawn], 0.02);
    expectClose([(upper - lower) / 2], [error], 0.15);
  });

  it.each([
    ['Hake_2018', 3],
    ['Simple_with_Discard', 10],
    ['two_morph_seas_areas', 0],
  ])('has the reference points and any forecast of %s', (folder, years) => {
    const given = ss3Model(`ss3-tests/${folder}`);
    const pairs = pairsOf(referencePointsOf(given.model, given.fit));
    expectClose(
      pairs.map(([, point, key]) => point[key]),
      pairs.map(([name]) => given.theirs[name][0]),
      0.01,
    );
    if (years > 0) expectForecast(given, years);
  });

  it('has the published spawn of SEDAR 52 at 26% SPR with bycatch held, to within the difference between the runs', () => {
    const { model, fit } = ss3Model('sedar52-red-snapper');
    const held = model.fisheries
      .filter(({ fleet }) => fleet.type === 'bycatch')
      .map(({ name }) => [name, { role: 'held' }]);
    const referencePoints = overlay(model.spec.referencePoints, { spr: 0.26, fleets: Object.fromEntries(held) });
    const { spr } = referencePointsOf(model, fit, { referencePoints });
    expectClose([1000 * spr.spawningOutput], [1.23e15], 0.018);
  });
});
