import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { parse } from 'yaml';
import { discardsOfFit } from '../../src/studies/discards/discards.js';
import { discards } from '../../src/commands/studies/discards.js';
import { buildModel } from '../../src/model/model.js';
import { range, total } from '../../src/numerics/lists.js';
import { parseSpec } from '../../src/spec/parse.js';
import { expectClose, smallFleet, smallModel, smallStock } from '../models.js';

describe('Martell (2012)', async () => {
  const result = await discards('models/martell-2012.yaml');

  it.each([
    ['Ricker', 0.90824, 4.373],
    ['Ricker, 80% length', 0.39262, 3.81338],
    ['Beverton-Holt', 0.81654, 3.86533],
    ['Beverton-Holt, 80% length', 0.48779, 5.43987],
  ])('gives the loss ratios of %s', (name, yieldLoss, spawningLoss) => {
    const { present } = result.cases.find((entry) => entry.name === name);
    expectClose([present.f, present.sizeLimit], [0.215, 81.28]);
    expect(present.yieldLossRatio).toBeCloseTo(yieldLoss, 5);
    expect(present.spawningLossRatio).toBeCloseTo(spawningLoss, 5);
  });

  it('finds, at each F, a size limit that no other of the grid beats', () => {
    for (const { bestByF, grid } of result.cases) {
      for (const point of grid) {
        const best = bestByF.find(({ f }) => f === point.f);
        expect(best.yield * (1 + 1e-11)).toBeGreaterThanOrEqual(point.yield);
      }
    }
  });

  const file = parse(readFileSync('models/martell-2012.yaml', 'utf8'));
  const small = { ...file, growthGroups: undefined, cases: { short: { lengthTimes: 0.8 } } };

  it('has the same unfished spawn at 80% of the length, and the present limit on its grid', async () => {
    const f = { from: 0, to: 0.215, step: 0.215 };
    const [{ grid, present }] = (await discards(small, { f, sizeLimits: { from: 81.28, to: 91.28, step: 10 } })).cases;
    expect(grid[0]).toMatchObject({ yield: 0, wastage: 0, yieldLossRatio: null });
    expectClose([grid[0].spawningOutput, grid[1].yieldLossRatio], [100, present.yieldLossRatio]);
  });

  it.each([
    [{ recruitment: { curve: 'beverton-holt', steepness: 1.2, unfishedSpawn: 1 } }, /at most 1/],
    [{ maturity: { midpoint: 3 } }, /one of slope or spread/],
    [{ grid: { f: { from: 0, to: 1, step: 1e-6 } } }, /1 to 199 steps/],
  ])('refuses %j', (changes, message) => expect(discards({ ...small, ...changes })).rejects.toThrow(message));
});

describe("a fitted model's discards", () => {
  const lengths = [15, 25, 35, 45, 55, 65];
  const stock = smallStock({
    growth: { meanLength: lengths, sdLength: 0.01 },
    weight: [1, 2, 3, 4, 5, 6],
    maturity: {},
  });
  const fit = { converged: true, parameters: [], flatDirections: [] };
  const settings = { f: { from: 0.1, to: 0.2, step: 0.1 }, sizeLimits: { from: 20, to: 40, step: 10 } };

  function analysed(line: object, options = {}) {
    const fleets = {
      line: smallFleet({ selectivity: 1, releaseMortality: 0.4, ...line }),
      net: smallFleet({ selectivity: 1, fishing: { method: 'effort', effort: 0.05 } }),
    };
    const recruitment = { snapper: { curve: 'constant', logR0: 0 } };
    const changes = {
      stocks: { snapper: stock },
      fleets,
      recruitment,
      lengths: { bins: { from: 0, to: 70, width: 10 } },
    };
    return discardsOfFit(buildModel(parseSpec(smallModel(changes))), fit, { ...settings, ...options });
  }

  /** One recruit, worked age by age, with the net held at F = 0.05. */
  function byHand(f: number, limit: number, releaseMortality: number) {
    let alive = 1;
    const ages = range(1, 400).map((age) => {
      const [weight, isLegal] = [Math.min(age, 6), lengths[Math.min(age, 6) - 1] > limit];
      const kill = isLegal ? f : f * releaseMortality;
      const z = 0.25 + kill;
      const [spawn, mean] = [alive * weight, (alive * weight * (1 - Math.exp(-z))) / z];
      alive *= Math.exp(-z);
      return { spawn, landed: mean * (0.05 + (isLegal ? f : 0)), wasted: isLegal ? 0 : mean * kill };
    });
    return ['landed', 'wasted', 'spawn'].map((key) => total(ages.map((age) => age[key])));
  }

  it.each([
    ['a size limit', { sizeLimit: 30 }],
    ['a retention curve', { retention: { length: { curve: 'logistic', midpoint: 30, spread: 0.1 } } }],
  ])('moves %s of the chosen fleet, and holds the others', (_, line) => {
    const { fleets, cases } = analysed(line);
    expect(fleets).toEqual(['line']);
    expect(cases[0].present.sizeLimit).toBe(30);
    for (const point of [cases[0].present, ...cases[0].grid]) {
      const [landed, wasted, spawn] = byHand(point.f, point.sizeLimit, 0.4);
      const spared = byHand(point.f, point.sizeLimit, 0);
      expectClose(
        [point.yield, point.wastage, point.spawningOutput, point.yieldLossRatio, point.spawningLossRatio],
        [landed, wasted, spawn, (spared[0] - landed) / wasted, (spared[2] - spawn) / wasted],
        1e-9,
      );
    }
  });

  it('takes a bycatch fleet, and says that no limit is best', () => {
    const { cases, warnings } = analysed({ type: 'bycatch' }, { fleets: ['line'] });
    const [[landed, wasted], [spared]] = [0.4, 0].map((mortality) => byHand(0.2, Infinity, mortality));
    expectClose([cases[0].present.yieldLossRatio], [(spared - landed) / wasted], 1e-9);
    expect(warnings).toEqual([expect.stringMatching(/size limit changes nothing/)]);
  });

  it('names the nearest fleet', () => expect(() => analysed({}, { fleets: ['lime'] })).toThrow(/Did you mean "line"/));
});
