import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { parse } from 'yaml';
import { simulateData } from '../../src/diagnostics/simulation/simulate.js';
import { catchOf } from '../../src/model/history/totals.js';
import { total } from '../../src/numerics/lists.js';
import { randomStream } from '../../src/numerics/random.js';
import { parseSpec, specWarnings } from '../../src/spec/parse.js';
import { expectClose, valuesOf } from '../models.js';
import { describeShared, sharedPath } from '../shared.js';

const fault = (name: string) => parse(readFileSync(sharedPath('faults', `${name}.yaml`), 'utf8'));
const landed = (model) =>
  valuesOf(model, ({ scope, history }) => ({
    numbers: catchOf(scope, history, { fishery: 0, quantity: 'landings', unit: 'numbers' }),
  })).numbers;

describeShared('a model that is easy to get wrong', () => {
  it('takes its catch from recruits that enter after a spawning within the season', () => {
    expectClose(landed(fault('late-recruits')), [200, 200, 200], 1e-8);
  });

  it('lands the same numbers whatever a caught fish is said to weigh', () => {
    expectClose(landed(fault('catch-weight-with')), landed(fault('catch-weight-without')));
  });

  it('refuses a fraction of a catch of 0, by its row', () => {
    expect(() => parseSpec(fault('zero-landings'))).toThrow(/catches.*2.*catch of 0 at this time/);
  });

  it('starts with no deaths in a season in which the fleet is closed, and says so', () => {
    const model = fault('initial-f-closed-season');
    const { numbers } = valuesOf(model, ({ history }) => ({ numbers: history.numbers(0) }));
    expectClose([numbers[1] / numbers[0]], [Math.exp(-0.3)]);
    expect(JSON.stringify(specWarnings(parseSpec(model)))).toMatch(/does not fish in season 2/);
  });

  it('draws standardised innovations with their correlation', () => {
    const { truth } = simulateData(parseSpec(fault('innovation-correlation')), {
      random: randomStream(1),
      newDeviations: true,
    });
    const drawn = Object.values(truth);
    const correlation =
      total(drawn.slice(1).map((value, year) => value * drawn[year])) / total(drawn.map((value) => value ** 2));
    expect(Math.abs(correlation - 0.9)).toBeLessThan(4 * Math.sqrt((1 - 0.9 ** 2) / drawn.length));
  });
});
