import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { move } from '../../src/model/biology/movement.js';
import { catchOf } from '../../src/model/history/totals.js';
import { buildModel, traceModel } from '../../src/model/model.js';
import { survive } from '../../src/model/mortality.js';
import { range, total } from '../../src/numerics/lists.js';
import { parseSpec } from '../../src/spec/parse.js';
import { addN, compileObjective, concat, mul, sum } from '../../src/tensor/index.js';
import { expectClose, smallFleet, smallModel, smallPool, smallStock, valuesOf } from '../models.js';

const between = (min: number, max: number) =>
  fc.integer({ min: 0, max: 1000 }).map((step) => min + ((max - min) * step) / 1000);
const runs = { seed: 2004, numRuns: 8 };
const habitats = ['east', 'delta', 'west'];

const worlds = fc
  .record({
    seasons: fc.integer({ min: 1, max: 3 }),
    plusGroup: fc.boolean(),
    birthday: fc.constantFrom('new-year', 'spawning'),
    curve: fc.constantFrom('beverton-holt', 'ricker'),
    timing: fc.constantFrom('start', 'end'),
    attraction: fc.array(between(0.1, 3), { minLength: 3, maxLength: 3 }),
    velocity: between(0, 300),
    efforts: fc.array(between(0.05, 0.8), { minLength: 3, maxLength: 3 }),
    retention: between(0.1, 0.9),
  })
  .map(({ seasons, plusGroup, birthday, curve, timing, attraction, velocity, efforts, retention }) => {
    const stock = (order: number[]) =>
      smallStock({
        naturalMortality: 0.3,
        movement: {
          model: 'diffusion',
          timing,
          velocity,
          attraction: Object.fromEntries(habitats.map((name, place) => [name, attraction[order[place]]])),
        },
      });
    const fleet = (place: number, where: string[]) =>
      smallFleet({
        habitats: where,
        retention,
        releaseMortality: 0.4,
        fishing: { method: 'effort', effort: { value: efforts[place], phase: 1 } },
        observations: { index: { catchability: 0.001 } },
      });
    const rows = ['line', 'net', 'trawl'].flatMap((name) => [2002, 2004].map((year) => ({ fleet: name, year })));
    return smallModel({
      years: { first: 2001, last: 2005 },
      seasons,
      ages: { first: 1, last: 6, plusGroup, birthday },
      spawning: { seasonShares: [0.5, 1, 0].slice(0, seasons) },
      habitats,
      distances: { east: { delta: 100, west: 250 }, delta: { west: 150 } },
      stocks: { east: stock([0, 1, 2]), west: stock([2, 0, 1]) },
      recruitment: {
        east: smallPool({ curve, logR0: { value: 7, phase: 1 } }),
        west: smallPool({ curve, steepness: { value: 0.6, phase: 1 } }),
      },
      fleets: { line: fleet(0, ['east', 'delta']), net: fleet(1, ['west']), trawl: fleet(2, habitats) },
      data: {
        catches: rows.map((row) => ({ ...row, value: 100, unit: 'weight', sd: 0.3 })),
        indices: rows.map((row) => ({ ...row, month: 6, value: 1, sd: 0.3 })),
        ageCompositions: rows.map((row) => ({ ...row, sampleSize: 20, bins: [1, 2, 3, 4], counts: [1, 4, 3, 2] })),
      },
    });
  });

const objectiveOf = (model) => valuesOf(model, ({ objective }) => ({ objective })).objective[0];

describe('over random stocks, seasons, movement and fleets', () => {
  it('movement conserves fish', () => {
    fc.assert(
      fc.property(worlds, (model) => {
        const { before, after } = valuesOf(model, ({ history }) => {
          const { conditions, records } = history.years[3];
          const moved = move(
            move(records[0].numbers, conditions[0].transfers('start')),
            conditions[0].transfers('end'),
          );
          return { before: sum(records[0].numbers, 2), after: sum(moved, 2) };
        });
        expectClose(after, before, 1e-13);
      }),
      runs,
    );
  });

  it('deaths equal natural deaths plus kills', () => {
    fc.assert(
      fc.property(worlds, (model) => {
        const { alive, surviving, natural, kills } = valuesOf(model, ({ scope, history }) => {
          const records = history.years.flatMap((year) => year.records);
          return {
            alive: addN(records.map(({ numbers }) => sum(numbers))),
            surviving: addN(records.map(({ numbers, mortality }) => sum(survive(numbers, mortality)))),
            natural: addN(
              scope.layout.durations.map((duration, season) => mul(0.3 * duration, sum(history.meanNumbers(season)))),
            ),
            kills: addN(
              range(0, 2).map((fishery) =>
                sum(catchOf(scope, history, { fishery, quantity: 'kill', unit: 'numbers' })),
              ),
            ),
          };
        });
        expectClose([natural[0] + kills[0]], [alive[0] - surviving[0]], 1e-12);
      }),
      runs,
    );
  });

  it('renaming or reordering fleets changes nothing', () => {
    fc.assert(
      fc.property(worlds, (model) => {
        const renamed = (name: string) => `${name}.x'; //`;
        const fleets = Object.fromEntries(
          Object.entries(model.fleets)
            .map(([name, fleet]) => [renamed(name), fleet])
            .reverse(),
        );
        const data = Object.fromEntries(
          Object.entries(model.data).map(([table, rows]) => [
            table,
            rows.map((row) => ({ ...row, fleet: renamed(row.fleet) })).reverse(),
          ]),
        );
        expectClose([objectiveOf({ ...model, fleets, data })], [objectiveOf(model)], 1e-12);
      }),
      runs,
    );
  });

  it('deleting one observation moves no other prediction', () => {
    fc.assert(
      fc.property(
        worlds,
        fc.constantFrom('catches', 'indices', 'ageCompositions'),
        fc.integer({ min: 0, max: 5 }),
        (model, table, deleted) => {
          const predictions = (input) => [
            ...valuesOf(input, ({ comparisons }) => ({
              all: concat(
                comparisons.map(({ predicted }) => predicted),
                0,
              ),
            })).all,
          ];
          const expected = predictions(model);
          const [start, width] = { catches: [0, 1], indices: [6, 1], ageCompositions: [12, 4] }[table];
          expected.splice(start + deleted * width, width);
          expectClose(
            predictions({
              ...model,
              data: { ...model.data, [table]: model.data[table].filter((_, row) => row !== deleted) },
            }),
            expected,
            1e-13,
          );
        },
      ),
      runs,
    );
  });

  it('the gradient agrees with finite differences', () => {
    fc.assert(
      fc.property(worlds, (input) => {
        const model = buildModel(parseSpec({ ...input, initial: { fishing: 'first-year', recruits: 'unfished' } }));
        const objective = compileObjective(model.parameters.length, (values) => traceModel(model, values).objective);
        const start = model.parameters.map((parameter) => parameter.start);
        const gradient = new Float64Array(start.length);
        objective.valueAndGradient(start, gradient);
        const at = (place: number, step: number) =>
          objective.value(start.map((value, other) => value + (other === place ? step : 0)));
        const scale = total(gradient.map(Math.abs));
        gradient.forEach((slope, place) =>
          expect(Math.abs((at(place, 1e-6) - at(place, -1e-6)) / 2e-6 - slope)).toBeLessThan(1e-7 * scale),
        );
      }),
      { ...runs, numRuns: 3 },
    );
  });
});
