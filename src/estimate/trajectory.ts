import { spawningOutput } from '../model/history/totals.js';
import { traceDynamics, type Model } from '../model/model.js';
import { compileFunction, sum } from '../tensor/index.js';

/** Total spawning output by year at any values of the parameters, for following a search. */
export function compileTrajectory(model: Model): (values: Float64Array) => Float64Array {
  const compiled = compileFunction({ values: model.parameters.length }, ({ values }) => {
    const { scope, history } = traceDynamics(model, values);
    return { spawn: sum(sum(spawningOutput(scope, history), 2), 1) };
  });
  return (values) => compiled.run({ values }).spawn;
}
