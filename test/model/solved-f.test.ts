import fc from 'fast-check';
import { it } from 'vitest';
import { expectClose, smallFleet, smallModel, smallPool, smallStock, valuesOf } from '../models.js';

const growth = { curve: 'von-bertalanffy', k: 0.4, asymptoticLength: 60, t0: -0.5, spread: { young: 0.1 } };

const settings = fc.record({
  seasons: fc.integer({ min: 1, max: 2 }),
  timing: fc.constantFrom(0, 0.5, 0.9),
  recruitDelay: fc.constantFrom(0, 0, 1),
  curve: fc.constantFrom('beverton-holt', 'ricker'),
  compensated: fc.boolean(),
  moves: fc.boolean(),
  solver: fc.constantFrom('newton', 'hybrid', 'pope'),
  selectivity: fc.constantFrom([1, 0.1, 0, 0, 0, 0], [1, 1, 1, 1, 1, 1], [0, 0.2, 0.6, 1, 1, 1]),
  quantity: fc.constantFrom('landings', 'kill', 'catch'),
  unit: fc.constantFrom('numbers', 'weight'),
  value: fc.integer({ min: 5, max: 30 }),
});

it('solves F so that each fleet takes its catch, on random models', () => {
  const property = fc.property(settings, (chosen) => {
    const { seasons, timing, recruitDelay, curve, compensated, moves, solver, selectivity, ...row } = chosen;
    const isPope = solver === 'pope';
    // A harvest rate of at most 0.9 takes fewer of the partly selected fish than an F of 5 does.
    const netted = isPope ? 100 : 200;
    const fishing = { method: 'catch', solver: isPope ? undefined : solver, iterations: solver === 'hybrid' ? 8 : 4 };
    const times = [2001, 2002, 2003].flatMap((year) => [1, 2].slice(0, seasons).map((season) => ({ year, season })));
    const model = smallModel({
      years: { first: 2001, last: 2003 },
      seasons,
      catchEquation: isPope ? 'pope' : 'baranov',
      ages: { first: 0, last: 5 },
      habitats: ['east', 'west'],
      spawning: { timing, recruitDelay },
      stocks: {
        snapper: smallStock({
          growth,
          habitat: 'east',
          movement: moves ? { model: 'routes', routes: [{ from: 'east', to: 'west', share: 0.2 }] } : undefined,
        }),
      },
      recruitment: {
        snapper: smallPool({ curve, compensation: compensated && !isPope ? { ages: { from: 1, to: 1 } } : undefined }),
      },
      fleets: {
        line: smallFleet({ fishing, selectivity: { age: selectivity }, retention: 0.8, releaseMortality: 0.5 }),
        net: smallFleet({ fishing, habitats: ['east'] }),
      },
      data: {
        catches: times.flatMap((time) => [
          { fleet: 'line', ...time, ...row, cv: 0.05 },
          { fleet: 'net', ...time, unit: 'weight', value: netted, cv: 0.05 },
        ]),
      },
    });
    const { line, net } = valuesOf(model, ({ comparisons: [line, net] }) => ({
      line: line.predicted,
      net: net.predicted,
    }));
    expectClose([...line, ...net], [...times.map(() => row.value), ...times.map(() => netted)], 1e-5);
  });
  fc.assert(property, { seed: 2004, numRuns: 30, endOnFailure: true });
});

it("takes no more than the highest harvest rate under Pope's approximation, and predicts the catch that is taken", () => {
  const fleet = smallFleet({ fishing: { method: 'catch' }, selectivity: 1 });
  const model = smallModel({
    years: { first: 2001, last: 2002 },
    catchEquation: 'pope',
    maxHarvestRate: 0.8,
    fleets: { line: fleet, net: fleet },
    data: {
      catches: ['line', 'net'].flatMap((fleet) =>
        [2001, 2002].map((year) => ({ fleet, year, unit: 'numbers', value: 1e6, cv: 0.05 })),
      ),
    },
  });
  const { numbers, line } = valuesOf(model, ({ history, comparisons }) => ({
    numbers: history.numbers(0),
    line: comparisons[0].predicted,
  }));
  const fish = 1000 / (1 - Math.exp(-0.2));
  expectClose([line[0], numbers[7]], [0.4 * fish * Math.exp(-0.1), 1000 * Math.exp(-0.2) * 0.2]);
});
