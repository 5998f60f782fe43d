import { median } from 'simple-statistics';
import { describe, expect, it } from 'vitest';
import { recover } from '../../bench/recovery-model.js';
import { simulateData } from '../../src/diagnostics/simulation/simulate.js';
import { fitSpec } from '../../src/estimate/index.js';
import { range } from '../../src/numerics/lists.js';
import { randomStream } from '../../src/numerics/random.js';
import { parseSpec } from '../../src/spec/parse.js';
import { expectClose, seriesRows, smallFleet, smallModel, smallPool, smallStock } from '../models.js';

describe('fits to simulated data', () => {
  it('recover final spawn, R0 and mixing, with intervals that cover', async () => {
    const { converged, byQuantity } = await recover(15);
    expect(converged).toBe(15);
    for (const { errors } of Object.values(byQuantity)) expect(Math.abs(median(errors))).toBeLessThan(0.05);
    const covered = Object.values(byQuantity).flatMap((recovery) => recovery.covered);
    expect(covered.filter(Boolean).length / covered.length).toBeGreaterThanOrEqual(0.85);
  });

  it.each([1, 2, 3])('of two stocks that never mix equal two separate fits (seed %i)', async (seed) => {
    const modelOf = (regions: string[], data) => {
      const each = (entry) => Object.fromEntries(regions.map((region) => [region, entry(region)]));
      const own = (rows) => rows.filter(({ fleet }) => regions.includes(fleet));
      return parseSpec(
        smallModel({
          seasons: seed,
          habitats: regions,
          stocks: each((habitat) => smallStock({ habitat, naturalMortality: habitat === 'east' ? 0.2 : 0.3 })),
          recruitment: each((region) =>
            smallPool({
              logR0: { value: 7, phase: 1 },
              spawningHabitat: seed === 2 ? region : undefined,
              deviations: { sd: 0.5 },
            }),
          ),
          fleets: each((region) => smallFleet({ habitats: [region], fishing: { method: 'parameters', start: 0.3 } })),
          data: { catches: own(data.catches), indices: own(data.indices), ageCompositions: own(data.ageCompositions) },
        }),
      );
    };
    const rows = (row) =>
      ['east', 'west'].flatMap((fleet) => range(2001, 2010).map((year) => ({ fleet, year, ...row })));
    const template = modelOf(['east', 'west'], {
      catches: rows({ unit: 'weight', value: 1, sd: 0.05 }),
      indices: rows({ value: 1, sd: 0.1 }),
      ageCompositions: rows({ sampleSize: 200, bins: range(1, 6), counts: Array(6).fill(1) }),
    });
    const { data } = simulateData(template, { random: randomStream(seed), newDeviations: true }).spec;
    const [both, east, west] = await Promise.all(
      [['east', 'west'], ['east'], ['west']].map((regions) => fitSpec(modelOf(regions, data))),
    );
    expect(both.objective).toBeCloseTo(east.objective + west.objective, 8);
    for (const field of ['value', 'standardError']) {
      const spawnOf = (fit) =>
        fit.stocks.toSorted((a, b) => a.stock.localeCompare(b.stock)).map((row) => row.spawningOutput[field]);
      expectClose(spawnOf(both), [...spawnOf(east), ...spawnOf(west)], 1e-5);
    }
  });

  it.each([{}, { deviations: { sd: 0.2 } }])(
    'converge quickly with 50 years of shrimp effort at a CV of 0.01: %j',
    async (freedom) => {
      const years = range(1961, 2010);
      const efforts = years.map((year) => 1 + Math.sin(year / 5) / 2);
      const rows = (row) => years.map((year) => ({ fleet: 'shrimp', year, value: 1, ...row }));
      const fishing = {
        method: 'effort',
        catchability: { value: 0.1, phase: 1 },
        effort: { series: 'effort', ...freedom },
      };
      const template = smallModel({
        years: { first: 1961, last: 2010 },
        fleets: { shrimp: { type: 'bycatch', fishing, selectivity: { age: { curve: 'constant', to: 1 } } } },
        data: {
          series: seriesRows('effort', 1961, efforts),
          effort: rows({ cv: 0.01 }),
          catches: rows({ quantity: 'kill', unit: 'numbers', cv: 0.1 }),
        },
      });
      const { spec } = simulateData(parseSpec(template), {
        random: randomStream(1),
        values: { 'fleets.shrimp.fishing.catchability': 0.4 },
      });
      const fit = await fitSpec(spec);
      expect(fit.converged).toBe(true);
      expect(fit.effort.iterations).toBeLessThan(100);
      expectClose(
        fit.fleets.map(({ apicalF }) => apicalF),
        efforts.map((effort) => 0.4 * effort),
        0.1,
      );
    },
  );
});
