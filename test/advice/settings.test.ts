import { describe, expect, it } from 'vitest';
import { overlay } from '../../src/spec/overlay.js';
import { parseSpec, specWarnings } from '../../src/spec/parse.js';
import { smallModel } from '../models.js';
import { atF, halves, mixedFishery, pointsOf, projected } from './advise.js';

const scenario = (one: object) => ({ projections: { scenarios: { one } } });

describe('the settings of advice', () => {
  it.each([
    [{ referencePoints: { fleets: { trwal: { role: 'held' } } } }, /fleets\.trwal: .*Did you mean "trawl"/],
    [{ referencePoints: { yield: { habitats: ['east'] } } }, /habitat "east" is not in the model/],
    [{ referencePoints: { years: { effort: { from: 2009, to: 2005 } } } }, /runs backwards/],
    [{ referencePoints: { spr: 30 } }, /referencePoints\.spr/],
    [scenario({ f: 'msy', quota: 5 }), /has f and quota/],
    [scenario({}), /needs one of f or quota/],
    [scenario({ f: 'msy', under: 'linked' }), /alternative "linked" is not in the model/],
    [scenario({ quota: 5, catchTimes: 0.9 }), /catchTimes has no effect on a quota/],
    [scenario({ from: 2015, f: 'msy', schedule: [{ from: 2012, f: 'none' }] }), /must rise/],
    [
      { projections: { changes: [{ from: 2012, fleets: ['line'], sizeLimit: 40, maximumSize: 30 }] } },
      /above sizeLimit/,
    ],
  ])('refuse a mistake with the model: %j', (settings, message) => {
    expect(() => parseSpec(mixedFishery(settings))).toThrow(message);
  });

  it.each([
    [{ projections: { to: 2005 } }, /must be a year from 2011/],
    [{ referencePoints: { years: { gear: { from: 1990, to: 2010 } } } }, /must lie in the model's years/],
    [{ referencePoints: { shares: halves, fleets: { sport: { role: 'held' } } } }, /its role must be "scaled"/],
    [{ referencePoints: { fleets: { line: { role: 'held' }, sport: { role: 'removed' } } } }, /effort can vary/],
    [{ projections: { shares: halves, caps: [{ fleets: ['line'], catch: 1 }] } }, /both a cap and a share/],
    [{ projections: { known: [{ year: 2011, fleet: 'trawl', catch: 5 }] } }, /lands nothing/],
  ])('let a model be fitted, but refuse advice, where they do not suit it: %j', (settings, message) => {
    expect(
      specWarnings(parseSpec(mixedFishery(settings)))
        .map((warning) => warning.message)
        .join(),
    ).toMatch(message);
    expect(() => projected(mixedFishery(settings))).toThrow(message);
  });

  it('refuse by name what an import could not translate, and only where it matters', () => {
    const model = smallModel({ projections: { unsupported: ['profit'] } });
    expect(() => projected(model)).toThrow(/profit. This is not supported/);
    expect(pointsOf(model).msy.outcome).toBe('reached');
  });

  it('refuse a size limit without lengths, and a share for fleets without effort', () => {
    expect(() => parseSpec(smallModel({ referencePoints: { fleets: { line: { sizeLimit: 30 } } } }))).toThrow(
      /needs a `growth`/,
    );
    const idle = smallModel({ fleets: { line: atF(0.2), sport: atF(0) }, referencePoints: { shares: halves } });
    expect(() => pointsOf(idle)).toThrow(
      /"recreational" has a share of the catch, but its fleets have no recent effort/,
    );
  });

  it('are laid over each other key by key, but for those that stand whole', () => {
    const base = { spr: 0.3, fleets: { trawl: { role: 'held', multiplier: 2 } }, shares: halves };
    const changes = { spr: undefined, fleets: { trawl: { role: 'scaled' } }, shares: { groups: {} } };
    expect(overlay(base, changes)).toEqual({
      spr: 0.3,
      fleets: { trawl: { role: 'scaled', multiplier: 2 } },
      shares: { groups: {} },
    });
  });
});
