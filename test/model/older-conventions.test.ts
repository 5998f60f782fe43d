import { expect, it } from 'vitest';
import { parseSpec } from '../../src/spec/parse.js';
import { expectClose, smallFleet, smallModel, smallStock, valuesOf } from '../models.js';

const objectiveOf = (model) => valuesOf(model, ({ objective }) => ({ objective })).objective;
const indexAt = (month: number) => ({ indices: [{ fleet: 'survey', year: 2004, month, value: 900, sd: 0.2 }] });
const surveyOf = (index) => ({ type: 'survey', selectivity: 1, observations: { index } });

it('a block adds to the logit between the bounds', () => {
  const modelOf = (change, bounds = { min: 0.1, max: 0.5 }) =>
    smallModel({
      stocks: {
        snapper: smallStock({
          naturalMortality: { value: 0.2, estimate: false, ...bounds, blocks: [{ from: 2002, ...change }] },
        }),
      },
      fleets: { line: smallFleet(), survey: surveyOf({ measure: 'numbers', catchability: 1 }) },
      data: indexAt(7),
    });
  // 0.2 is at odds of 1 to 3 in its range, and nine times those odds put it at 0.4.
  expectClose(objectiveOf(modelOf({ plusLogit: Math.log(9) })), objectiveOf(modelOf({ value: 0.4 })), 1e-5);
  expect(() => parseSpec(modelOf({ plusLogit: 1 }, {}))).toThrow(/needs `min` and `max`/);
});

it('a sample may find fish at their sizes of mid-season, and in their numbers of its own time', () => {
  const growth = { curve: 'von-bertalanffy', k: 0.4, asymptoticLength: 60, t0: 0, spread: { young: 0.1 } };
  const modelOf = (month: number, catchability: number, sampledAt?: number) =>
    smallModel({
      lengths: { bins: { from: 5, to: 80, width: 5 }, sampledAt },
      stocks: { snapper: smallStock({ growth }) },
      fleets: {
        line: smallFleet({ selectivity: 1 }),
        survey: {
          ...surveyOf({ measure: 'numbers', catchability }),
          selectivity: { length: { curve: 'logistic', midpoint: 35, slope: 0.3 } },
        },
      },
      data: indexAt(month),
    });
  // Z is 0.4 at every age.
  expectClose(objectiveOf(modelOf(1, 1, 0.5)), objectiveOf(modelOf(7, Math.exp(0.2))));
});

it("an even harvest under Pope's approximation has taken half its fish by mid-season", () => {
  const modelOf = (catchability: number, evenHarvest?: boolean) =>
    smallModel({
      catchEquation: 'pope',
      evenHarvest,
      fleets: { line: smallFleet({ selectivity: 1 }), survey: surveyOf({ measure: 'numbers', catchability }) },
      data: indexAt(7),
    });
  expectClose(objectiveOf(modelOf(1, true)), objectiveOf(modelOf((1 - 0.2 / 2) / Math.sqrt(1 - 0.2))));
});
