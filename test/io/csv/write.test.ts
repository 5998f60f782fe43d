import fc from 'fast-check';
import { expect, it } from 'vitest';
import { parseResultsCsv } from '../../../src/io/csv/results.js';
import { formatCsv } from '../../../src/io/csv/write.js';
import { fileNameOf } from '../../../src/io/files/paths.js';

it('writes what R and spreadsheets read', () => {
  const rows = [{ spawningOutput: -1.5, apicalF: NaN, logR0: Infinity, 'fleets.a.logR0': true, name: 'a, "b"' }];
  expect(formatCsv(rows)).toBe('spawning_output,apical_f,log_r0,fleets.a.logR0,name\n-1.5,,Inf,TRUE,"a, ""b"""\n');
});

it.each(['=1+1', '+A1', '-A1', '@SUM(A1)', ' =1', '\t=1'])('keeps %j from running as a formula', (name) => {
  for (const line of formatCsv([{ [name]: name }])
    .trimEnd()
    .split('\n'))
    expect(line).toMatch(/^"?'/);
});

it('reads back any text, and every digit of a number', () => {
  const name = fc.string({ unit: fc.constantFrom(...`a'=-,;" \t\n#é`) });
  fc.assert(
    fc.property(name, fc.double({ noNaN: true, noDefaultInfinity: true }), (fleetName, value) => {
      const [row] = parseResultsCsv(formatCsv([{ fleetName, value }]), 't.csv');
      expect([row.fleetName, Number(row.value)]).toEqual([fleetName, value + 0]);
    }),
    { seed: 1 },
  );
});

it('makes any name the name of one file', () => {
  expect(['../../etc', 'a b/$(c)', 'NUL', '..', '-rf', 'Línea.2'].map(fileNameOf)).toEqual([
    'etc',
    'a-b-c',
    '_NUL',
    'unnamed',
    'rf',
    'Línea.2',
  ]);
});
