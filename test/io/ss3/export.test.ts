import { describe, expect, it } from 'vitest';
import { parseSpec } from '../../../src/spec/parse.js';
import { cases } from '../../fixtures/ss3/cases.js';
import { expectRoundTrip, exported, smallSpec } from './export.js';

const [plain] = Object.keys(cases);

/** The export of the plainest small model, after an edit. */
function edited(edit: (spec) => void) {
  const spec = structuredClone(smallSpec(plain));
  edit(spec);
  return exported(parseSpec(spec));
}

describe('an export to SS3', () => {
  it.each([
    plain,
    'movement by season',
    'weights at age from a table, with mean weights in the data',
    'K by age, from the youngest',
    'a recruitment cycle',
    'log-linear segments, scaled',
    'deviations by year and age, correlated over both',
    'a trend by fractions',
  ])('gives back what SS3 gave for the original, with %s', (name) => void expectRoundTrip(name));

  it("labels each parameter line as SS3's report does", () => {
    expect(edited(() => {}).files['control.ss']).toMatch(/ # SR_LN\(R0\)$[^]* # Size_95%width_fleet1\(1\)$/m);
  });

  it('names all that SS3 cannot express, each by its path', () => {
    const refused = () =>
      edited((spec) => {
        spec.fleets.fleet1.sizeLimit = 30;
        spec.fleets.fleet1.observations.ageCompositions.distribution = 'robust';
        spec.stocks.female.maturity = { age: [0, 0, { value: 0.5, phase: 2 }, 1, 1, 1, 1, 1, 1, 1, 1] };
      });
    for (const path of ['fleet1.sizeLimit', 'ageCompositions.distribution', 'stocks.female.maturity.age.2'])
      expect(refused).toThrow(`${path}: cannot be exported to SS3`);
  });

  it('refuses files that would give another model, and names the first thing that differs', () => {
    // SS3 leaves a regime that never changes out of its initial equilibrium.
    expect(() => edited((spec) => (spec.recruitment.all.logMultiplier = 0.3))).toThrow(
      /would give another: spawning output in 2001 is /,
    );
  });

  it('names the settings of advice that the forecast file cannot hold', () => {
    const { warnings } = edited((spec) => {
      spec.referencePoints.spr = [0.3, 0.4];
      spec.projections.scenarios.closed = { f: 'none' };
    });
    expect(warnings).toEqual([expect.stringMatching(/: referencePoints\.spr, projections\.scenarios\.closed\.$/)]);
  });
});
