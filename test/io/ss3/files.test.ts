import { describe, expect, it } from 'vitest';
import { cases } from '../../fixtures/ss3/cases.js';
import { smallModel } from '../../fixtures/ss3/small-model.js';
import { edited, lineAt, problemsOf, read, type Files } from './reading.js';

const files = smallModel({ meanSizes: ['2004 7 1 0 2 1.1 0.2'] });
const { spec } = read(files);
const eachFile = (change: (text: string) => string): Files =>
  Object.fromEntries(Object.entries(files).map(([name, text]) => [name, change(text)]));

describe('the same model comes from files with', () => {
  it.each<[string, (text: string) => string]>([
    ['CRLF', (text) => text.replaceAll('\n', '\r\n')],
    ['CR', (text) => text.replaceAll('\n', ' # note\r')],
    ['tabs', (text) => text.replaceAll(' ', '\t')],
    ['Ctrl-Z', (text) => `${text.trim()}\x1a`],
    ['comments anywhere', (text) => `#C title\n\n${text.replaceAll('\n', ' # 1 2 é\n  #_year 3\n')}`],
    ['comments that touch a value', (text) => text.replace(/(\s[\d.]+)\n/g, '$1#_a note\n')],
    ['commas after values', (text) => text.replace(/(\d) (?=-?\d)/g, '$1, ')],
    ['one value on each line', (text) => text.replaceAll(' ', '\n')],
    ['notes after the last value', (text) => `${text}ENDDATA 1 2 3\n`],
  ])('%s', (_, change) => {
    expect(read(eachFile(change)).spec).toEqual(spec);
  });
});

describe('the same model comes from an earlier 3.30 without', () => {
  it.each<[string, string, string | RegExp, string]>([
    ['the last settings of the starter file', 'starter.ss', '0 0 -1 0 3.30', '3.30'],
    ['the switch for standard errors of indices', 'small.dat', '1 0 0 0\n2 1 0 0\n', '1 0 0\n2 1 0\n'],
    ['minimum sample sizes', 'small.dat', /(?<=-1 0.0001 0 0 0 0) 1/g, ''],
    ['the type of mean body size', 'small.dat', '0 2 1.1 0.2\n-9999 0 0 0 0 0 0', '0 1.1 0.2\n-9999 0 0 0 0 0'],
    ['the switch for selectivity data', 'small.dat', /0\n999\n$/, '999\n'],
    ['the switch for forecast selectivity', 'forecast.ss', '0 0 0.4 0.1', '0 0.4 0.1'],
  ])('%s', (_, name, from, to) => {
    expect(read(edited(files, name, from, to)).spec).toEqual(spec);
  });

  it('the benchmark years of recruitment, which were then all years', () => {
    const withYears = (years: string) => read(edited(files, 'forecast.ss', '0 0 0 0 0 0 0 0 0 0', years)).spec;
    expect(withYears('0 0 0 0 0 0')).toEqual(withYears('0 0 0 0 0 0 -999 0 -999 0'));
  });
});

describe('an error', () => {
  it('names a missing file at the line that asks for it', () => {
    expect(problemsOf(edited(files, 'starter.ss', 'small.ctl', 'other.ctl'))).toEqual([
      { file: 'starter.ss', line: 2, message: 'the SS3 folder has no other.ctl.' },
    ]);
  });

  it('points to a word where a number should be', () => {
    const broken = edited(files, 'small.ctl', '3 3 5', '3 3 5 tuning');
    const [problem] = problemsOf(broken);
    expect(problem.message).toMatch(/found "tuning". A comment must start with #/);
    expect(lineAt(broken, problem)).toBe('3 3 5 tuning');
  });

  it('points to the short row that put the reader out of step', () => {
    const broken = edited(files, 'small.dat', /^(2005 7 1 3 0 50) \d+/m, '$1');
    const cause = problemsOf(broken).at(-1)!;
    expect(cause.message).toMatch(/has 21 values where a row of length compositions takes 22/);
    expect(lineAt(broken, cause)).toMatch(/^2005 7 1 3 0 50/);
  });
});

it('a part of the spec is traced to its line', () => {
  const { locate } = read(files);
  expect(lineAt(files, locate(['data', 'catches', 2, 'value']))).toMatch(/^2003 1 1 /);
  expect(lineAt(files, locate(['fleets', 'fleet2']))).toMatch(/fleet2$/);
});

it('every spec is plain data', () => {
  for (const changes of Object.values(cases)) {
    const { spec } = read(smallModel(changes));
    expect(JSON.stringify(spec)).not.toMatch(/:null/);
  }
});
