import { parse } from 'csv-parse/sync';
import { beforeAll, describe, expect, it } from 'vitest';
import { range } from '../../src/numerics/lists.js';
import { correlatedPairs } from '../../src/report/run/parameters.js';
import { expectClose, smallFleet, smallModel, smallPool } from '../models.js';
import { awkward, awkwardModel } from './awkward-model.js';
import { evaluatedPage } from './pages.js';

/** Saved data have six digits. */
const saved = 1e-5;
const valuesOf = (rows, key = 'value') => rows.map((row) => row[key]);

describe('the figures of a model that can be worked on paper', () => {
  const deviations = [0.3, -0.2, 0.5, 0, -0.4, 0.1, 0.2, -0.1, 0.4];
  const sample = { fleet: 'line', year: 2001, sampleSize: 100, bins: range(1, 6), counts: [10, 20, 30, 20, 10, 10] };
  const selectivity = range(1, 6).map((age) => 1 / (1 + Math.exp(-1.5 * (age - 2))));
  const bevertonHolt = (depletion: number) => (1000 * 4 * 0.75 * depletion) / (0.25 + (5 * 0.75 - 1) * depletion);
  let page;
  beforeAll(async () => {
    page = await evaluatedPage(
      smallModel({
        recruitment: { snapper: smallPool({ deviations: { sd: 0.5, from: 2002, values: 'given', estimate: false } }) },
        fleets: {
          line: smallFleet({ retention: { value: 1, blocks: [{ from: 2006, value: 0.6 }] }, releaseMortality: 0.25 }),
        },
        data: {
          series: deviations.map((value, step) => ({ name: 'given', year: 2002 + step, value })),
          indices: [{ fleet: 'line', year: 2004, value: 2, sd: 0.3 }],
          ageCompositions: [sample],
        },
      }),
    );
  });

  it('draws the logistic selectivity', () => {
    expectClose(valuesOf(page.rows('Selectivity at age')), selectivity, saved);
  });

  it('shows that 0.70 of caught fish die at retention 0.6 and release mortality 0.25, in that period alone', () => {
    expectClose(valuesOf(page.rows('Caught fish that die', { series: '2006–2010' })), Array(6).fill(0.7), saved);
    expectClose(valuesOf(page.rows('Retention at age', { series: '2001–2005' })), Array(6).fill(1), saved);
  });

  it('sets each year class against its own parents, on a Beverton-Holt curve', () => {
    const unfished = page.run.fit.virgin[0].spawningOutput.value;
    const classes = page.rows('The stock-recruit curve', { series: 'Year class' });
    expect(valuesOf(classes, 'year')).toEqual(range(2001, 2009));
    const expected = classes.map(({ spawn }, step) => bevertonHolt(spawn / unfished) * Math.exp(deviations[step]));
    expectClose(valuesOf(classes), expected, saved);
    const curve = page.rows('The stock-recruit curve', { series: 'Curve' });
    expectClose(
      valuesOf(curve),
      curve.map(({ spawn }) => bevertonHolt(spawn / unfished)),
      saved,
    );
    expect(page.rows('Stock-recruit parameters')[0].Steepness).toBeCloseTo(0.75, 12);
  });

  it('gives an observation its lognormal interval', () => {
    const [{ lower, upper }] = page.rows('Fit to indices', { series: 'Observed' });
    expectClose([lower, upper], [2 * Math.exp(-1.96 * 0.3), 2 * Math.exp(1.96 * 0.3)], 1e-4);
  });

  it("gives Pearson's residuals of the first year's catch at age", () => {
    const caught = selectivity.map((share, place) => {
      const total = 0.2 + 0.2 * share;
      const numbers = Math.exp(-0.2 * place) / (place === 5 ? 1 - Math.exp(-0.2) : 1);
      return (numbers * share * (1 - Math.exp(-total))) / total;
    });
    const expected = caught.map((amount, place) => {
      const share = amount / caught.reduce((a, b) => a + b);
      return (sample.counts[place] / 100 - share) / Math.sqrt((share * (1 - share)) / 100);
    });
    expectClose(valuesOf(page.rows('Residuals of age compositions'), 'residual'), expected, saved);
  });

  it('puts the unit on each axis, and leaves out what one habitat cannot show', () => {
    expect(page.labels('Life history in 2010')).toEqual(expect.arrayContaining(['Mean weight (kg)', 'Age (years)']));
    expect(page.labels('Landings by fleet')).toContain('Landings (tonnes)');
    expect(page.sections).not.toContain('Movement');
  });
});

describe('the report of a model with every kind of data and awkward names', () => {
  let page;
  beforeAll(async () => (page = await evaluatedPage(awkwardModel)));

  it.each([
    'Fit to landings',
    'Fit to discards',
    'Fit to effort',
    'Fit to indices',
    'Fit to mean size',
    'Fit to size at age',
    'Fit to the share of each sex or stock in age compositions',
    'Fit to length compositions, all years together',
    'Fit to size compositions, all years together',
    'Fit to mean age at length',
    'Selectivity at length',
    'The stocks in each habitat',
    'Kobe plot',
  ])('has "%s"', (title) => expect(page.rows(title).length).toBeGreaterThan(0));

  it('keeps ages at length apart from ordinary ages, and unfitted rows from fitted', () => {
    const panels = new Set(valuesOf(page.rows('Fit to age compositions, all years together'), 'panel'));
    expect([...panels].join()).not.toContain(awkward.survey);
    expect(valuesOf(page.rows('Fit to mean age at length', { series: 'Observed' }), 'length')).toEqual([30, 50]);
    expect(valuesOf(page.rows('Fit to discards', { series: 'Given, but not fitted' }), 'year')).toEqual([2005]);
  });

  it('draws the share that moves from its first age on', () => {
    expect(valuesOf(page.rows('Movement in 2010'))).toEqual([0, 0, 0.25, 0.25, 0.25, 0.25]);
  });

  it('keeps names as text in the page and its figures', () => {
    expect(page.document.querySelector('h1').textContent).toBe(awkward.model);
    expect(page.document.querySelectorAll('script')).toHaveLength(1);
    expect(page.document.querySelectorAll('img, i, u, [onerror]')).toHaveLength(0);
    expect(page.labels('Data by year and fleet')).toContain(awkward.survey);
    expect(page.labels('Projections')).toContain(awkward.scenario);
  });

  it('saves no cell that a spreadsheet would run', () => {
    const cells = page.all.flatMap(({ csv }) => parse(csv).flat());
    expect(cells).toContain(`'${awkward.fleet}`);
    expect(cells.filter((cell) => /^\s*[=+\-@]/.test(cell) && Number.isNaN(Number(cell)) && cell !== '-Inf')).toEqual(
      [],
    );
  });

  it('shows no missing value as a word', () => {
    expect(page.html).not.toMatch(/NaN|undefined|Infinity|\[object|⚠/);
  });
});

it('finds high correlations, but not of parameters without a valid standard error', () => {
  const parameters = [2, 3, 1, undefined].map((standardError, place) => ({ name: 'abcd'[place], standardError }));
  const covariance = Float64Array.of(4, -5.7, 1, 2, -5.7, 9, 0, 0, 1, 0, 1, 0, 2, 0, 0, 1);
  expect(correlatedPairs({ parameters, covariance } as never)).toEqual([
    { first: 'a', second: 'b', correlation: expect.closeTo(-0.95, 12) },
  ]);
});
