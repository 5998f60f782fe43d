import { prepareSimulator } from '../../src/diagnostics/simulation/simulate.js';
import { prepareFit } from '../../src/estimate/index.js';
import { range } from '../../src/numerics/lists.js';
import { randomStream } from '../../src/numerics/random.js';
import { inOurTerms, twinAnswers, twinModel } from './twin.js';

const name = 'recruitment.stock.deviations.sd';

/**
 * The sd of recruitment as it is estimated from simulated data sets of the twin, each with new deviations, new errors and
 * age samples of 20 fish. No fit is left out, converged or not.
 */
export async function recoverSd(replicates: number) {
  const truth = inOurTerms(twinAnswers('fewAges').truth.parameters);
  const fits = [true, false].map((integrated) => ({
    estimator: prepareFit(twinModel('fewAges', { integrated })),
    sds: [] as number[],
    converged: 0,
  }));
  const { model } = fits[0].estimator;
  const simulator = prepareSimulator(model);
  const values = model.parameters.map((parameter) => truth.get(parameter.name)!.value);
  for (const replicate of range(1, replicates)) {
    const random = randomStream(2016, replicate);
    const { data } = simulator.observe(simulator.redrawDeviations(values, random), random);
    for (const each of fits) {
      const { spec } = each.estimator.model;
      const fit = await each.estimator
        .withData({ ...spec, data }, { original: spec.data })
        .optimise({ hessian: false });
      each.sds.push(fit.parameters.find((parameter) => parameter.name === name)!.value);
      each.converged += Number(fit.converged);
    }
  }
  return { truth: truth.get(name)!.value as number, integrated: fits[0], penalised: fits[1] };
}
