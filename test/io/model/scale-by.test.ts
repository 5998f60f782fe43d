import { describe, expect, it } from 'vitest';
import { loadModel } from '../../../src/io/model/read.js';
import { scratchFolder } from '../../folders.js';

const stock = (naturalMortality: unknown) => ({
  naturalMortality,
  weight: 1,
  growth: { curve: 'von-bertalanffy', k: 0.3, asymptoticLength: 50, t0: -1, spread: { young: 0.1 } },
});

function load(stocks: Record<string, unknown>, overlay: string, data = {}) {
  const model = {
    formatVersion: 1,
    units: { numbers: 'fish', weight: 'kg' },
    years: { first: 2000, last: 2001 },
    ages: { first: 1, last: 2 },
    stocks: Object.fromEntries(Object.entries(stocks).map(([name, rate]) => [name, stock(rate)])),
    recruitment: { all: { curve: 'constant', logR0: 5 } },
    fleets: { video: { type: 'survey' } },
    data,
  };
  return loadModel(model as never, { overlays: [`${scratchFolder({ 'o.yaml': overlay })}/o.yaml`] });
}

const ofAll = (change: string) => `stocks: { '*': { naturalMortality: ${change} } }`;
const changed = (rate: unknown, change: string, data = {}) =>
  load({ a: rate }, ofAll(change), data).spec.stocks.a.naturalMortality;
const doubled = (rate: unknown, data = {}) => changed(rate, '{ scaleBy: 2 }', data);

describe('scaleBy', () => {
  it('multiplies every form of M', () => {
    expect(doubled(0.2)).toBe(0.4);
    expect(doubled([0.3, 0.1])).toEqual([0.6, 0.2]);
    expect(doubled({ byAge: { 1: 0.3, 2: 0.1 } })).toEqual({ byAge: { 1: 0.6, 2: 0.2 } });
    expect(doubled({ bySeason: [[0.3, 0.1]] })).toEqual({ bySeason: [[0.6, 0.2]] });
    expect(doubled({ lorenzen: 0.2, referenceAge: 2 })).toEqual({ lorenzen: 0.4, referenceAge: 2 });
    const maturing = { juvenile: 1, referenceLength: 9, exponent: -1, adult: 0.2, midpoint: 20, slope: 1 };
    expect(doubled(maturing)).toEqual({ ...maturing, juvenile: 2, adult: 0.4 });
  });

  it('multiplies a table and a series', () => {
    const valuesAtAge = [1, 2].map((age) => ({ name: 'm', age, value: age / 10 }));
    const { spec } = load({ a: { table: 'm' } }, ofAll('{ scaleBy: 2 }'), { valuesAtAge });
    const { table } = spec.stocks.a.naturalMortality;
    expect(spec.data.valuesAtAge.filter(({ name }) => name === table).map(({ value }) => value)).toEqual([0.2, 0.4]);
    const series = [2000, 2001].map((year) => ({ name: 'm', year, value: 0.2 }));
    expect(doubled({ series: 'm' }, { series })).toEqual({ series: 'm', times: 2 });
  });

  it('multiplies the years of a block too, which `times` does not', () => {
    const blocks = (value: number) => [
      { from: 2000, value },
      { from: 2001, timesExp: 1 },
    ];
    expect(doubled({ value: 0.2, blocks: blocks(0.3) })).toEqual({ value: 0.4, blocks: blocks(0.6) });
  });

  it('multiplies a tied parameter once', () => {
    const stocks = { a: 0.2, b: { sameAs: 'stocks.a.naturalMortality', timesExp: 0.1 } };
    expect(load(stocks, ofAll('{ scaleBy: 2 }')).spec.stocks.b.naturalMortality).toEqual(stocks.b);
    const alone = load(stocks, 'stocks: { b: { naturalMortality: { scale_by: 2 } } }').spec.stocks;
    expect([alone.a.naturalMortality, alone.b.naturalMortality]).toEqual([0.2, { ...stocks.b, times: 2 }]);
  });

  it('warns that an estimate is only started elsewhere', () => {
    const rate = { value: 0.2, max: 1, prior: { distribution: 'lognormal', median: 0.2, logSd: 0.3 } };
    expect(doubled(rate)).toEqual({ value: 0.4, max: 2, prior: { ...rate.prior, median: 0.4 } });
    const said = (change: string) => JSON.stringify(load({ a: rate }, ofAll(change)).warnings);
    expect(said('{ scaleBy: 2 }')).toContain('moves only the start');
    expect(said('{ scaleBy: 2, estimate: false }')).not.toContain('moves only the start');
  });

  it('refuses what it cannot multiply', () => {
    expect(() => changed(0.2, '{ scaleBy: -1 }')).toThrow('o.yaml:1: scaleBy takes a number above 0');
    expect(() => load({ a: 0.2 }, 'stocks: { a: { growth: { scaleBy: 2 } } }')).toThrow('no plain height');
    expect(() => load({ a: 0.2 }, 'stocks: { a: { femaleShare: { scaleBy: 2 } } }')).toThrow('no stocks.a.femaleShare');
  });
});

describe('blocks by their first years', () => {
  const blocks = [
    { from: 1999, to: 1999, value: 0.1 },
    { from: 2001, to: 2001, plus: 0.3 },
  ];
  const after = (change: string) => changed({ value: 0.2, blocks }, `{ blocks: ${change} }`).blocks;

  it('are changed, added in order and removed', () => {
    expect(after('{ 2001: { To: 2005 } }')).toEqual([blocks[0], { from: 2001, to: 2005, plus: 0.3 }]);
    expect(after('{ 2001: 0.5, 1999: null }')).toEqual([{ from: 2001, to: 2001, value: 0.5 }]);
    expect(after('{ 2000: { value: 0.4 } }')).toEqual([blocks[0], { from: 2000, value: 0.4 }, blocks[1]]);
    expect(after('{ 2001: { plus: { scaleBy: 2 } } }')[1].plus).toBe(0.6);
  });

  it('are listed when a year is not among them', () => {
    expect(() => after('{ 2002: { to: 2005 } }')).toThrow(
      'nothing here starts in 2002. Those inherited start in 1999, 2001.',
    );
  });
});
