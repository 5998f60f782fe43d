import { buildModel, traceModel } from '../src/model/model.js';
import { compileObjective, type Tensor } from '../src/tensor/index.js';
import { porchSize, simulatedModel, type Size } from './simulated-model.js';
import { processorSeconds, timeGradient } from './timing.js';

const base: Size = { ...porchSize, years: 60, ages: 20, fleets: 4 };

function cost(size: Size): { seconds: number; bytes: number } {
  const { seconds, compiled } = timeGradient(simulatedModel(size));
  return { seconds, bytes: compiled.heapBytes() };
}

/** To record each objective, differentiate it and generate its code, with no cache: the least of forty, taken in turn. */
function compileSeconds(sizes: Size[]): number[] {
  const models = sizes.map((size) => buildModel(simulatedModel(size)));
  const rounds = Array.from({ length: 40 }, () =>
    models.map((model) => {
      const build = (values: Tensor, observed: Tensor): Tensor => traceModel(model, values, observed).objective;
      return processorSeconds(() => compileObjective(model.parameters.length, build, { data: model.observed }));
    }),
  );
  return models.map((_, place) => Math.min(...rounds.map((round) => round[place])));
}

/** How a gradient's time and memory grow when one axis is ten times as long, and the time to compile with the years. */
export default async function benchmark(): Promise<void> {
  const small = cost(base);
  console.log(
    `From ${JSON.stringify(base)}: ${(1000 * small.seconds).toPrecision(3)} ms, ${(small.bytes / 1e6).toPrecision(3)} MB`,
  );
  for (const axis of ['years', 'ages', 'fleets', 'habitats'] as const) {
    const large = cost({ ...base, [axis]: 10 * base[axis] });
    const note = axis === 'habitats' ? ' (the movement matrix grows 100-fold)' : '';
    console.log(
      `  ten times the ${axis}: time × ${(large.seconds / small.seconds).toFixed(1)}, memory × ${(large.bytes / small.bytes).toFixed(1)}${note}`,
    );
  }
  const [short, long] = compileSeconds([base, { ...base, years: 10 * base.years }]);
  console.log(
    `Compiling takes ${(1000 * short).toFixed(0)} ms, and with ten times the years × ${(long / short).toFixed(1)}.`,
  );
}
