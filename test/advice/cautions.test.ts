import { describe, expect, it } from 'vitest';
import { atF, mixedFishery, pointsOf, projected, yearsOf } from './advise.js';

const matching = ({ warnings }, words: RegExp) => warnings.filter((warning) => words.test(warning));

describe('a quota', () => {
  const known = ['line', 'sport'].map((fleet) => ({ year: 2011, fleet, catch: 20 }));
  const result = projected(mixedFishery(), {
    to: 2014,
    scenarios: {
      under: { quota: 100, known },
      over: { quota: 30, known },
      hopeless: { quota: 1e5, known },
      shut: { quota: 100, changes: [{ from: 2012, fleets: ['line', 'sport'], multiplier: 0 }] },
      counted: { quota: 50, catchBasis: { quantity: 'kill', unit: 'numbers' } },
      none: { f: 'current' },
    },
  });

  it('says why it was not what was taken', () => {
    const years = yearsOf(result);
    const limits = (name: string) => years[name].slice(0, 2).map(({ limitedBy }) => limitedBy);
    expect(['under', 'over', 'shut'].map(limits)).toEqual([
      ['known', undefined],
      ['known', undefined],
      [undefined, 'closed'],
    ]);
    expect(limits('hopeless')[0]).toBe('known');
    expect(matching(result, /"under"/)).toEqual([expect.stringMatching(/less is taken .* 2011, since known catches/)]);
    expect(matching(result, /"over"/)).toEqual([expect.stringMatching(/exceed the quota in 2011/)]);
  });

  it('does not drive a fleet that it does not count, when known catches settle all that it does', () => {
    const model = mixedFishery({ referencePoints: { fleets: { trawl: { role: 'scaled', inYield: false } } } });
    const years = yearsOf(
      projected(model, { to: 2011, scenarios: { under: { quota: 100, known }, over: { quota: 30, known } } }),
    );
    for (const [{ fleets }] of [years.under, years.over]) expect(fleets[2].apicalF).toBeCloseTo(0.1, 10);
  });

  it('says what it counts, and warns if the overfishing limit counts something else', () => {
    expect(result.scenarios.slice(3).map(({ quotaCounts }) => quotaCounts)).toEqual([
      'landings by line, sport',
      'landings and dead discards in numbers by line, sport',
      undefined,
    ]);
    expect(matching(result, /its quota counts/)).toEqual([expect.stringContaining('"counted"')]);
    const withBycatch = mixedFishery({ referencePoints: { fleets: { trawl: { inYield: true } } } });
    expect(projected(withBycatch, { to: 2011, scenarios: { low: { quota: 50 } } }).warnings).toContainEqual(
      expect.stringMatching(/counts landings by line, sport, but the OFL counts landings by all fleets/),
    );
  });
});

describe('a new size limit', () => {
  const fleets = { line: atF(0.2, { retention: 0.9 }), sport: atF(0.2, { retention: { age: [0, 0, 1, 1, 1, 1] } }) };
  const change = (from: number, regulations) => ({ from, fleets: ['line', 'sport'], ...regulations });
  const words = /"sport" keeps its own retention by age .* "retention: 1"/;

  it('is warned of in a scenario while a retention schedule stays under it', () => {
    const result = projected(mixedFishery({ fleets }), {
      to: 2013,
      scenarios: {
        removed: { f: 'current', changes: [change(2012, { sizeLimit: 0 })] },
        replaced: { f: 'current', changes: [change(2011, { retention: 1 }), change(2012, { sizeLimit: 20 })] },
        tooLate: { f: 'current', changes: [change(2011, { maximumSize: 50 }), change(2012, { retention: 1 })] },
      },
    });
    expect(matching(result, /retention/)).toEqual([expect.stringMatching(words)]);
    expect(matching(result, words)[0]).toMatch(/^Scenarios "removed", "tooLate": /);
  });

  it('is warned of in the reference points', () => {
    const model = mixedFishery({ fleets, referencePoints: { fleets: { sport: { sizeLimit: 20 } } } });
    expect(matching(pointsOf(model), words)).toHaveLength(1);
    expect(matching(projected(model, { to: 2011 }), words)).toHaveLength(1);
  });
});

it('warns of whatever starts after the last projected year', () => {
  const result = projected(mixedFishery(), {
    to: 2012,
    known: [2012, 2013, 2014].map((year) => ({ year, fleet: 'line', catch: 20 })),
    scenarios: {
      late: { from: 2013, f: 'msy', changes: [{ from: 2020, fleets: ['line'], multiplier: 0.5 }] },
      stepped: { from: 2012, f: 'msy', schedule: [{ from: 2015, quota: 10 }] },
    },
  });
  expect(matching(result, /never apply/).map((warning) => warning.split(' will')[0])).toEqual([
    'Scenario "late": the rule from 2013',
    'Scenario "late": the changes from 2020',
    'Scenarios "late", "stepped": the known catches of 2013 to 2014',
    'Scenario "stepped": the schedule from 2015',
  ]);
});
