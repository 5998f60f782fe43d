import { describe, expect, it } from 'vitest';
import { parseSpec } from '../../src/spec/parse.js';
import { expectClose } from '../models.js';
import { halves, mixedFishery, projected, yearsOf } from './advise.js';

const landingsOf = (year) => year.fleets.map(({ landings }) => landings);

describe('catches that are changed after they are set', () => {
  const errors = [
    { year: 2011, logMultiplier: Math.log(1.2) },
    { year: 2012, logMultiplier: 'shortfall' },
  ];
  const capped = { f: 'spr', rescaleCatches: true, caps: [{ fleets: ['line'], catch: 20 }] };
  const years = yearsOf(
    projected(mixedFishery({ parameters: { shortfall: { value: Math.log(0.7), min: -1, max: 1 } } }), {
      to: 2014,
      scenarios: {
        plain: { f: 'spr' },
        quota: { quota: 100, implementationErrors: errors },
        ahead: { f: 'spr', implementationErrors: errors, setAhead: 'with-deviations' },
        yearly: { f: 'spr', implementationErrors: errors },
        cappedAndShared: { ...capped, shares: halves },
      },
    }),
  );

  it('miss a quota by the error of their year', () => {
    expectClose(
      years.quota.map(({ taken }) => taken),
      [120, 70, 100, 100],
      1e-8,
    );
  });

  it('do not answer an earlier error if they were set ahead', () => {
    const over = (name: string) => years[name].map(({ landings }, year) => landings / years.plain[year].landings);
    expectClose(over('ahead'), [1.2, 0.7, 1, 1], 1e-8);
    expectClose([over('yearly')[0]], [1.2], 1e-8);
    expect(over('yearly')[1]).toBeLessThan(0.699);
  });

  it('share out what the caps have left', () => {
    const [line, sport] = landingsOf(years.plain[0]);
    expect(line).toBeGreaterThan(20);
    expectClose(landingsOf(years.cappedAndShared[0]).slice(0, 2), [0.51 * (20 + sport), 0.49 * (20 + sport)], 1e-8);
  });

  it.each([
    [[{ year: 2011, logMultiplier: 'overage' }], /parameter "overage" is not in the model/],
    [[errors[0], errors[0]], /repeats 2011/],
  ])('refuse a mistake: %j', (implementationErrors, message) => {
    expect(() => parseSpec(mixedFishery({ projections: { implementationErrors } }))).toThrow(message);
  });
});
