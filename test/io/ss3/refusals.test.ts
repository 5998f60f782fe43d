import { describe, expect, it } from 'vitest';
import { fishery, fixed, long, smallModel, survey, type Settings } from '../../fixtures/ss3/small-model.js';
import { edited, lineAt, problemsOf, read } from './reading.js';

it('all refusals come at once, each at its line', () => {
  const domed = { ...fishery, age: [0, 4, 0, 0], ageLines: fixed(2, 1, 2, 0, 7, 1, 0, 2, 1, 0.3, 0) };
  const files = smallModel({ fleets: [domed, { ...survey, index: [1, -2, 7, 900] }] });
  expect(problemsOf(files).map((problem) => [problem.file, lineAt(files, problem), problem.message])).toEqual([
    ['small.dat', '2 1 -2 0', 'not supported: index error -2 (gamma). SS3 has no likelihood for it.'],
    ['small.ctl', '0 4 0 0', expect.stringMatching(/domed retention at age.* Use retention at length/)],
  ]);
});

describe('refused by name is', () => {
  const growing = (line: string) => [long(0.25), long(22), line, ...fixed(0.25, 0.1, 0.1)];
  it.each<[string, Partial<Settings>]>([
    ['index error -2 (gamma)', { fleets: [fishery, { ...survey, index: [1, -2, 7, 900] }] }],
    [
      'growth that varies, with M option 5, or with option 2 or 6 if M varies too',
      {
        readsLines: 0,
        mortality: '2 4',
        female: growing(long(60, { blocks: [1, 2] })).with(0, long(0.25, { blocks: [1, 2] })),
      },
    ],
    [
      'a mirror of a catchability that is analytic',
      { fleets: [fishery, survey, { ...survey, index: [0, -1, 7, 3], catchability: [2, 2, 0, 0, 0] }] },
    ],
    ['an age at settlement above 1', { settlements: ['1 1 1 2'] }],
    [
      'the survival curve with recruitment deviation option 3',
      { curve: '7 0', shape: fixed(0.4, 1), deviations: '3 2001 2012 2' },
    ],
    [
      'a negative environmental link on a parameter with deviations',
      { readsLines: 0, regime: long(0, { environment: -201, deviations: [2, 2002, 2008, 3] }) },
    ],
    ['wtatage.ss with selectivity', { weightTable: true, maturity: '5 1' }],
  ])('%s', (title, changes) => {
    expect(problemsOf(smallModel(changes))).toContainEqual({
      file: expect.stringMatching(/^small/),
      line: expect.any(Number),
      message: expect.stringContaining(`not supported: ${title}`),
    });
  });
});

it('a forecast option that is not supported lets the model be fitted, with a warning', () => {
  const { spec, warnings } = read(
    edited(smallModel(), 'forecast.ss', '2\n-9999 0 0 0\n', '5\n2013 1 1 90\n-9999 0 0 0\n'),
  );
  expect(warnings).toMatchObject([{ file: 'forecast.ss', message: expect.stringMatching(/but not projected/) }]);
  expect(spec.projections?.unsupported).toEqual([
    expect.stringMatching(/^forecast.ss:\d+: given catches with basis 5/),
  ]);
});

it('implementation error gets a warning, and lets the model be projected', () => {
  const { spec, warnings } = read(edited(smallModel(), 'forecast.ss', '2020 0', '2020 0.2'));
  expect(warnings).toMatchObject([{ file: 'forecast.ss', message: expect.stringMatching(/^implementation error/) }]);
  expect(spec.projections?.unsupported).toBeUndefined();
});

it('a code that SS3 does not have is told the choices', () => {
  expect(problemsOf(smallModel({ fecundity: 9 }))[0].message).toMatch(/"fecundity option".* 1, 2, 3, 4, 5\./);
});
