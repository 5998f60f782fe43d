import fc from 'fast-check';
import { expect, it } from 'vitest';
import { biomass, catchOf, spawningOutput } from '../../src/model/history/totals.js';
import { buildModel, traceModel } from '../../src/model/model.js';
import { range } from '../../src/numerics/lists.js';
import { parseSpec } from '../../src/spec/parse.js';
import { constant, knownValues } from '../../src/tensor/index.js';
import { expectClose, seriesRows, smallModel } from '../models.js';

const years = range(2001, 2004);

/** Each way in which a number can change. All leave 2001 and 2002 alike, so that there is something to share. */
const changes = [
  (value) => ({ value, blocks: [{ from: 2003, value: 1.2 * value }] }),
  (value) => ({ value, environment: { covariate: 'warmth', link: 'log', slope: 1 } }),
  (value) => ({ value, deviations: { sd: 1, from: 2003, values: 'warmth', estimate: false } }),
  (value) => ({ sameAs: 'shift', times: value }),
];

/** A model with a little of everything, whose numbers all pass through `n`. */
function everything(n, { catchWeight, byCohort, lorenzen }) {
  const stock = (sex, sexChange = undefined) => ({
    ...{ sex, sexChange, pool: 'snapper', catchWeight: catchWeight ? n(1.5) : undefined },
    naturalMortality: lorenzen ? { lorenzen: n(0.3), referenceAge: 3 } : n(0.3),
    growth: {
      ...{ curve: 'von-bertalanffy', k: n(0.3), asymptoticLength: n(60), t0: -0.5, spread: { young: n(0.1) } },
      byCohort: byCohort && !lorenzen ? {} : undefined,
    },
    weight: { coefficient: n(1e-5), exponent: 3 },
    maturity: { length: { curve: 'logistic', midpoint: n(30), slope: 0.3 } },
    fecundity: { age: n(2), timesWeight: true },
    femaleShare: n(0.5),
    movement: { model: 'routes', routes: [{ from: 'east', to: 'west', share: n(0.2) }] },
  });
  const inYears = (row) => years.flatMap((year) => ['line', 'net'].map((fleet) => ({ fleet, year, ...row })));
  const sample = { sampleSize: 20, counts: [1, 2, 3] };
  const observations = () => ({
    index: { catchability: n(0.01), measure: 'weight' },
    sizeCompositions: { weighed: { binsOf: 'weight', countsOf: 'weight' } },
  });
  return smallModel({
    years: { first: 2001, last: 2004 },
    ages: { first: 1, last: 5 },
    lengths: { bins: { from: 0, to: 90, width: 10 } },
    habitats: ['east', 'west'],
    parameters: { shift: { value: 1, blocks: [{ from: 2003, value: 1.1 }] } },
    stocks: { female: stock('female', { to: 'male', probability: n(0.1) }), male: stock('male') },
    recruitment: {
      snapper: {
        ...{ curve: 'beverton-holt', logR0: n(7), steepness: n(0.7), logMultiplier: n(0.1) },
        split: [{ habitat: 'east', share: n(2) }, { habitat: 'west' }],
      },
    },
    fleets: {
      line: {
        fishing: { method: 'effort', effort: n(0.2) },
        selectivity: { age: n(0.8), length: { curve: 'linear', intercept: 0, slope: n(0.3), of: 'weight' } },
        ...{ sizeLimit: n(25), maximumSize: n(50), retention: n(0.7), releaseMortality: n(0.4) },
        observations: observations(),
      },
      net: {
        fishing: { method: 'effort', effort: 0.1 },
        selectivity: { length: { mirror: 'line' } },
        weights: catchWeight ? { male: n(2) } : undefined,
        observations: observations(),
      },
    },
    data: {
      series: seriesRows('warmth', 2001, [0, 0, 0.1, -0.1]),
      catches: inYears({ unit: 'weight', value: 50, cv: 0.1 }),
      indices: inYears({ month: 4, value: 5, cv: 0.2 }),
      lengthCompositions: inYears({ ...sample, bins: [0, 30, 40] }),
      sizeCompositions: inYears({ ...sample, method: 'weighed', bins: [0, 0.4, 0.8] }),
      meanSizes: inYears({ measure: 'weight', value: 1, cv: 0.1 }),
    },
  });
}

function resultsOf(model) {
  const { scope, history, comparisons } = traceModel(model, constant([]));
  const landed = catchOf(scope, history, { fishery: 0, quantity: 'landings', unit: 'numbers' });
  const all = [spawningOutput(scope, history), biomass(history), landed, ...comparisons.map((one) => one.predicted)];
  return all.flatMap((values) => [...knownValues(values)!]);
}

it('gives the same results when nothing is shared between years, whichever number changes', () => {
  const options = fc.record({ catchWeight: fc.boolean(), byCohort: fc.boolean(), lorenzen: fc.boolean() });
  let count = 0;
  everything(() => count++, { catchWeight: true, byCohort: false, lorenzen: false });
  // One number at a time, since a second that changes in the same year would hide a key that lacks the first.
  for (let chosen = 0; chosen < count; chosen++) {
    const property = fc.property(options, fc.constantFrom(...changes), (given, change) => {
      let place = 0;
      const model = buildModel(parseSpec(everything((value) => (place++ === chosen ? change(value) : value), given)));
      expectClose(resultsOf(model), resultsOf({ ...model, variation: (_, year) => String(year) }), 1e-12);
    });
    const withWeights = [{ catchWeight: true, byCohort: false, lorenzen: false }, changes[chosen % changes.length]];
    fc.assert(property, { seed: chosen, numRuns: 2, examples: [withWeights], endOnFailure: true });
  }
  expect(count).toBeGreaterThan(30);
});
