import { beforeAll, describe, expect, it } from 'vitest';
import { compareLimitations } from '../../src/studies/bycatch/limitation.js';
import type { BycatchResult } from '../../src/studies/bycatch/results.js';
import { compareTimings } from '../../src/studies/compensation/timings.js';
import { bycatch } from '../../src/commands/studies/bycatch.js';
import { fitSpec } from '../../src/estimate/index.js';
import { readModel } from '../../src/io/model/read.js';
import { parseSpec } from '../../src/spec/parse.js';
import { expectClose, smallFleet, smallModel, smallPool, smallStock } from '../models.js';

const fitted = async (input: unknown) => {
  const spec = parseSpec(input);
  return { spec, fit: await fitSpec(spec, { hessian: false }) };
};

describe('Gazey (2004)', () => {
  let result: BycatchResult;
  beforeAll(async () => void (result = await bycatch('models/gazey-2004.yaml', { to: 2300 })), 60_000);
  const pair = (name: string) => result.scenarios.filter(({ scenario }) => scenario === name);

  it('finds the shrimp fleet, the reef age and e^(M − Z)', () => {
    expect(result).toMatchObject({ bycatchFleets: ['shrimp'], reefAge: 2, warnings: [] });
    expectClose([result.escape.snapper], [Math.exp(-2.12)]);
  });

  it.each([
    ['current', 1],
    ['27% less', 0.73],
    ['50% less', 0.5],
    ['none', 0],
  ])('with bycatch %s has one F and SPR at MSY, and yield and spawn that scale by e^(Z − M)', (name, multiplier) => {
    const [benthic, reef] = pair(name);
    const factor = Math.exp(2.12 * multiplier);
    const { f, spr, yield: landed, spawningOutput } = benthic.msy;
    expectClose(Object.values(reef.msy), [f, factor * landed, factor * spawningOutput, spr], 1e-6);
    const yields = (curve) => curve.map((point) => point.yield);
    expectClose(
      yields(reef.curve),
      yields(benthic.curve).map((value) => factor * value),
      1e-9,
    );
  });

  it('forgoes less under reef limitation, and nothing without shrimping', () => {
    for (const name of ['linked', 'current', '27% less', '50% less']) {
      const [benthic, reef] = pair(name);
      expect(reef.forgoneYield).toBeGreaterThan(0);
      expect(reef.forgoneYield).toBeLessThan(benthic.forgoneYield / 2);
    }
    const [benthic, reef] = pair('none');
    expect([benthic.forgoneYield, reef.forgoneYield]).toEqual([0, 0]);
    expectClose(reef.recovery.flatMap(Object.values), benthic.recovery.flatMap(Object.values));
  });

  it('has recovery paths that start together and end at each MSY', () => {
    for (const { recovery, msy, recoveryYear } of result.scenarios) {
      expectClose([recovery[0].spawningOutput], [result.scenarios[0].recovery[0].spawningOutput]);
      expectClose([recovery.at(-1).spawningOutput, recovery.at(-1).yield], [msy.spawningOutput, msy.yield], 1e-4);
      const spawnIn = (year: number) => recovery[year - 1998].spawningOutput / msy.spawningOutput;
      expect([spawnIn(recoveryYear - 1) < 0.95, spawnIn(recoveryYear) >= 0.95]).toEqual([true, true]);
    }
  });

  it("equals the assessment's own late compensation, if that comes after all bycatch and before all other fishing", async () => {
    const spec = readModel('models/gazey-2004.yaml');
    const { snapper } = spec.stocks;
    const [directed, shrimp] = [spec.fleets.directed, spec.fleets.shrimp];
    const fromThree = { age: { byAge: { 0: 0, 3: 1 } } };
    const model = await fitted({
      ...spec,
      stocks: { snapper: { ...snapper, maturity: fromThree } },
      fleets: { directed: { ...directed, selectivity: fromThree }, shrimp },
    });
    const current = compareLimitations(model, { to: 1998 }).scenarios.filter(({ scenario }) => scenario === 'current');
    const [early, throughout, late] = (await compareTimings(model, {}, {})).fits;
    expectClose(
      [early, late].flatMap(({ msy, forgoneYield }) => [msy, forgoneYield]),
      current.flatMap(({ msy, forgoneYield }) => [msy.yield, forgoneYield]),
      1e-8,
    );
    expect([early.msy < throughout.msy, throughout.msy < late.msy]).toEqual([true, true]);
  }, 60_000);
});

describe('any model', () => {
  const trawl = smallFleet({ type: 'bycatch', selectivity: { age: { byAge: { 1: 1, 2: 0 } } } });
  const fleets = { line: smallFleet(), closed: smallFleet({ type: 'bycatch' }), trawl };

  it('leaves out bycatch of older fish, and scales each pool by its own escape', async () => {
    const model = await fitted(
      smallModel({
        seasons: 2,
        habitats: ['east', 'west'],
        stocks: { east: smallStock({ habitat: 'east' }), west: smallStock({ habitat: 'west' }) },
        recruitment: { east: smallPool(), west: smallPool({ curve: 'ricker' }) },
        fleets: { ...fleets, trawl: { ...trawl, habitats: ['west'] } },
      }),
    );
    const { bycatchFleets, reefAge, escape } = compareLimitations(model, { to: 2011 });
    expect({ bycatchFleets, reefAge }).toEqual({ bycatchFleets: ['trawl'], reefAge: 2 });
    expectClose([escape.east, escape.west], [1, Math.exp(-0.2)]);
  });

  it.each([
    [{ line: smallFleet() }, {}, /--fleets/],
    [fleets, { fleets: ['trowl'] }, /Did you mean "trawl"/],
    [fleets, { reefAge: 6 }, /under the last, 6/],
    [fleets, { to: 2010 }, /from 2011/],
  ])('refuses case %#', async (given, settings, message) => {
    const model = await fitted(smallModel({ fleets: given }));
    expect(() => compareLimitations(model, settings)).toThrow(message);
  });
});
