import { buildModel, traceModel } from '../src/model/model.js';
import type { Spec } from '../src/spec/spec.js';
import { compileObjective } from '../src/tensor/index.js';

export function processorSeconds(work: () => void): number {
  const before = process.cpuUsage();
  work();
  const { user, system } = process.cpuUsage(before);
  return (user + system) / 1e6;
}

/** The least processor time of one call, over ten batches of at least a fifth of a second. */
export function bestSeconds(call: () => void): number {
  const batch = (calls: number): number =>
    processorSeconds(() => {
      for (let done = 0; done < calls; done++) call();
    });
  let calls = 2;
  while (batch(calls) < 0.2) calls *= 2;
  return Math.min(...Array.from({ length: 10 }, () => batch(calls) / calls));
}

/** A model's objective and gradient at a point, and their time. */
export function timeGradient(spec: Spec, pointOf: (start: number, place: number) => number = (start) => start) {
  const model = buildModel(spec);
  const point = Float64Array.from(model.parameters, ({ start }, place) => pointOf(start, place));
  const gradient = new Float64Array(point.length);
  const compiled = compileObjective(point.length, (values) => traceModel(model, values).objective);
  const objective = compiled.valueAndGradient(point, gradient);
  return {
    model,
    point,
    compiled,
    objective,
    gradient,
    seconds: bestSeconds(() => compiled.valueAndGradient(point, gradient)),
  };
}
