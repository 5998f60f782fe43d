import '@tensorflow/tfjs-backend-cpu';
import { describe, expect, it } from 'vitest';
import * as t from '../../src/tensor/index.js';
import { expectClose, gradientAt, hessianTimes } from './close.js';
import { INPUT_SIZE, randomGraph, randomVector } from './random-graph.js';

/** What `scan` means: the step recorded over again for each iteration. */
function unrolled(count, initial, step) {
  let states = initial;
  const results = Array.from({ length: count }, (_, row) => {
    const { next, outputs = [] } = step(states, (rows) => t.unstack(rows)[row]);
    states = next.map((x, place) => t.broadcastTo(x, initial[place].shape));
    return outputs;
  });
  return { final: states, outputs: results[0].map((_, place) => t.stack(results.map((own) => own[place]))) };
}

const flat = (tensors) =>
  t.concat(
    tensors.map((x) => t.reshape(x, [-1])),
    0,
  );
const cycled = (x, length) =>
  t.gather(
    x,
    Array.from({ length }, (_, place) => place % x.shape[0]),
  );

/** Two loops in turn, whose bodies are random graphs of their states, of rows of several kinds, and of values from outside. */
function randomLoops(seed, x, scan) {
  const count = 2 + (seed % 4);
  const part = (from, length) => t.slice(x, 0, from, length);
  const blocks = Array.from({ length: count }, (_, row) => (row * row + seed) % 3);
  const step =
    (own) =>
    ([vector, scalar, lagged], each) => {
      const pieces = [
        vector,
        scalar,
        lagged,
        each(t.reshape(part(0, 4 * count), [count, 4])),
        each(t.transpose(t.reshape(t.exp(part(10, 3 * count)), [3, count]), [1, 0])),
        each(t.gather(t.reshape(t.square(part(20, 15)), [3, 5]), blocks)),
        each(t.broadcastTo(t.reshape(part(30, count), [count, 1]), [count, 2])),
        each(t.constant(blocks)),
        t.sigmoid(part(35, 25)),
      ];
      const results = randomGraph(own, cycled(flat(pieces), INPUT_SIZE), { smooth: true, steps: 12 });
      const all = flat(results);
      const next = t.concat([t.zeros([1]), t.mul(t.sigmoid(cycled(all, 6)), part(3, 6))], 0);
      const total = t.sigmoid(t.mul(t.sum(all), t.sum(part(50, 2))));
      return {
        next: [next, own % 3 === 0 ? t.constant(0.3) : total, [scalar, total, pieces[7]][own % 3]],
        outputs: [...results, vector, next, pieces[4], pieces[5], pieces[8]],
      };
    };
  const first = scan(count, [part(40, 7), t.sum(part(0, 3)), t.zeros([])], step(seed));
  const second = scan(count, first.final, step(seed + 1));
  return flat([...first.outputs, ...second.outputs.slice(seed % 3), ...second.final.slice(seed % 2)]);
}

const objectiveOf = (seed, scan) => (x) => {
  const watched = randomLoops(seed, x, scan);
  return { value: t.sum(t.sigmoid(t.mul(watched, t.constant(randomVector(seed, watched.shape[0]))))), watched };
};
const seeds = (count) => Array.from({ length: count * Number(process.env.FUZZ ?? 1) }, (_, seed) => seed);

describe('a loop', () => {
  it('gives the closed form of a geometric series, and its derivatives', () => {
    const objective = t.compileObjective(1, (ratio) => {
      const { outputs } = t.scan(50, [t.ones([1])], ([term]) => ({ next: [t.mul(term, ratio)], outputs: [term] }));
      return t.sum(outputs[0]);
    });
    expect(objective.value([0.25])).toBeCloseTo(1 / 0.75, 13);
    expectClose(gradientAt(objective, [0.25]), [1 / 0.75 ** 2], 1e-13);
    expectClose(hessianTimes(objective, [0.25], [1]), [2 / 0.75 ** 3], 1e-13);
  });

  it('has the values and the first and second derivatives of its steps recorded one by one', () => {
    for (const seed of seeds(18)) {
      const [x, direction] = [randomVector(seed), randomVector(seed + 1)];
      const [looped, expected] = [t.scan, unrolled].map((scan) => {
        const objective = t.compileObjective(INPUT_SIZE, objectiveOf(seed, scan));
        gradientAt(objective, direction);
        return [...objective.watch(x), ...gradientAt(objective, x), ...hessianTimes(objective, x, direction)];
      });
      expectClose(looped, expected, 1e-11);
    }
  });

  it('has their Jacobians, in forward and in reverse mode', () => {
    for (const seed of seeds(6)) {
      const x = randomVector(seed);
      const [looped, expected] = [t.scan, unrolled].map((scan) => {
        const compiled = t.compileFunction({ x: INPUT_SIZE }, (inputs) => {
          const many = randomLoops(seed, inputs.x, scan);
          return { many, few: t.slice(many, 0, many.shape[0] - 4, 4), one: t.sum(many) };
        });
        return ['few', 'many', 'one'].flatMap((name) => [...compiled.jacobian({ x }, name, 'x')]);
      });
      expectClose(looped, expected, 1e-11);
    }
  });

  it('is computed at once if it depends on constants alone', () => {
    for (const seed of seeds(6)) {
      const x = t.constant(randomVector(seed));
      expectClose(t.knownValues(randomLoops(seed, x, t.scan)), t.knownValues(randomLoops(seed, x, unrolled)), 1e-12);
    }
  });

  it('runs on a stock backend, to single precision', async () => {
    for (const seed of seeds(3)) {
      const x = randomVector(seed);
      const exact = t.compileObjective(INPUT_SIZE, objectiveOf(seed, unrolled));
      const stock = await t.compileOnTfjs(INPUT_SIZE, objectiveOf(seed, t.scan), { backend: 'cpu' });
      expectClose([stock.value(x), ...gradientAt(stock, x)], [exact.value(x), ...gradientAt(exact, x)], 1e-3);
      stock.dispose();
    }
  });

  it('refuses a tensor that has left it, or that comes from a loop around it', () => {
    let kept;
    const step = ([state]) => ({ next: [(kept = t.exp(state))] });
    t.scan(3, [t.zeros([2])], step);
    expect(() => t.add(kept, 1)).toThrow('Make it an output of the loop');
    const nested = ([outer]) => ({ next: t.scan(2, [outer], step).final });
    expect(() => t.scan(3, [t.zeros([2])], nested)).toThrow('cannot use the values of another');
    expect(() => t.scan(3, [], (_, each) => ({ next: [], outputs: [each(t.zeros([2]))] }))).toThrow('no row for each');
  });
});
