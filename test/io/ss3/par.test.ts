import { describe, expect, it } from 'vitest';
import { smallModel } from '../../fixtures/ss3/small-model.js';
import { evaluateAt, memoryFiles } from './compare.js';
import { edited, problemsOf, read } from './reading.js';

const files = smallModel();
const biology = '0.25 22 60 0.25 0.13 0.08 1e-5 3 40 -0.3 1 0 0.3 21 54 0.3 0.12 0.09 1.2e-5 2.97 1 0.55';
const groups = {
  dummy_parm: '1',
  MGparm: biology,
  SRparm: '8.5 0.75 0.5 0 0',
  recdev2: Array(12).fill(0).join(' '),
  Fcast_recruitments: '0 0',
  Q_parm: '0',
  selparm: '38 9 27 7',
  checksum999: '999',
};
const parFile = (values: Record<string, string>) =>
  `# Number of parameters = 23\n${Object.entries(values)
    .map(([label, line]) => `# ${label}:\n${line}\n`)
    .join('')}`;
const par = parFile(groups);
const { spec } = read(files, par);

describe('a par file', () => {
  it('has the effect of the same values in the control file', () => {
    const control = edited(smallModel({ givenYears: [] }), 'small.ctl', ' 8.3 ', ' 8.5 ');
    expect(evaluateAt(memoryFiles(files), par)).toEqual(evaluateAt(memoryFiles(control)));
  });

  it.each(['ss3.par', 'ss.par'])('named %s is read if the starter file asks', (name) => {
    const asking = edited(files, 'starter.ss', 'ctl\n0', 'ctl\n1');
    expect(read({ ...asking, [name]: par }).spec).toEqual(spec);
    expect(read({ ...files, [name]: par }).spec).toEqual(read(files).spec);
    expect(problemsOf(asking)).toMatchObject([
      { file: 'starter.ss', line: 3, message: expect.stringMatching(/has no ss3.par or ss.par. To start/) },
    ]);
  });

  it.each([
    ['older labels', par.replace('SRparm', 'SR_parm[1]').replace('# Q_parm', '# Fcast_impl_error:\n0 0\n# Q_parm[1]')],
    ['another length of forecast', parFile({ ...groups, Fcast_recruitments: '0 0 0 0 0' })],
    ['no labels', Object.values(groups).join('\n')],
    ['no checksum', par.replace(/# checksum999:\n999\n/, '')],
  ])('may have %s', (_, text) => {
    expect(read(files, text).spec).toEqual(spec);
  });

  it('of another model is refused at the group that differs', () => {
    expect(problemsOf(files, parFile({ ...groups, selparm: '38 9 27' }))).toMatchObject([
      { line: 15, message: expect.stringMatching(/has 3 values of selparm, but the model takes 4/) },
    ]);
    expect(problemsOf(files, '1 2 3')[0].message).toMatch(/has 3 values, but the model takes 47/);
  });
});
