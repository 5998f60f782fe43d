import { expect, it } from 'vitest';
import { cases } from '../../fixtures/ss3/cases.js';
import { long, short, smallModel } from '../../fixtures/ss3/small-model.js';
import { oldTwin } from '../../fixtures/ss3/twins.js';
import { edited, lineAt, read } from './reading.js';

/** The small model runs from 2001 to 2012, and is projected to 2014. Its second fleet is a survey. */
const withRow = (table, start, settings = {}) =>
  smallModel({ ...settings, rows: { [table]: (rows) => [...rows, [...start, ...rows.at(-1).slice(start.length)]] } });
const withForecast = (row) => edited(smallModel(), 'forecast.ss', /-9999 0 0 0\n999/, `${row}\n$&`);
const withWeights = (start) =>
  edited(
    smallModel(Object.values(cases).find((one) => one.weightTable)),
    'wtatage.ss',
    '-9999',
    `${start} ${'1 '.repeat(9)}\n-9999`,
  );
const withEnvironment = { regime: long(0, { environment: 201 }), varying: { recruitment: [short(0.3)] } };

const leftOut = (files) => read(files).warnings.filter(({ message }) => /left out|is ignored/.test(message));

it.each([
  ...['catches', 'indices', 'lengths', 'ages'].flatMap((table) => [
    [`${table} of 2106`, withRow(table, [2106]), '2106', '2106 is outside the years of the model, 2001 to 2012'],
    [`${table} of 1006`, withRow(table, [1006]), '1006', '1006 is outside'],
  ]),
  ['discards', withRow('discards', [2106], cases['discards with truncated normal error']), '2106', '2106 is outside'],
  ['sizes at age', withRow('sizesAtAge', [2106], { sizeAtAge: 1 }), '2106', '2106 is outside'],
  ['mean sizes', smallModel({ meanSizes: ['2106 7 1 0 2 1.5 0.2'] }), '2106', '2106 is outside'],
  ['the environment', withRow('environment', [2106], withEnvironment), '2106', '2106 is outside'],
  ["a survey's catch", withRow('catches', [2005, 1, 2]), '2005 1 2', '"fleet2" is a survey'],
  ['a recruitment deviation', smallModel({ givenYears: [2005, 2106] }), '2106', 'years of recruitment deviations'],
  ['an F', smallModel({ fishing: '2 3 0.1 1 2\n1 2005 1 0.2 0.1 1\n1 2106 1 0.2 0.1 1' }), '1 2106', 'needs a catch'],
  ['a lambda', smallModel({ lambdas: ['1 3 1 0.5 1'] }), '1 3 1', 'fleet 3, which there is not'],
  ['a forecast catch', withForecast('2031 1 1 90'), '2031', 'years of the forecast, 2013 to 2014'],
  ["a survey's forecast catch", withForecast('2013 1 2 90'), '2013', '"fleet2" is a survey'],
  ['weights of a year', withWeights('2106 1 1 1 1 0'), '2106', '2106 is outside'],
  ['weights of a season', withWeights('2006 2 1 1 1 0'), '2006 2', 'no season above 1'],
  ['weights of a fleet', withWeights('2006 1 1 1 1 3'), '2006 1', 'no fleet above 2'],
])('a row that SS3 passes over gets a warning at its line: %s', (_, files, start, message) => {
  const warnings = leftOut(files);
  expect(warnings).toMatchObject([{ message: expect.stringContaining(message) }]);
  expect(lineAt(files, warnings[0]).slice(0, start.length)).toBe(start);
});

it.each([
  ['a negative year', withRow('indices', [-2106])],
  ['a negative year of catch', withRow('catches', [-2005])],
  ['a negative fleet', withRow('lengths', [2106, 7, -1])],
  ['a catch of nothing', withRow('catches', [2106, 1, 1, 0])],
  ['a retrospective', smallModel({ retrospective: -2 })],
  ['a series that nothing uses', withRow('environment', [2106])],
  ['weights that run on past the forecast', withWeights('2015 1 1 1 1 0')],
])('%s gets none', (_, files) => {
  expect(leftOut(files)).toEqual([]);
});

it('many rows of one table get one warning', () => {
  const earlier = (rows) => [...rows.map(([year, ...rest]) => [year - 12, ...rest]), ...rows];
  expect(leftOut(smallModel({ rows: { indices: earlier } }))).toMatchObject([
    { message: expect.stringMatching(/and 5 more are left out: 1990 to 2000 are outside/) },
  ]);
});

it('a catch of SS3 3.24 from before the first year gets a warning', () => {
  const files = edited(oldTwin, 'twin.dat', / 2005 1\b/, ' 1005 1');
  expect(lineAt(files, leftOut(files)[0])).toContain(' 1005 1');
});
