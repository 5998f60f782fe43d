import { parse } from 'csv-parse/sync';
import { readFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import { expect, it } from 'vitest';
import { advise, fit } from '../../src/index.js';
import { otolith, scratchFolder } from '../folders.js';
import { expectClose } from '../models.js';
import { describeShared, sharedPath } from '../shared.js';

describeShared('advice on SEDAR 52', () => {
  it("has the official run's status, and the end of its own forecast as the benchmarks", async () => {
    const folder = sharedPath('data', 'real-ss3', 'sedar52-rs-324');
    const from = `${folder}/published/Report.sso.gz`;
    const run = await fit(folder, { from, out: scratchFolder() });
    const { status: exit, stdout } = await otolith(
      'advise',
      run.path,
      '--preset',
      'gulf',
      '--spr',
      '0.26',
      '--rebuild-by',
      '2032',
      '--json',
    );
    const { status, adviceVerdict, firstLimitYear, projections } = JSON.parse(stdout);
    expect([exit, adviceVerdict.sound, firstLimitYear]).toEqual([0, true, 2019]);

    const rows = parse(readFileSync(sharedPath('data', 'sedar52-red-snapper', 'published-status.csv')), {
      columns: true,
      cast: true,
    });
    const recent = rows.filter(({ Year }) => Year >= 2014 && Year <= 2016);
    const mean = (key: string) => Math.cbrt(recent.reduce((product, row) => product * row[key], 1));
    const last = recent[2];
    expect([status.overfishing, status.overfished]).toEqual([mean('F_MFMT') > 1, last.SSB_MSST_new < 1]);
    expectClose([1000 * status.spawningOutput, status.fishingMortality], [last.SSB, mean('F')], 0.005);
    expectClose([status.targetRatio, status.minimumRatio], [last.SSB_SSB_SPR26, last.SSB_MSST_new], 0.02);

    // The table's MFMT is that of another forecast. This one's is its F of 2076, the last year with the bycatch held.
    const report = gunzipSync(readFileSync(from)).toString();
    const derived = (name: string) => Number(new RegExp(`^ ?${name} (\\S+)`, 'm').exec(report)[1]);
    expectClose(
      [status.threshold, projections.rebuilding.constantF.fishingMortality],
      [derived('F_2076'), derived('F_2032')],
      0.005,
    );
  });

  it("gives each of a council's requests its own OFL", async () => {
    const run = await fit(sharedPath('data', 'sedar52-red-snapper'), { out: scratchFolder() });
    const { scenarios } = await advise(run, { with: [sharedPath('faults', 'council-requests.yaml')] });
    const limits = ['OFL', 'shrimp80', 'a4555'].map(
      (name) => scenarios.find((one) => one.name === name).years[2].oflPounds,
    );
    expectClose(limits, [16.53e6, 17.02e6, 17.14e6], 0.0025);
  });
});
