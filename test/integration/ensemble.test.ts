import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, it } from 'vitest';
import { presets, underPreset } from '../../src/advice/committee/presets.js';
import { referencePointsOf } from '../../src/advice/index.js';
import { readBam } from '../../src/io/formats/bam/index.js';
import { BamOutput } from '../../src/io/formats/bam/parse/output.js';
import { atStart } from '../advice/advise.js';
import { scratchFolder } from '../folders.js';
import { expectClose } from '../models.js';
import { describeShared, sharedPath } from '../shared.js';
import { copyOf, runOtolith } from './built.js';

function rdatOf(stock: string) {
  const folder = sharedPath('data', 'bam', stock);
  const file = join(
    folder,
    readdirSync(folder).find((name) => name.endsWith('.rdat')),
  );
  return { file, text: readFileSync(file, 'latin1') };
}

describeShared('the South Atlantic assessments', () => {
  it.each([
    ['red-snapper-s73', 0.11],
    ['gag-s71', 0.14],
    ['vermilion-snapper-s55', 0.22],
    ['black-sea-bass-s76', 0.375],
  ])("have BAM's benchmarks from the preset alone: %s", (stock, naturalMortality) => {
    const rdat = rdatOf(stock);
    const output = new BamOutput(rdat);
    const theirs = (name: string) => output.column('parms', name).values[0];
    const { spec } = readBam({ rdat }, { atEstimates: true, unfinished: true });
    const [model, fit] = atStart({ ...spec, reporting: undefined, referencePoints: { status: { naturalMortality } } });
    const { msy, spr, status } = referencePointsOf(model, fit, underPreset(model.spec, presets['south-atlantic']));
    expectClose([status.fishingMortality], [theirs('Fend.mean')], 1e-4);
    expectClose([msy.fishingMortality, msy.spawningOutput], ['Fmsy', 'SSBmsy'].map(theirs), 0.003);
    const target = stock.startsWith('red-snapper') ? 'SSB.F30' : 'SSBmsy';
    expectClose([status.minimumStockSize / status.target], [theirs('msst') / theirs(target)], 1e-5);
    // BAM's grid for black sea bass ends short of F30.
    if (!stock.startsWith('black')) expectClose([spr.fishingMortality], [theirs('F30')], 0.003);
  });

  describe("red snapper's ensemble", () => {
    const estimate = 279_191;
    const json = async (...args: string[]) => JSON.parse((await runOtolith([...args, '--json'])).stdout);
    let run;
    beforeAll(async () => {
      run = scratchFolder();
      await runOtolith(['fit', sharedPath('data', 'bam', 'red-snapper-s73'), '--out', run]);
    });

    it('surrounds the estimate, is the same on any workers, and projects about the mean recruits', async () => {
      const inputs = 'resample: observed\ninputs:\n  M: { distribution: uniform, min: 0.9, max: 1.1, relative: true }';
      const file = join(scratchFolder({ 'ensemble.yaml': inputs }), 'ensemble.yaml');
      const [copy, options] = [copyOf(run), ['--n', '30', '--inputs', file, '--workers']];
      const result = await json('bootstrap', run, ...options, '2');
      expect((await json('bootstrap', copy, ...options, '1')).replicates).toEqual(result.replicates);
      const { lower, upper } = result.quantities[0];
      expect([lower < estimate, estimate < upper]).toEqual([true, true]);

      const { scenarios, stochastic } = await json('project', run, '--bootstrap', '--to', '2024', '--scenario', 'spr');
      expect(stochastic).toMatchObject({ runs: 1020, status: { replicates: 30 } });
      // BAM's R.virgin.bc, within four Monte Carlo errors.
      expectClose([scenarios[0].stochastic.at(-1).recruits.mean], [436_868], 0.1);
    });

    it('names the prior that pulls refits to simulated data away from the estimate', async () => {
      const { warnings } = await json('bootstrap', run, '--n', '20');
      expect(warnings.join()).toMatch(
        /% below the run's own.*fleets\.CVT\.selectivity\.age\.falling\.slope, from 0\.276/,
      );
    });
  });
});
