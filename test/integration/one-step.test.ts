import { describe, expect, it } from 'vitest';
import { oneStepResiduals } from '../../src/diagnostics/one-step/one-step.js';
import { fitSpec } from '../../src/estimate/index.js';
import { loadModel } from '../../src/io/model/read.js';
import { range } from '../../src/numerics/lists.js';
import { parseSpec } from '../../src/spec/parse.js';
import { everyKind, expectWhiteNoise, simulatedResiduals } from '../diagnostics/one-step.js';
import { fleetName, samAnswers, samModel } from '../models/sam.js';
import { smallModel } from '../models.js';
import { describeShared, sharedPath } from '../shared.js';

/**
 * North Sea cod's first 18 residuals by TMB 1.9.2's `oneStepPredict` with `inner.control = list(tol10 = 0)`. By default its
 * inner problem stops early for 14 of them, and gives SAM's.
 */
const convergedInTmb = [
  1.2931, 1.4084, 1.3085, 1.2563, 1.2374, 1.2035, -0.2967, -0.0589, -1.0612, -1.0011, -1.0655, -0.5663, 1.8506, 0.8923,
  1.3735, -1.6087, 0.3404, 0.8368,
];

describeShared('one-step-ahead residuals of real stocks', () => {
  it("are SAM's for North Sea cod, wherever its inner problem converged", async () => {
    const stock = 'north-sea-cod';
    const spec = parseSpec(samModel(stock));
    const { method, series } = oneStepResiduals({ spec, fit: await fitSpec(spec, { hessian: false }) });
    const { observations, oneStepAhead } = samAnswers(stock);
    const ours = observations.year.map(
      (year, row) =>
        series
          .find(({ fleet }) => fleet === fleetName(observations.fleet[row] - 1))
          .points.find((point) => point.year === year && point.bin === observations.age[row]).residual,
    );
    expect([method, ours.length]).toEqual(['laplace', 569]);
    ours.forEach((residual, row) =>
      expect(Math.abs(residual - (convergedInTmb[row] ?? oneStepAhead.residual[row])), `row ${row}`).toBeLessThan(
        row < 12 ? 1e-3 : 1e-4,
      ),
    );
  });

  it('are white noise for data simulated from SEDAR 52 with its recruitment integrated out', async () => {
    const { spec } = loadModel(sharedPath('data', 'sedar52-red-snapper'));
    Object.assign(spec.recruitment.all.deviations, { integrated: true });
    const settled = parseSpec(spec);
    const fit = await fitSpec(settled, { hessian: false });
    const results = await simulatedResiduals(
      settled,
      2,
      Object.fromEntries(fit.parameters.map(({ name, value }) => [name, value])),
    );
    expect(results.map(({ method, series }) => [method, series.length])).toEqual([
      ['filter', 41],
      ['filter', 41],
    ]);
    expectWhiteNoise(results);
  });
});

/** Numbers and F at age are states, from a first year that is known. */
function stateSpace({ composed }) {
  const yearly = (rows) => range(2001, 2015).flatMap((year) => rows.map((row) => ({ ...row, year })));
  const atAge = (fleet) => yearly(range(1, 6).map((age) => ({ fleet, age, value: 1 })));
  const model = smallModel({
    years: { first: 2001, last: 2015 },
    data: {
      catchesAtAge: atAge('line'),
      ...(composed
        ? {
            ageCompositions: yearly([
              { fleet: 'video', bins: range(1, 6), counts: [1, 1, 1, 1, 1, 1], sampleSize: 80 },
            ]),
          }
        : { indicesAtAge: atAge('video') }),
    },
  });
  Object.assign(model.stocks.snapper, { survivalDeviations: { sd: 0.2, integrated: true } });
  Object.assign(model.recruitment.snapper, { deviations: { sd: 0.5, integrated: true } });
  Object.assign(model.fleets.line, {
    fishing: { method: 'effort', effort: { value: 0.4, deviations: { sd: 0.15, correlation: 0.8, integrated: true } } },
    observations: { catchAtAge: { sd: 0.15, correlation: 0.4 } },
  });
  const observations = composed ? {} : { indexAtAge: { catchability: 0.01, sd: 0.3 } };
  return { ...model, fleets: { ...model.fleets, video: { type: 'survey', observations } } };
}

describe('one-step-ahead residuals of simulated data are white noise', () => {
  it.each([
    ['without random effects', 'exact', everyKind({ integrated: false }), 50],
    ['with recruitment integrated out', 'filter', everyKind({ integrated: true }), 25],
    ['with survival deviations and data at age', 'laplace', stateSpace({ composed: false }), 15],
    ['with survival deviations and compositions', 'filter', stateSpace({ composed: true }), 25],
  ])('%s, by the method %s', async (_, method, model, count) => {
    const results = await simulatedResiduals(model, count);
    expect(new Set(results.map((result) => result.method))).toEqual(new Set([method]));
    expectWhiteNoise(results);
  });
});
