import { beforeAll, describe, expect, it } from 'vitest';
import { francisWeight, meanResiduals, withFrancisWeights } from '../../src/diagnostics/francis.js';
import { residualsOf, runsTest } from '../../src/diagnostics/residuals.js';
import { assess, starterSpec } from './starter.js';

describe('runsTest', () => {
  it('fails two runs of five: 6 are expected, with variance 20/9, so z is −2.683', () => {
    const { runs, expected, pValue, passed } = runsTest([1, 2, 1, 3, 1, -1, -2, -1, -1, -4]);
    expect([runs, expected, passed]).toEqual([2, 6, false]);
    expect(pValue).toBeCloseTo(0.003645, 6);
  });

  it('passes alternating signs, and has nothing to say of one sign or three values', () => {
    expect(runsTest([1, -1, 1, -1, 0, 1, -1]).passed).toBe(true);
    expect([runsTest([1, 2, 3, 4, 5]), runsTest([1, -1, 1])]).toEqual([undefined, undefined]);
  });
});

describe('Francis weights', () => {
  const dataset = { kind: 'ageCompositions', fleet: 'line', table: 'ageCompositions', rows: [0, 1, 2], settings: {} };
  const fitted = { predicted: Array(6).fill(0.5), sampleSize: [100, 100, 100] };
  const samples = (changes) =>
    [60, 50, 40].map((young, place) => ({
      year: 2001 + place,
      bins: [1, 2],
      counts: [young, 100 - young],
      ...changes,
    }));
  const pointsOf = (rows) => meanResiduals({ data: { ageCompositions: rows } }, dataset, fitted);

  it('is 1/4 where the means miss by 2, 0 and −2 standard errors', () => {
    const points = pointsOf(samples({}));
    expect(points.map(({ standardised }) => +standardised.toFixed(12))).toEqual([-2, 0, 2]);
    expect(francisWeight(dataset, points).suggested).toBeCloseTo(1 / 4, 12);
    expect(francisWeight({ ...dataset, settings: { sampleSizeMultiplier: 2 } }, points).suggested).toBeCloseTo(
      1 / 2,
      12,
    );
  });

  it('pools ages at length within a year', () => {
    const rows = samples({ year: 2001, lengthFrom: 10 }).with(2, { ...samples({})[2], weight: 0 });
    const [point, ...others] = pointsOf(rows);
    expect(others).toEqual([]);
    expect(point.standardised).toBeCloseTo(-0.05 / Math.sqrt(0.25 / 200), 12);
  });

  it('suggests none for too few samples, or for the Dirichlet-multinomial', () => {
    const points = pointsOf(samples({}));
    expect(francisWeight(dataset, points.slice(1)).suggested).toBeUndefined();
    expect(francisWeight({ ...dataset, settings: { distribution: 'dirichlet-multinomial' } }, points).note).toMatch(
      /itself/,
    );
  });
});

describe('residualsOf', () => {
  let base, result;
  beforeAll(async () => {
    base = await assess(
      starterSpec((spec) => (spec.data.indices[0].weight = 0)),
      { hessian: false },
    );
    result = residualsOf(base);
  });

  it("gives an index the RMSE that its part of the objective implies, without rows that aren't fitted", () => {
    const sd = Math.sqrt(Math.log(1 + 0.2 ** 2));
    const halfSquares = base.fit.components.find(({ kind }) => kind === 'index').value - 29 * Math.log(sd);
    const { rmse, points } = result.series.find(({ kind }) => kind === 'index');
    expect(points).toHaveLength(29);
    expect(rmse).toBeCloseTo(sd * Math.sqrt((2 * halfSquares) / 29), 10);
    expect(result.indexRmse).toBe(rmse);
  });

  it('gives each part of the catch its own series, and the fleet one Francis weight', () => {
    const spec = structuredClone(base.spec);
    for (const row of spec.data.ageCompositions.slice(0, 10)) row.quantity = 'landings';
    const { series, francis } = residualsOf({ ...base, spec });
    const parts = series.flatMap(({ quantity, points }) => (quantity ? [[quantity, points.length]] : []));
    expect(Object.fromEntries(parts)).toEqual({ landings: 10, catch: 20 });
    expect(francis).toEqual(result.francis);
  });

  it('does not test the signs of catches that F simply takes', () => {
    expect(result.series.filter(({ runsTest }) => !runsTest).map(({ kind }) => kind)).toEqual(['landings', 'landings']);
  });

  it('suggests weights that, at the same estimates, leave an SDNR of 1', async () => {
    const spec = withFrancisWeights(base.spec, result.francis);
    const { series } = residualsOf(await assess(spec, { warmStart: base.fit, evaluateOnly: true }));
    const spreads = series.flatMap(({ kind, sdnr }) => (kind === 'ageCompositions' ? +sdnr.toFixed(9) : []));
    expect(spreads).toEqual([1, 1]);
  });
});
