import { join } from 'node:path';
import { stringify } from 'yaml';
import { describe, expect, it } from 'vitest';
import { filesIn, otolith, scratchFolder } from '../folders.js';
import { smallFleet, smallModel } from '../models.js';

describe('the commands of the companion papers', () => {
  it('juveniles prints its tables, and writes them', async () => {
    const out = scratchFolder();
    const { status, stdout } = await otolith('juveniles', 'example:brooks-powers-2007', '--out', out);
    expect(status).toBe(0);
    expect(stdout).toMatch(/Beverton-Holt late .* 0\.8376 +0\.5430/);
    expect(filesIn(out)['juveniles.csv']).toMatch(/Ricker late,fished,ricker,0\.1353\d+,0\.0101811/);
  });

  it('juveniles gives the line of a problem that only the analysis finds', async () => {
    const text =
      'formatVersion: 1\neggsPerRecruit: 30\nstages:\n  - { duration: 1, naturalMortality: 1 }\ncases:\n  odd:\n    ricker: [1]\n    relativeTo: old\n';
    const { status, stderr } = await otolith('juveniles', join(scratchFolder({ 'a.yaml': text }), 'a.yaml'));
    expect(status).toBe(2);
    expect(stderr).toMatch(/a\.yaml:8: .*Did you mean "odd"/);
  });

  it('discards, bycatch and compensation write into a run', async () => {
    const trawl = smallFleet({ type: 'bycatch', selectivity: { age: { byAge: { 1: 1, 2: 0 } } } });
    const fleets = { line: smallFleet({ retention: 0.8, releaseMortality: 0.5 }), trawl };
    const folder = scratchFolder({ 'model.yaml': stringify(smallModel({ fleets })) });
    const run = join(folder, 'run');
    await otolith('fit', folder, '--out', run);
    for (const command of ['discards', 'bycatch', 'compensation']) {
      const { status, stdout, stderr } = await otolith(command, run, '--json');
      expect(status, stderr).toBe(0);
      expect(JSON.parse(filesIn(run)[`${command}.json`])).toEqual({
        ...JSON.parse(stdout),
        stamp: JSON.parse(filesIn(run)['results.json']).stamp,
      });
    }
    expect(filesIn(run)['compensation.csv']).toMatch(/^late,2,2,1,/m);
    expect((await otolith('discards', run, '--size-limits', '20:40:5')).stderr).toMatch(/need a `growth`/);
    expect((await otolith('discards', join(folder, 'model.yaml'))).stderr).toMatch(/Fit it, and name the run/);
    expect((await otolith('discards', run, '--f', '1:0.5:1')).status).toBe(2);
  }, 60_000);
});
