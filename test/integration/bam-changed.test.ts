import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { readModel } from '../../src/index.js';
import { otolith, scratchFolder } from '../folders.js';
import { describeShared } from '../shared.js';
import { filesOf } from '../io/bam/stocks.js';

describeShared("a BAM assessment's files, once they are changed", () => {
  const stock = 'spanish-mackerel-s78';
  const changed = (change: (text: string) => string, name = 'stock.rdat') => {
    const files = filesOf(stock);
    return scratchFolder({ ...files, [name]: change(files[name]) });
  };

  /** Multiplies one of the numbers that follow the last of some names, which are looked for in turn. */
  const scaled = (names: string[], place: number, factor: number) => (text: string) => {
    const start = names.reduce((from, name) => text.indexOf(`${name} =`, from) + name.length, 0);
    let count = 0;
    return (
      text.slice(0, start) +
      text
        .slice(start, start + 9000)
        .replace(/-?\d[\d.]*(e[-+]\d+)?/g, (number) => (count++ === place ? String(Number(number) * factor) : number)) +
      text.slice(start + 9000)
    );
  };

  it.each([
    [['U.rGN.ob'], 5, 1.1, /U\.rGN\.ob .* lk\.U\.rGN is 16\.73999/],
    [['L.cG.pr'], 9, 1.001, /L\.cG\.ob with L\.cG\.pr/],
    [['acomp.rGN.ob'], 30, 1.2, /acomp\.rGN\.ob .* lk\.agec\.rGN/],
    [['parm.cons', 'selpar.A50.cC1'], 7, 1.01, /selpar\.A50\.cC1 is estimated at 2\.10/],
    [['parm.cons', 'selpar.sigma.rGN1'], 4, 0.7, /selpar\.sigma\.rGN1 has a gradient/],
    [['t.series', 'SSB'], 20, 1.001, /SSB in 2006 is/],
    [['a.series', 'M'], 3, 1.01, / M is not Z\.age less F\.age/],
  ])('with another number in %j, are refused by name and line', (names, place, factor, refusal) => {
    const folder = changed(scaled(names, place, factor));
    expect(() => readModel(folder)).toThrow(new RegExp(`stock\\.rdat:\\d+:.*${refusal.source}.*--unfinished`));
  });

  it('with other names for the fleets, give the same model', () => {
    const names = {
      cHL: 'lines',
      cG: 'gillnet',
      cPT: 'pound',
      cC: 'castnet',
      rGN: 'anglers',
      SB: 'shrimp',
      YOY: 'young',
    };
    const rename = (text: string) =>
      text.replace(/(?<=[._"])(cHL|cG|cPT|cC|rGN|SB|YOY)(?![A-Za-z])/g, (name) => names[name]);
    const [original, renamed] = [(text: string) => text, rename].map((change) => readModel(changed(change)));
    expect(Object.keys(renamed.fleets)).toContain('anglers_D');
    expect(renamed).toEqual(JSON.parse(rename(JSON.stringify(original))));
  });

  it('with a parameter and two terms under names that say nothing, still have them', () => {
    const hide = (text: string) =>
      text.replaceAll('log.dm.agec.cG', 'other').replaceAll('lk.U.YOY"', 'one"').replaceAll('lk.agec.rGN', 'two');
    const { fleets } = readModel(changed(hide));
    expect(fleets.cG.observations.ageCompositions!.logTheta).toMatchObject({ value: 0, phase: 7 });
    expect([fleets.YOY.observations.index!.weight, fleets.rGN.observations.ageCompositions!.weight]).toEqual([
      undefined,
      undefined,
    ]);
  });

  it('cut short, get an error with the line', async () => {
    const cut = (text: string) => text.split('\n').slice(0, 1000).join('\n');
    expect(await otolith('fit', changed(cut), '--out', scratchFolder())).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/stock\.rdat:(999|1000): .*cut short/),
    });
  });

  it('without the .dat that pooled samples need, are refused, or else written with a mark', async () => {
    const [folder, out] = [scratchFolder({ 'stock.rdat': filesOf(stock)['stock.rdat'] }), scratchFolder()];
    expect(await otolith('import', folder, '--out', out)).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/acomp\.cHL\.pr in 2007 .* in the \.dat/),
    });
    expect(await otolith('import', folder, '--out', out, '--unfinished')).toMatchObject({ status: 0 });
    expect(readFileSync(join(out, 'model.yaml'), 'utf8')).toContain('# UNFINISHED');
    expect((await otolith('check', out)).stderr).toMatch(/model\.yaml:\d+: .*the import is unfinished: acomp\.cHL\.pr/);
  });

  it('with a .dat that was edited after the fit, get a warning', async () => {
    const { stderr } = await otolith(
      'import',
      changed((text) => text.replace(/^0\.47\b/m, '0.57'), 'stock.dat'),
      '--out',
      scratchFolder(),
    );
    expect(stderr).toMatch(/stock\.dat:\d+: obs_cpue_cHL is not quite the U\.cHL\.ob of the \.rdat/);
  });
});
