import { describe, expect, it } from 'vitest';
import { readSs3 } from '../../src/io/formats/ss3/index.js';
import expected from '../fixtures/ss3/expected-forecasts.json';
import { averages, withForecast } from '../fixtures/ss3/forecast-options.js';
import { forecasts } from '../fixtures/ss3/forecasts.js';
import { folderFiles, memoryFiles } from '../io/ss3/compare.js';
import { expectClose } from '../models.js';
import { describeShared, sharedPath } from '../shared.js';
import { projected } from '../advice/advise.js';

/** A forecast, with the warnings of reading and of projecting it. */
function forecastOf(files, parFile?: string) {
  const { spec, warnings } = readSs3(files, { parFile });
  const result = projected(spec);
  const all = [...warnings.map(({ message }) => message), ...result.warnings];
  return { spec, reference: result.reference, years: result.scenarios[0].years, warnings: all.join('\n') };
}

const warned: Record<string, RegExp> = {
  'a buffer on given catches': /known catches of 2013\D+2014 are not taken as given/,
  'buffers out of order and past the last year': /2018 takes the last of them/,
  'one year at recent F, after a block that ends': /ends in 2012\. As in SS3, the forecast goes back/,
  'blocks of biology that end in the last year': /ends in 2012, as do those of 1 more/,
  'an average of growth': /growth is not averaged/,
  'catches set ahead of deviations': /set as if its years had no recruitment deviations/,
  'MSY at a summed F of 1': /not at the last year's F/,
};

it.each(Object.keys(forecasts))("has SS3's target and forecast for: %s", (name) => {
  const { reference, years, warnings } = forecastOf(memoryFiles(forecasts[name]));
  const theirs = expected[name];
  const ours = (key: string) => years.slice(0, theirs.spawn.length).map((year) => year[key]);
  // Without benchmarks SS3 has no target.
  if (theirs[reference.name][0] !== null)
    expectClose([reference.spawningOutput, reference.fishingMortality], theirs[reference.name], 1e-3);
  expectClose(
    ['spawningOutput', 'yield', 'limitAtOwnF'].flatMap(ours),
    [...theirs.spawn, ...theirs.catch, ...theirs.ofl],
    1e-3,
  );
  if (warned[name]) expect(warnings).toMatch(warned[name]);

  // Where the OFL is not SS3's, the warning has both.
  const [, own, other] = /the OFL of 2013 is ([\d.]+), .* SS3 reports ([\d.]+),/.exec(warnings) ?? [];
  const { overfishingLimit } = years[0];
  if (Math.abs(overfishingLimit / theirs.ofl[0] - 1) < 1e-3) expect(own).toBeUndefined();
  else expectClose([Number(own), Number(other)], [overfishingLimit, theirs.ofl[0]], 1e-3);
});

describe('the forecast file', () => {
  const specOf = (files) => readSs3(memoryFiles(files)).spec;

  it('is a stream of numbers, whatever its line breaks', () => {
    for (const files of [forecasts['shares after caps and given catches'], withForecast({}, averages('1 1 -3 0'))]) {
      const words = files['forecast.ss'].trim().split(/\s+/);
      for (const perLine of [1, 2, 5, 6, 10, 1000]) {
        const text = words.map((word, place) => word + ((place + 1) % perLine ? ' ' : '\n')).join('');
        expect(specOf({ ...files, 'forecast.ss': text })).toEqual(specOf(files));
      }
    }
  });

  it('may have the six benchmark years of the first versions of 3.30', () => {
    expect(specOf(withForecast({}, { years: '0 0 0\n0 -2 0' }))).toEqual(
      specOf(withForecast({}, { years: '0 0 0 0 -2 0 -999 0 -999 0' })),
    );
  });
});

describeShared("forecasts with SS3's figures", () => {
  const folder = (name: string) => folderFiles(sharedPath('faults', name));

  it('takes implementation errors from the par file', () => {
    expectClose([forecastOf(folder('implementation-error-in-par')).years[0].landings], [2316.74], 1e-5);
  });

  it('adds to spawning output what SS3 adds, where that is small', () => {
    const files = folder('small-spawn');
    const { years } = forecastOf(files, files.read('ss3-output/ss3.par'));
    const summary = files.read('ss3-output/ss_summary.sso')!;
    const theirs = years.map(({ year }) => Number(new RegExp(`^Recr_${year} +(\\S+)`, 'm').exec(summary)![1]));
    expectClose(
      years.map(({ recruits }) => recruits),
      theirs,
      2e-3,
    );
  });

  it('warns of a block of the recruit split that ends, and of a target that needs the eggs of age 0', () => {
    expect(forecastOf(folder('recruit-split-silent-reset')).warnings).toMatch(/goes back to the base value/);
    expect(forecastOf(folder('age-0-target-unreachable')).warnings).toMatch(/cannot reach the target SSB/);
  });
});
