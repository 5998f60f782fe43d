import { describe, it } from 'vitest';
import { curvesOf } from '../../src/model/equilibrium/unfished.js';
import { catchOf, spawningOutput } from '../../src/model/history/totals.js';
import { layoutOf } from '../../src/model/parameters/layout.js';
import { range } from '../../src/numerics/lists.js';
import { parseSpec } from '../../src/spec/parse.js';
import { addN, broadcastTo, stack, sum, zeros } from '../../src/tensor/index.js';
import { expectClose, modelComparison, valuesOf, workedCase } from '../models.js';
import { describeShared } from '../shared.js';

describeShared("Porch's dynamics against the worked cases", () => {
  describe.each(['natal-spawning', 'habitat-spawning'] as const)('%s', (name) => {
    const { input, expected, model } = workedCase(name);
    const layout = layoutOf(parseSpec(model));
    const history = (key: string) => expected.history.map((year) => year[key]).flat(2);

    it('has the virgin spawn and recruits', () => {
      const { spawn, recruits } = valuesOf(model, ({ scope }) => ({
        spawn: curvesOf(scope).spawn,
        recruits: curvesOf(scope).recruits,
      }));
      expectClose(spawn, expected.virginSpawn, 1e-8);
      expectClose(
        recruits,
        layout.cohorts.flatMap(({ recruitSeason }) => expected.virginRecruitsBySeason[recruitSeason]),
        1e-8,
      );
    });

    it('has the spawn and recruits of every season', () => {
      const { spawn, recruits } = valuesOf(model, ({ history }) => {
        const records = history.years.flatMap((year) => year.records);
        return {
          spawn: stack(records.map((record) => record.poolSpawn ?? zeros([2]))),
          recruits: stack(
            records.map((record) =>
              sum(broadcastTo(addN(record.yearClasses.map(({ settled }) => settled)), [2, 3]), 1),
            ),
          ),
        };
      });
      expectClose(spawn, history('spawn'), 1e-8);
      expectClose(recruits, history('recruits'), 1e-8);
    });

    it.each([
      ['landings', 'landings', 'numbers'],
      ['landedWeight', 'landings', 'weight'],
      ['discards', 'discards', 'numbers'],
      ['deadDiscards', 'deadDiscards', 'numbers'],
    ] as const)("has each fleet's %s", (key, quantity, unit) => {
      const { caught } = valuesOf(model, ({ scope, history }) => ({
        caught: stack(
          [0, 1, 2].map((fishery) => sum(catchOf(scope, history, { fishery, quantity, unit }), [1, 2])),
          1,
        ),
      }));
      expectClose(caught, history(key), 1e-8);
    });

    it('has the final numbers', () => {
      const { numbers } = valuesOf(model, ({ history }) => ({ numbers: history.final.numbers }));
      const [stocks, cohorts, habitats, ages] = layout.shape;
      const byClass = new Float64Array(stocks * input.classes * habitats);
      numbers.forEach((value, flat) => {
        const [stock, cohort] = [
          Math.floor(flat / (cohorts * habitats * ages)),
          Math.floor(flat / (habitats * ages)) % cohorts,
        ];
        const { ageClass } = layout.cells[0][cohort][flat % ages];
        if (value !== 0)
          byClass[(stock * input.classes + ageClass) * habitats + (Math.floor(flat / ages) % habitats)] += value;
      });
      expectClose(byClass, expected.finalNumbers.flat(2), 1e-8);
    });
  });

  it("gives the model comparison project's true numbers at age, spawn and landings", () => {
    const { model, states, truth } = modelComparison();
    const found = valuesOf(model, ({ scope, history }) => ({
      numbers: history.numbers(0),
      spawn: spawningOutput(scope, history),
      landings: catchOf(scope, history, { fishery: 0, quantity: 'landings', unit: 'weight' }),
    }));
    expectClose(
      found.numbers,
      range(0, truth.nyr - 1).flatMap((year) => states['N.age'].rows[year]),
      1e-10,
    );
    expectClose(found.spawn, states.SSB, 1e-10);
    expectClose(found.landings, states['L.mt'].fleet1, 1e-10);
  });
});
