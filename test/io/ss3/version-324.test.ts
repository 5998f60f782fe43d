import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { parseSpec } from '../../../src/spec/parse.js';
import { newTwin, oldTwin } from '../../fixtures/ss3/twins.js';
import { edited, lineAt, problemsOf, read, type Files } from './reading.js';

const control = (from: string | RegExp, to: string, files: Files = oldTwin) => edited(files, 'twin.ctl', from, to);
const data = (from: string | RegExp, to: string, files: Files = oldTwin) => edited(files, 'twin.dat', from, to);
const specOf = (files: Files, parFile?: string) => parseSpec(read(files, parFile).spec);

/** The 3.30 twin, with the conventions of 3.24 that it cannot state. */
function expectedSpec() {
  const { spec } = read(newTwin);
  // 3.24 bounds the deviations themselves by 10, and 3.30 their ratios to the sd.
  const rebound = (_, part) => (part?.standardised ? { ...part, min: -10 / part.sd, max: 10 / part.sd } : part);
  // 3.24 has no design for the changes of catchability, so the one that is made for them has another number.
  const text = JSON.stringify(spec, rebound).replaceAll('survey(3)_BLK2', 'survey(3)_BLK3');
  return { ...JSON.parse(text), lengths: { ...spec.lengths, sampledAt: 0.5 } };
}

describe('a model of SS3 3.24', () => {
  it('gives the spec of its 3.30 twin', () => {
    expect(read(oldTwin).spec).toEqual(expectedSpec());
    expect(read(oldTwin).warnings).toEqual([]);
  });

  it('takes a negative number of rows for none', () => {
    const without = (count: number) => read(data(/1\n2004 2 3 3 0 1 1 25.*/, `${count}`)).spec;
    expect(without(-1)).toEqual(without(0));
  });

  it('has one F and one catch for all seasons of the initial equilibrium', () => {
    const files = control('2 3 0.05 1 0\n-4 4 0 ', '2 3 0.05 1 0\n-4 4 0.1 ', data('0 0 # initial', '80 0 #'));
    const spec = specOf(files);
    expect(spec.fleets.line.initialF).toEqual({ bySeason: [0.1, 0.1] });
    expect(spec.data.catches.filter(({ year }) => year === 2000)).toMatchObject([{ value: 80 }]);
    expect(spec.data.catches.find(({ year }) => year === 2000).season).toBeUndefined();
  });

  it('has the asymptote of retention as a proportion', () => {
    const retention = [30, 2, 0.9, 0].map((value) => `0 50 ${value} 0 -1 1 -1 0 0 0 0 0 0 0`).join('\n');
    const files = control(/(5 13 9 .*)/, `$1\n${retention}`, control('1 0 0 0\n24', '1 1 0 0\n24'));
    expect(specOf(files).fleets.line.retention).toMatchObject({ length: { midpoint: 30, asymptote: 0.9 } });
  });

  it('adds its changes to half the logit under adjustment method 2', () => {
    const files = control(' 0 0 0 0 0 1 2', ' 0 0 0 0 0 1 3', control('1 # adjustment of selectivity', '2'));
    const { midpoint, width95 } = specOf(files).fleets.line.selectivity.length;
    expect(width95).toMatchObject({
      environment: { link: 'bounded', slope: { value: 2, times: { value: 0.1 } } },
      deviations: { link: 'bounded', sd: 0.4, correlation: 1, min: -50, max: 50 },
    });
    expect(midpoint.blocks[0].plusLogit).toMatchObject({ value: 2, times: { value: 39 } });
    expect(midpoint.blocks[1].plusLogit).toMatchObject({ value: 2, times: { plus: { value: 41 } } });
  });

  it('gives all blocks one line, unless their lines are custom', () => {
    const files = control(/1\n35 43 39 .*\n37 45 41 .*/, '0\n35 43 39 0 -1 1 3');
    const line = { value: 39, phase: 3 };
    expect(specOf(files).fleets.line.selectivity.length.midpoint.blocks).toMatchObject([
      { value: line },
      { value: line },
    ]);
  });

  it('offsets the recruits of the initial equilibrium by R1, with the lambda of recruitment', () => {
    const files = control(/-4 4 0 (0 -1 1 -1\n.*\n1 1 # link)/, '-4 4 -0.3 $1');
    expect(specOf(files).recruitment.all).toMatchObject({
      logMultiplier: { blocks: [{ from: 2000, to: 2000, plus: -0.3 }] },
      initialPenaltyWeight: 0.9,
    });
  });

  it('takes selectivity pattern 30 for an index of spawning output', () => {
    const files = control(
      /23 31 27 .*\n.*\n/,
      '',
      control('24 3 0 0\n1 0', '24 3 0 0\n30 0', control(/26 34 30 0 -1 1 -1\n.*\n.*\n/, '')),
    );
    expect(specOf(control('\n1 -1 1\n', '\n1 -1 0\n', files)).fleets.survey.observations.index.measure).toBe('spawn');
  });

  it.each([
    ['24 3 0 0', '7 3 0 0', /length selectivity patterns 2, 3, 4 and 7/],
    ['1 0 0 4 # catchability', '1 0 0 9', /9 is not a choice for "catchability type" in SS3 3.24/],
    [/(34 42 38 0 -1 1 2 0 0 0 0 0) 1 2/, '$1 -3 2', /cycles in a parameter/],
    [/(-3.75 4.25 0.25 0 -1 1 -1) 1/, '$1 -999', /environmental link of -999/],
    ['1 1 1 2 2 5', '1 1 1 3 2 5', /the area entered is 3/],
  ])('is refused at the line where %s becomes %s', (from, to, message) => {
    const files = control(from, to);
    const [problem] = problemsOf(files);
    expect(problem.message).toMatch(message);
    expect(lineAt(files, problem)).not.toBe(lineAt(oldTwin, problem));
  });
});

describe('a par file of 3.24', () => {
  const values = (text: string) =>
    [...text.matchAll(/^\S+ \S+ (\S+) \S+ \S+ \S+ \S+( \S+){7}$/gm)].map(([, value]) => value);
  const [biology, selectivity] = oldTwin['twin.ctl'].split('# link of recruitment').map(values);
  const groups = {
    dummy_parm: '1',
    MGparm: [...biology, 0.15].join(' '),
    MGparm_dev: '0.3 0 0 -0.6',
    SR_parm: '8.5 0.75 0.5 0.25 0 0',
    recdev_early: '0 0 0',
    recdev1: '0.1 -0.1 0 0 0',
    Fcast_recruitments: '0 0 0 0',
    Fcast_impl_error: '0 0 0',
    init_F: '0 0',
    F_rate: Array(24).fill(0.07).join(' '),
    Q_parm: '0.11 0.06 -1.2 0.21 0',
    selparm: [...selectivity, 0.12, 40, 42, 30, 2004, 1.5].join(' '),
    selparm_dev: '0 0.1 0 0',
  };
  const labelled = Object.entries(groups).map(([label, line]) => `# ${label}:\n${line}\n`);

  it.each([
    ['with', labelled.join('')],
    ['without', Object.values(groups).join('\n')],
  ])('%s labels puts each value in its place', (_, par) => {
    const { fleets, recruitment, stocks, data } = specOf(oldTwin, par);
    expect(stocks['pattern1-female-platoon1'].naturalMortality).toMatchObject({
      environment: { slope: { value: 0.15 } },
    });
    expect(recruitment.all).toMatchObject({
      logR0: { value: 8.5 },
      logMultiplier: { environment: { slope: { value: 0.25 } } },
    });
    expect(fleets.line.selectivity.length).toMatchObject({
      midpoint: { blocks: [{ value: { value: 40 } }, { value: { value: 42 } }] },
      width95: { environment: { slope: { value: 0.12 } } },
    });
    expect(fleets.line.observations.index.extraSd).toMatchObject({ value: 0.06 });
    expect(fleets.survey.observations.index.logCatchability).toMatchObject({
      value: -1.2,
      blocks: [{ step: { value: 0.21 } }, {}],
    });
    // Deviations become their ratios to the sd.
    const deviations = data.series.filter(({ name }) => name.startsWith('deviations'));
    expect(deviations.map(({ value }) => value)).toEqual([1, 0, 0, -2, 0, 0.5, 0, 0]);
  });
});

it('a garbled file of 3.24 gives a model or an error at one of its lines', () => {
  const wrong = fc.constantFrom(
    ...['', 'x', '1 1', 0, 1, 2, 3, -1, -2, 0.5, 40, 999, -999, 2005, 1e9, -1e9, 1e300, 'cut'],
  );
  const name = fc.constantFrom(...Object.keys(oldTwin), 'twin.ctl', 'twin.dat');
  const property = fc.property(name, fc.noBias(fc.nat(9999)), wrong, (name, where, value) => {
    const words = oldTwin[name].trimEnd().split(/(\s+)/);
    const at = 2 * Math.floor((where / 10_000) * (words.length / 2));
    const text = (value === 'cut' ? words.slice(0, at) : words.with(at, `${value}`)).join('');
    const files = { ...oldTwin, [name]: text };
    const problems = problemsOf(files);
    if (value === 'cut') expect(problems).not.toEqual([]);
    for (const { file, line, message } of problems) {
      expect(line, message).toBeLessThanOrEqual(files[file!].split('\n').length);
      expect(message).not.toMatch(/undefined|NaN/);
    }
  });
  fc.assert(property, { seed: 1, numRuns: 300 });
});

it("a 3.30 file from before the double normal changed is told so, where its males' height is an offset", () => {
  const offsets = Array(5).fill('-4 4 0.9 0 1 0 -1 0 0 0 0 0 0 0').join('\n');
  const files = control(
    /(-5 3 -1 0 1 0 -1 .*)(\n23 31)/,
    `$1\n${offsets}$2`,
    control('\n2 3 0 0', '\n24 3 3 0', newTwin),
  );
  const warningsOf = (header: string) => read(control(/^/, `${header}\n`, files)).warnings;
  expect(warningsOf('#V3.30.13.00-safe;_2019_03_09')).toMatchObject([
    { message: expect.stringMatching(/pattern 2\b/) },
  ]);
  expect(warningsOf('#V3.30.19.01;_safe')).toEqual([]);
  expect(warningsOf('#V3.30')).toEqual([]);
});
