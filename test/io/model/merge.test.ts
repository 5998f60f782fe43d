import { describe, expect, it } from 'vitest';
import { refusals, sampleFiles, specWith } from '../samples.js';

const pool = (change: string, files = {}) => specWith(`recruitment: { pargo: { ${change} } }`, files).recruitment.pargo;
const line = (change: string) => specWith(`fleets: { Línea: { ${change} } }`).fleets.Línea;
const indexYears = (change: string, files = {}) =>
  specWith(`data: { indices: ${change} }`, files).data.indices.map(({ year }) => year);

describe('an overlay', () => {
  it('fixes a number with a bare value, or where it stands', () => {
    expect(pool('logR0: 10').logR0).toBe(10);
    expect(pool('logR0: { estimate: false }').logR0).toEqual({ value: 9, min: 4, max: 14, estimate: false });
  });

  it('frees a number with a phase, from the value that it had', () => {
    expect(pool('steepness: { phase: 3 }').steepness).toEqual({ value: 0.8, phase: 3 });
    const held = { 'model.yaml': sampleFiles['model.yaml'].replace('max: 14', 'max: 14, estimate: false') };
    expect(pool('logR0: { phase: 2 }', held).logR0).toEqual({ value: 9, min: 4, max: 14, phase: 2 });
  });

  it('ties a number without its old bounds', () => {
    const spec = specWith('parameters: { r: 8 }\nrecruitment: { pargo: { logR0: { sameAs: r } } }');
    expect(spec.recruitment.pargo.logR0).toEqual({ sameAs: 'r' });
  });

  it('changes one key of a curve, and keeps the others', () => {
    expect(line('selectivity: { age: { curve: logistic, slope: 3 } }').selectivity.age).toEqual({
      curve: 'logistic',
      midpoint: { value: 2, phase: 2 },
      slope: 3,
    });
    expect(pool('curve: ricker')).toMatchObject({ curve: 'ricker', steepness: 0.8 });
  });

  it('inherits nothing from another curve, method or form', () => {
    expect(line('selectivity: { age: { curve: linear, intercept: 0, slope: 0.3 } }').selectivity.age).toEqual({
      curve: 'linear',
      intercept: 0,
      slope: 0.3,
    });
    expect(line('fishing: { method: effort, effort: 0.1 }').fishing).toEqual({ method: 'effort', effort: 0.1 });
    expect(line('selectivity: { age: { byAge: { 1: 0.5, 2: 1 } } }').selectivity.age).toEqual({
      byAge: { 1: 0.5, 2: 1 },
    });
    const spec = specWith('stocks: { pargo: { naturalMortality: { byAge: { 1: 0.4 } }, weight: [1, 2, 4] } }');
    expect(spec.stocks.pargo).toEqual({ naturalMortality: { byAge: { 1: 0.4 } }, weight: [1, 2, 4] });
  });

  it('takes away the other way of saying the same thing', () => {
    expect(pool('alpha: 12')).not.toHaveProperty('steepness');
    expect(line('selectivity: { age: { width95: 1 } }').selectivity.age).not.toHaveProperty('slope');
  });

  it('reaches every entry through *', () => {
    const { fleets } = specWith(
      "fleets: { '*': { observations: { index: { weight: 2 } } }, Línea: { observations: null } }",
    );
    expect([fleets.Video_East.observations, fleets.Línea.observations]).toMatchObject([{ index: { weight: 2 } }, {}]);
    expect(Object.keys(specWith("stocks: { '*': null, east: { naturalMortality: 0.1, weight: 1 } }").stocks)).toEqual([
      'east',
    ]);
  });

  it('copies an inherited entry, even one that it removes, or an earlier one', () => {
    const { stocks } = specWith(
      'stocks: { pargo: null, east: { like: pargo, naturalMortality: 0.1 }, west: { like: east, weight: 2 } }',
    );
    expect(stocks).toEqual({
      east: { naturalMortality: 0.1, weight: [0.5, 1.5, 3] },
      west: { naturalMortality: 0.1, weight: 2 },
    });
  });

  it('removes a fleet with its rows', () => {
    const { fleets, data } = specWith('fleets: { Video_East: null }');
    expect([Object.keys(fleets), data.indices, data.catches.length]).toEqual([['Línea'], [], 3]);
  });

  it('drops rows, adds rows and adds a table', () => {
    expect(indexYears('{ drop: { fleet: Video_East, year: { from: 2002 } } }')).toEqual([2001]);
    expect(
      indexYears('{ drop: [{ year: [2001, 2002] }], add: more.csv }', {
        'more.csv': 'fleet,year,value,cv\nVideo_East,2001,5,1',
      }),
    ).toEqual([2003, 2001]);
    expect(indexYears('null')).toEqual([]);
    expect(
      specWith('data: { ageCompositions: { drop: { quantity: catch, year: 2002 } } }').data.ageCompositions,
    ).toHaveLength(1);
    expect(specWith('data: { effort: [{ fleet: Línea, year: 2001, value: 1, cv: 1 }] }').data).toMatchObject({
      effort: [{ year: 2001 }],
      catches: [{}, {}, {}],
    });
  });

  it.each([
    [
      'fleets: { Video_Eest: null }',
      /^overlay.yaml:1: there is no "Video_Eest" to remove. Did you mean "Video_East"\?/,
    ],
    [
      'recruitment: { pargo: { stepness: null } }',
      /^overlay.yaml:1: "stepness" is not a key here. Did you mean "steepness"\?/,
    ],
    ['fleets: { Línea: { selectivity: { age: { slop: 1 } } } }', /^overlay.yaml:1: .*Did you mean "slope"\?/],
    ['data: { indices: { drop: { year: 1999 } } }', /^overlay.yaml:1: no inherited row of indices has these values/],
    [
      'data: { indices: { drop: { fleet: [Video_East, Video_Eest] } } }',
      /^overlay.yaml:1: .*has the fleet "Video_Eest". Did you/,
    ],
    ['data: { indices: { drop: { flet: a } } }', /^overlay.yaml:1: .*Did you mean "fleet"\?/],
    ['data: { indicies: a.csv }', /^overlay.yaml:1: "indicies" is not a table. Did you mean "indices"\?/],
    ["parameters: { '*': 1 }", /^overlay.yaml:1: "\*" stands for each inherited entry, and there is none/],
    [
      'fleets: { net: { like: Video_Eest, type: survey } }',
      /^overlay.yaml:1: there is no inherited or earlier "Video_Eest" to copy. Did/,
    ],
    ['extends: model.yaml', /^overlay.yaml:1: an overlay .* extends none/],
  ])('is refused where it would change nothing: %s', (overlay, message) => {
    expect(refusals(() => specWith(overlay))).toEqual([expect.stringMatching(message)]);
  });
});
