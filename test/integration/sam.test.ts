import { expect, it } from 'vitest';
import { preconditionerFor, supportOf } from '../../src/diagnostics/posterior/preconditioner.js';
import { fitSpec } from '../../src/estimate/index.js';
import { buildModel } from '../../src/model/model.js';
import { parseSpec } from '../../src/spec/parse.js';
import { expectClose } from '../models.js';
import { samAnswers, samEstimates, samModel, samObjective, samStocks } from '../models/sam.js';
import { describeShared } from '../shared.js';

describeShared("SAM's stocks, fitted from the default starting values", () => {
  it.each(samStocks)("%s has SAM's marginal likelihood, estimates and standard errors", async (stock) => {
    const [answers, estimates] = [samAnswers(stock), samEstimates(stock)];
    const fit = await fitSpec(parseSpec(samModel(stock)));
    expect(fit.verdict).toMatchObject({ outcome: 'converged', hessian: 'positive-definite' });
    expect(Math.abs(samObjective(stock, fit.objective) - answers.marginalNll)).toBeLessThan(1e-6);
    for (const { name, value } of fit.parameters) expect(value, name).toBeCloseTo(estimates[name], 4);

    const series = { spawningOutput: answers.ssb, fishingMortality: answers.fbar, recruits: answers.recruits };
    for (const [key, { value, logSe }] of Object.entries(series)) {
      const ours = fit.totals.map((year) => year[key]);
      expectClose(
        ours.map((one) => one.value),
        value,
        1e-5,
      );
      expectClose(
        ours.map((one) => one.standardError / one.value),
        logSe,
        1e-3,
      );
    }
    const logF = fit.parameters.filter(({ name }) => name.includes('.logF.'));
    expectClose(
      logF.map(({ standardError }) => standardError!),
      answers.states.logFSe.flat(),
      1e-3,
    );
  });

  it("starts the sampler with SAM's sds and their standard errors, which the joint density would take to 0", async () => {
    const spec = parseSpec(samModel('north-sea-cod'));
    const fit = await fitSpec(spec);
    const support = supportOf(buildModel(spec), fit, 'log-uniform');
    const { centre, rows } = (await preconditionerFor({ spec, fit }, support)).whitening;
    for (const { name, key, value, se } of samAnswers('north-sea-cod').fixedEffects) {
      if (!name.startsWith('logSd')) continue;
      const position = support.sampled.findIndex((place) => fit.parameters[place].name.endsWith(name.slice(3) + key));
      expectClose([centre[position], Math.hypot(...rows[position])], [value, se], 1e-3);
    }
  });

  // Where SAM's β runs to 0, as it does for its Ricker and Beverton-Holt curves, recruits are proportional to SSB.
  it.each([
    [3, { curve: 'constant', logR0: { value: 10, phase: 1 } }],
    [2, { curve: 'beverton-holt', logSlope: { value: 2, phase: 1 }, logSaturation: -35 }],
  ])("north-sea-cod has SAM's marginal likelihood under its recruitment model %i", async (code, curve) => {
    const model = samModel('north-sea-cod');
    const deviations = { ...model.recruitment.stock.deviations, correlation: undefined };
    const fit = await fitSpec(parseSpec({ ...model, recruitment: { stock: { ...curve, deviations } } }));
    const theirs = samAnswers('north-sea-cod').otherRecruitment.find((one) => one.stockRecruitmentModelCode === code);
    expect(fit.converged).toBe(true);
    expect(Math.abs(samObjective('north-sea-cod', fit.objective) - theirs.marginalNll)).toBeLessThan(1e-5);
    const { value, standardError } = fit.parameters.find(({ name }) => /logR0|logSlope/.test(name))!;
    expectClose([value, standardError!], [theirs.rec_pars[0], theirs.se[0]], 1e-3);
  });
});
