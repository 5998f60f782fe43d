import { parse } from 'csv-parse/sync';
import { cpSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { exportRun } from '../../src/commands/export.js';
import { fit } from '../../src/index.js';
import { packagePath } from '../../src/io/files/package.js';
import { scratchFolder } from '../folders.js';
import { sampleFiles, sampleFolder } from '../io/samples.js';

async function exported(run, out?: string) {
  const written = await exportRun(run, { format: 'stockplotr', out });
  const rows = parse(readFileSync(join(written.folder, 'stockplotr.csv')), { columns: true, cast: true });
  const of = (module: string, label: string, cells = {}) =>
    rows.filter((row) =>
      Object.entries({ module_name: module, label, ...cells }).every(([key, value]) => row[key] === value),
    );
  return { ...written, rows, of };
}

describe('export for stockplotr', () => {
  it('has the columns of its example data, in tonnes and thousands of fish', async () => {
    const model = sampleFiles['model.yaml'].replace('numbers: thousands', 'numbers: millions');
    const run = await fit(sampleFolder({ 'model.yaml': model }), { out: scratchFolder(), evaluate: true });
    const { rows, of, warnings } = await exported(run, scratchFolder());
    expect(Object.keys(rows[0]).join(' ')).toBe(
      'label estimate year fleet sex area growth_pattern uncertainty module_name uncertainty_label time era month season ' +
        'subseason birthseas initial likelihood platoon age bio_pattern settlement morph beg_mid type factor part kind ' +
        'nsim bin age_a length_bins count block',
    );
    // Millions of kg are thousands of tonnes.
    expect(of('CATCH', 'landings_observed_weight').map(({ estimate }) => estimate)).toEqual([1200500, 9.5e6, 8.8e6]);
    const [index] = of('INDEX_2', 'index_observed', { year: 2003 });
    expect(index).toMatchObject({
      estimate: 0.9,
      fleet: 'Video_East',
      uncertainty_label: 'cv',
      era: 'time',
      age: 'NA',
    });
    expect(index.uncertainty).toBeCloseTo(0.25, 12);
    const atAge = (module, label) => of(module, label, { year: 2002 }).map(({ estimate }) => estimate);
    const [numbers, rates] = [atAge('NUMBERS_AT_AGE', 'abundance'), atAge('F_AT_AGE', 'fishing_mortality')];
    expect(atAge('Natural_Mortality', 'natural_mortality')).toEqual([0.3, 0.3, 0.3]);
    [0.5, 1.5, 3].forEach((weight, age) => {
      const [N, F] = [numbers[age], rates[age]];
      expect(atAge('BIOMASS_AT_AGE', 'biomass')[age] / (N * weight)).toBeCloseTo(1, 12);
      const baranov = (N * F * (1 - Math.exp(-F - 0.3))) / (F + 0.3);
      expect(atAge('CATCH_AT_AGE', 'catch_dead')[age] / baranov).toBeCloseTo(1, 10);
    });
    expect(of('DERIVED_QUANTITIES', 'recruitment_unfished')[0].estimate).toBeCloseTo(1000 * Math.exp(9), 3);
    expect(of('DERIVED_QUANTITIES', 'catch', { era: 'fore' })[0].year).toBe(2004);
    expect(warnings[0]).toMatch(/not a converged fit/);
  });

  it('takes a stored run of version 1, and replaces only its own export', async () => {
    const run = scratchFolder();
    cpSync(packagePath('test/fixtures/version-1/run'), run, { recursive: true });
    await exported(run);
    const { folder, of } = await exported(run);
    expect(folder).toBe(join(run, 'stockplotr'));
    expect(of('AGE_SELEX', 'selectivity_age').length).toBeGreaterThan(0);
    await expect(exported(run, folder)).rejects.toThrow(/already has stockplotr.csv/);
    await expect(exportRun(run, { format: 'stockplot' })).rejects.toThrow(/Did you mean "stockplotr"/);
  });
});
