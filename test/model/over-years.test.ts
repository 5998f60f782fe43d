import { expect, it } from 'vitest';
import { conditionsOf } from '../../src/model/conditions.js';
import { buildModel, traceModel } from '../../src/model/model.js';
import { scopeOf } from '../../src/model/parameters/scope.js';
import { range } from '../../src/numerics/lists.js';
import { parseSpec } from '../../src/spec/parse.js';
import { inputTensor, Trace } from '../../src/tensor/graph/node.js';
import { constant, knownValues, stack } from '../../src/tensor/index.js';
import { expectClose, smallModel } from '../models.js';

function modelWith({ last = 2004, midpoint, ageCompositions = [] }) {
  const growth = { curve: 'von-bertalanffy', k: 0.3, asymptoticLength: 60, t0: -0.5, spread: { young: 0.2 } };
  const line = {
    fishing: { method: 'effort', effort: 0.2 },
    selectivity: { age: [0.5, 0.8, 1, 1, 1], length: { curve: 'logistic', midpoint, slope: 0.2 } },
    ...{ sizeLimit: 27, retention: { value: 0.7, blocks: [{ from: 2002, value: 0.5 }] }, releaseMortality: 0.4 },
  };
  const spec = smallModel({
    years: { first: 2001, last },
    ages: { first: 1, last: 5 },
    lengths: { bins: { from: 0, to: 90, width: 5 } },
    stocks: { snapper: { naturalMortality: 0.3, growth, weight: { coefficient: 1e-5, exponent: 3 } } },
    recruitment: { snapper: { curve: 'beverton-holt', logR0: 7, steepness: 0.7 } },
    fleets: { line },
    data: { ageCompositions },
  });
  return buildModel(parseSpec(spec));
}

it('records the take of a selectivity with deviations in as many operations for 40 years as for 4', () => {
  const [few, many] = [2004, 2040].map((last) => {
    const model = modelWith({ last, midpoint: { value: 30, deviations: { sd: 0.1 } } });
    const trace = new Trace();
    const scope = scopeOf(model, inputTensor(trace, [model.parameters.length]));
    stack(model.layout.years.map((year) => conditionsOf(scope, year)[0].take(0, 'kill', 'weight')));
    return trace.nodes.length;
  });
  expect(few).toBeGreaterThan(5);
  expect(many).toBe(few);
});

it('predicts the ages in a range of lengths alike, whichever other ranges and years are sampled', () => {
  const predicted = (ageCompositions) => {
    const model = modelWith({ midpoint: { value: 30, blocks: [{ from: 2003, value: 40 }] }, ageCompositions });
    return [...knownValues(traceModel(model, constant([])).comparisons[0].predicted)!];
  };
  const sample = { fleet: 'line', quantity: 'discards', sampleSize: 10, bins: range(1, 5), counts: [1, 2, 3, 2, 1] };
  const inRanges = (...ranges) =>
    range(2001, 2004).flatMap((year) =>
      ranges.map(([lengthFrom, lengthTo]) => ({ ...sample, year, lengthFrom, lengthTo })),
    );
  // Narrow ranges are picked bin by bin, and with a wide one all are products over every bin.
  for (const rows of [inRanges([20, 30], [30, 35]), inRanges([20, 30], [10, 80])]) {
    expectClose(
      predicted(rows),
      rows.flatMap((row) => predicted([row])),
      1e-12,
    );
  }
});
