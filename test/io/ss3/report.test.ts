import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { loadModel } from '../../../src/io/model/read.js';
import { smallModel } from '../../fixtures/ss3/small-model.js';
import { oldTwin } from '../../fixtures/ss3/twins.js';
import { scratchFolder } from '../../folders.js';
import { edited, problemsOf, read } from './reading.js';

const files = edited(smallModel({ fishing: '2 3 0.1 1 0', givenYears: [] }), 'small.ctl', ' 0.13 ', ' 0.130000123 ');
const years = Array.from({ length: 12 }, (_, index) => 2001 + index);
const biology = '0.25 22 60 0.25 0.13 0.08 1e-005 3 40 -0.3 1 0 0.3 21 54 0.3 0.12 0.09 1.2e-005 2.97 1 0.55';
const rows = [
  ...biology.split(' ').map((value, index) => `Biology_${index} ${value}`),
  ...['SR_LN(R0) 8.5', 'SR_BH_steep 0.75', 'SR_sigmaR 0.5', 'SR_regime 0', 'SR_autocorr 0'],
  ...years.map((year) => `Main_RecrDev_${year} 0`),
  ...['ForeRecr_2013 0', 'ForeRecr_2014 0'],
  ...years.map((year) => `F_fleet_1_YR_${year}_s_1 0.2`),
  'LnQ_base_fleet2(2) -0.4',
  ...[
    'Size_inflection_fleet1(1) 38',
    'Size_95%width_fleet1(1) 9',
    'Size_inflection_fleet2(2) 27',
    'Size_95%width_fleet2(2) 7',
  ],
];
const reportOf = (table: string[]) =>
  [
    ...['#V3.30.25.00;_safe', 'StartTime: noon', 'PARAMETERS report:5', 'Num Label Value Active_Cnt Phase'],
    ...table.map((row, index) => `${index + 1} ${row} _ 1`),
    ...['', 'Number_of_parameters: 58', 'DERIVED_QUANTITIES report:6'],
  ].join('\n');
const report = reportOf(rows);
const expected = read(edited(edited(files, 'small.ctl', ' 8.3 ', ' 8.5 '), 'small.ctl', '2 3 0.1 1', '2 3 0.2 1')).spec;

describe('a Report.sso', () => {
  it('has the effect of the same values in the control file, whose further digits it keeps', () => {
    expect(read(files, report)).toMatchObject({ spec: expected, warnings: [] });
  });

  it('may list an F of 0 for a season without a catch', () => {
    expect(read(files, reportOf(rows.toSpliced(-5, 0, 'F_fleet_2_YR_2001_s_1 0'))).spec).toEqual(expected);
  });

  it('may be compressed, but not damaged', () => {
    const packed = gzipSync(report);
    const folder = scratchFolder({ ...files, 'Report.sso.gz': packed, 'cut.gz': packed.subarray(0, -40) });
    const { spec } = loadModel(folder, { parFile: join(folder, 'Report.sso.gz') });
    expect(spec.recruitment.all.logR0).toMatchObject({ value: 8.5 });
    expect(() => loadModel(folder, { parFile: join(folder, 'cut.gz') })).toThrow(/cut.gz: cannot be unpacked/);
  });

  it('says when it changes a fixed parameter', () => {
    expect(read(files, report.replace('steep 0.75', 'steep 0.8')).warnings).toMatchObject([
      { line: 28, message: expect.stringMatching(/^SR_BH_steep is fixed/) },
    ]);
  });

  it.each([
    ['another count', reportOf(rows.slice(0, -1)), 59, /3 parameters of selectivity, but the model takes 4/],
    ['other years', report.replace('RecrDev_2001', 'RecrDev_2000'), 32, /"_2001", but found Main_RecrDev_2000/],
    ['another fleet', report.replace('width_fleet1', 'width_fleet12'), 60, /"fleet1", but found/],
    ['a further F', reportOf(rows.toSpliced(-5, 0, 'F_fleet_2_YR_2001_s_1 0.1')), 46, /13 Fs, but the model takes 12/],
    ['a value that is no number', report.replace('(R0) 8.5', '(R0) -nan'), 27, /found "23 SR_LN\(R0\) -nan"/],
    ['half its table', report.slice(0, report.indexOf('Dev_2003')), 34, /cut short/],
    ['no table', report.slice(0, 40), 3, /no table of PARAMETERS/],
  ])('with %s is refused at a line', (_, text, line, message) => {
    expect(problemsOf(files, text)).toMatchObject([{ line, message: expect.stringMatching(message) }]);
  });

  it('of 3.30 is refused for a model of 3.24', () => {
    expect(problemsOf(oldTwin, report)).toMatchObject([
      { line: 1, message: expect.stringMatching(/of SS3 3.30, but/) },
    ]);
  });
});
