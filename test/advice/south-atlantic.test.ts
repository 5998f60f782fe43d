import { describe, expect, it } from 'vitest';
import { presets, underPreset } from '../../src/advice/committee/presets.js';
import { referencePointsOf } from '../../src/advice/index.js';
import { parseSpec } from '../../src/spec/parse.js';
import { expectClose, seriesRows, smallModel, smallPool } from '../models.js';
import { advised, atF, atStart, pointsOf, projected } from './advise.js';

const [onOld, onYoung] = [
  [0, 0.5, 1, 1, 1, 1],
  [1, 1, 0.25, 0, 0, 0],
];
const efforts = { line: [0.1, 0.2, 0.4], released: [0.3, 0.1, 0.9] };
const geometricMean = (values: number[]) => values.reduce((product, value) => product * value) ** (1 / values.length);
const [line, released] = Object.values(efforts).map(geometricMean);
const fAtAge = (ofLine: number, ofReleased: number) =>
  onOld.map((old, age) => ofLine * old + ofReleased * onYoung[age]);

/** Spawners and landings for each recruit, where fish weigh 1 and all spawn at the start of the year. */
function perRecruit(multiplier: number, naturalMortality = 0.2) {
  let [alive, spawners, landings] = [1, 0, 0];
  fAtAge(multiplier * line, multiplier * released).forEach((f, age) => {
    const z = naturalMortality + f;
    const numbers = age === 5 ? alive / (1 - Math.exp(-z)) : alive;
    spawners += numbers;
    landings += (numbers * multiplier * line * onOld[age] * (1 - Math.exp(-z))) / z;
    alive *= Math.exp(-z);
  });
  return { spawners, landings };
}

const yearly = (name: string, recent: number[]) => seriesRows(name, 2001, [...Array(7).fill(0.2), ...recent]);
const fishery = ({ naturalMortality = 0.2, recent = efforts, ...changes } = {}) =>
  smallModel({
    stocks: { snapper: { naturalMortality, weight: 1 } },
    fleets: {
      line: atF({ series: 'line' }, { selectivity: { age: onOld } }),
      released: atF({ series: 'released' }, { type: 'bycatch', selectivity: { age: onYoung } }),
    },
    data: { series: Object.entries(recent).flatMap(([name, values]) => yearly(name, values)) },
    ...changes,
  });
const conventions = (changes = {}) => ({
  effortMean: 'geometric',
  fleets: { released: { role: 'scaled' } },
  status: { reference: 'spr', mean: 'geometric' },
  ...changes,
});

describe("BAM's benchmarks", () => {
  const reporting = { fishingMortality: 'apical' };
  const result = pointsOf(fishery({ reporting, referencePoints: conventions({ sprRecruits: { from: 'unfished' } }) }));

  it('have the highest F at age, as a geometric mean of years', () => {
    const apical = efforts.line.map((f, year) => Math.max(...fAtAge(f, efforts.released[year])));
    expectClose([result.status.fishingMortality], [geometricMean(apical)]);
    expectClose([result.spr.fishingMortality], [result.spr.multiplier * Math.max(...fAtAge(line, released))]);
  });

  it('give each fleet its geometric mean F', () => {
    expectClose(
      result.current.fleets.map(({ apicalF }) => apicalF),
      [line, released],
    );
  });

  it('put SPR points at R0, and leave MSY on the curve', () => {
    const { spawners, landings } = perRecruit(result.spr.multiplier);
    expectClose([spawners / perRecruit(0).spawners], [0.3], 1e-8);
    expectClose([result.status.target, result.spr.yield], [1000 * spawners, 1000 * landings]);
    const spr = perRecruit(result.msy.multiplier).spawners / perRecruit(0).spawners;
    expectClose([result.msy.recruits], [(1000 * (spr - 1 / 12)) / (spr * (1 - 1 / 12))]);
  });

  it('put them at a mean of years, whose error they carry', () => {
    const pool = { curve: 'constant', logR0: Math.log(1000), deviations: { sd: 0.5, from: 2007, to: 2010 } };
    const referencePoints = conventions({ msyProxy: 'spr', sprRecruits: { from: 'mean' } });
    const [model, fit] = atStart(fishery({ recruitment: { snapper: pool }, referencePoints }), () => 0);
    const deviations = [0.3, -0.2, 0.6, 0.1];
    expect(fit.parameters).toHaveLength(4);
    deviations.forEach((value, place) => {
      fit.parameters[place].value = value;
      fit.covariance[5 * place] = 0.01;
    });
    const { msy, status } = referencePointsOf(model, fit);
    const parts = deviations.map((value) => (0.3 * perRecruit(0).spawners * 1000 * Math.exp(value)) / 4);
    const target = parts.reduce((sum, part) => sum + part);
    expectClose([msy.spawningOutput, status.target], [target, target], 1e-7);
    expectClose([status.standardErrors.target], [0.1 * Math.hypot(...parts)], 1e-6);
  });

  it('warn of a fleet that one closed year takes out, and of a curve that misses the target', () => {
    const recent = { ...efforts, released: [0.3, 0, 0.9] };
    const referencePoints = conventions({ spr: 0.4, sprRecruits: { from: 'unfished' } });
    const { warnings, reference } = projected(fishery({ recent, referencePoints }), { to: 2012 });
    expect(warnings.join()).toContain('"released" has no F in 2009');
    // (0.4 − 1/12) / (0.4 × 11/12)
    expect(warnings.join()).toContain('sustains 86.4% of the recruits');
    expectClose([reference.spawningOutput], [400 * perRecruit(0).spawners], 1e-7);
  });

  it('are refused with compensation after recruitment', () => {
    const recruitment = { snapper: smallPool({ compensation: { ages: { from: 1, to: 1 } } }) };
    expect(() => pointsOf(fishery({ recruitment, referencePoints: { sprRecruits: { from: 'mean' } } }))).toThrow(
      /sprRecruits.*compensation/s,
    );
  });
});

describe('the South Atlantic preset', () => {
  const under = (input) => {
    const { referencePoints, projections } = underPreset(parseSpec(input), presets['south-atlantic']);
    const status = { ...referencePoints.status, reference: 'spr' };
    return advised(input, {
      referencePoints: { ...referencePoints, status },
      projections: { ...projections, to: 2011 },
    });
  };

  it.each([
    [0.2, 0.75],
    [0.375, 0.625],
    [0.6, 0.5],
  ])('has, at an M of %f, an MSST of %f of the target', (naturalMortality, fraction) => {
    const recruitment = { snapper: { curve: 'constant', logR0: Math.log(1000) } };
    const { status, benchmark, scenarios, assumptions } = under(fishery({ naturalMortality, recruitment }));
    const { spawners } = perRecruit(benchmark.multiplier, naturalMortality);
    expectClose([status.minimumStockSize], [fraction * 1000 * spawners]);
    expectClose([status.threshold], [benchmark.multiplier * Math.max(...fAtAge(line, released))]);
    expectClose([scenarios[0].years[0].limitRatio], [1]);
    expect(assumptions.join()).toMatch(/F is apical F.*the mean recruits of 2001-2010/);
  });

  it("keeps a model's own MSST", () => {
    const { status } = under(fishery({ referencePoints: { status: { minimumStockSize: 0.78 } } }));
    expectClose([status.minimumStockSize], [0.78 * status.target]);
  });
});
