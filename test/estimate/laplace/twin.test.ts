import { expect, it } from 'vitest';
import { fitSpec, prepareFit } from '../../../src/estimate/index.js';
import { total } from '../../../src/numerics/lists.js';
import { expectClose } from '../../models.js';
import { inOurTerms, twinAnswers, twinConstant, twinModel, twinVariants } from '../../models/twin.js';
import { describeShared } from '../../shared.js';

describeShared('recruitment integrated out, against TMB', () => {
  it.each(twinVariants)('gives the marginal objective and its gradient away from the optimum: %s', async (variant) => {
    const answers = twinAnswers(variant);
    const { parameters, marginalGradient, marginalNll, logDetHessian } = answers.testPoint;
    const theirs = inOurTerms(parameters, marginalGradient);
    const estimator = prepareFit(twinModel(variant));
    const fixed = estimator.model.parameters.filter(({ integrated }) => !integrated);
    const start = Object.fromEntries(fixed.map(({ name }) => [name, theirs.get(name).value]));
    const fit = await estimator.fit({ start, evaluateOnly: true });

    expect(Math.abs(fit.objective + twinConstant(answers) - marginalNll)).toBeLessThan(1e-6);
    expect(fit.components.at(-1)).toEqual({ kind: 'laplace', value: expect.closeTo(logDetHessian / 2, 6) });
    expect(total(fit.components.map(({ value }) => value))).toBeCloseTo(fit.objective, 9);
    for (const { name, value, gradient, scale, integrated } of fit.parameters) {
      const { slope, beside } = theirs.get(name);
      if (integrated) expect(value, name).toBeCloseTo(theirs.get(name).value, 7);
      else expect((gradient * slope) / (scale === 'log' ? value : 1), name).toBeCloseTo(beside, 5);
    }
  });

  it.each(twinVariants)('gives the optimum and its standard errors: %s', async (variant) => {
    const answers = twinAnswers(variant);
    // TMB's sd has no bound, and without ages its optimum is 0, where no standard error of it means anything.
    const isVanishing = variant === 'noAges';
    const fit = await fitSpec(twinModel(variant, isVanishing ? { sd: { value: 0.5, max: 3 } } : {}));
    const theirs = inOurTerms(answers.optimum.parameters, answers.standardErrors);

    expect(fit.verdict.outcome).toBe('converged');
    expect(Math.abs(fit.objective + twinConstant(answers) - answers.marginalNll)).toBeLessThan(1e-6);
    for (const { name, value, standardError } of fit.parameters) {
      const { slope, beside } = theirs.get(name);
      expect(Math.abs(value - theirs.get(name).value), name).toBeLessThan(1e-4);
      if (!(isVanishing && name.includes('deviations'))) expectClose([standardError], [slope * beside], 0.005);
    }
    expect(fit.verdict.onBound).toEqual(isVanishing ? ['recruitment.stock.deviations.sd'] : []);
    for (const [series, { value, logSe }] of Object.entries({
      spawningOutput: answers.spawn,
      recruits: answers.recruits,
    })) {
      const ours = fit.totals.map((year) => year[series]);
      expectClose(
        ours.map((each) => each.value),
        value,
        1e-4,
      );
      expectClose(
        ours.map((each) => each.standardError / each.value),
        logSe,
        0.005,
      );
    }
  });
});
