import '@tensorflow/tfjs-backend-cpu';
import * as tf from '@tensorflow/tfjs-core';
import { afterEach, describe, expect, it, vi } from 'vitest';
import * as t from '../../src/tensor/index.js';
import { expectClose, gradientAt, hessianTimes } from './close.js';

tf.enableProdMode();

/** Σ exp(data) x₀ + x₀² x₁³, watching x₀ x₁ and x₁². */
function build(x, data) {
  const [a, b] = t.unstack(x);
  const value = t.add(t.mul(t.sum(t.exp(data)), a), t.mul(t.square(a), t.pow(b, 3)));
  return { value, watched: t.stack([t.mul(a, b), t.square(b)]) };
}

const point = Float64Array.of(2, 3);
const data = Float64Array.of(0, 0, 0);

describe.each(['simd', 'javascript'])('an objective in %s', (target) => {
  const compile = () => t.compileObjective(2, build, { data, target });

  it('gives its value, gradient and Hessian', () => {
    const objective = compile();
    const columns = new Float64Array(4);
    objective.hessianColumns(point, [1, 0], columns);
    expect(objective.value(point)).toBe(114);
    expect([...gradientAt(objective, point)]).toEqual([111, 108]);
    expect([...columns]).toEqual([108, 72, 54, 108]);
    expect([...hessianTimes(objective, point, [1, -1])]).toEqual([-54, 36]);
  });

  it('gives the watched values and their Jacobian', () => {
    const objective = compile();
    expect([...objective.watch(point)]).toEqual([6, 9]);
    expect([...objective.watchedJacobian(point)]).toEqual([3, 2, 0, 6]);
    expect([...objective.watchedJacobian(point, { start: 1, length: 1 })]).toEqual([0, 6]);
  });

  it('does not mistake one point for another, in any order of calls', () => {
    const objective = compile();
    const moving = point.slice();
    for (const a of [2, 2, 1, 2]) {
      moving[0] = a;
      expect(gradientAt(objective, moving)[1]).toBe(27 * a * a);
      expect(hessianTimes(objective, moving, [0, 1])[1]).toBe(18 * a * a);
      expect(objective.value(moving)).toBe(3 * a + 27 * a * a);
    }
  });

  it('swaps its data, for second derivatives too', () => {
    const objective = t.compileObjective(1, (x, y) => t.mul(t.square(x), t.square(y)), {
      data: Float64Array.of(1),
      target,
    });
    expect([objective.value([3]), ...hessianTimes(objective, [3], [1])]).toEqual([9, 2]);
    objective.setData([2]);
    expect([objective.value([3]), ...hessianTimes(objective, [3], [1])]).toEqual([36, 8]);
  });

  it('survives a structured clone, with its current data', () => {
    const objective = compile();
    objective.setData([0, 0, -Infinity]);
    const copy = t.restoreObjective(structuredClone(objective.serialize()), { target });
    objective.setData(data);
    expect([...gradientAt(copy, point)]).toEqual([110, 108]);
    expect([...hessianTimes(copy, point, [1, 0])]).toEqual([54, 108]);
  });

  it('may be constant, linear or without parameters', () => {
    const flat = t.compileObjective(2, () => t.constant(5), { target });
    const linear = t.compileObjective(2, (x) => t.sum(x), { target });
    expect([flat.value(point), ...gradientAt(flat, point), ...hessianTimes(flat, point, point)]).toEqual([
      5, 0, 0, 0, 0,
    ]);
    expect([...gradientAt(linear, point), ...hessianTimes(linear, point, point)]).toEqual([1, 1, 0, 0]);
    expect(t.compileObjective(0, (x) => t.add(t.sum(x), 2), { target }).valueAndGradient([], new Float64Array(0))).toBe(
      2,
    );
  });
});

describe('an objective', () => {
  afterEach(() => vi.unstubAllGlobals());

  it('refuses vectors of the wrong length, and a result that is not one number', () => {
    const objective = t.compileObjective(2, build, { data });
    expect(() => objective.value([1])).toThrow('Expected 2 values for the parameters, but got 1.');
    expect(() => objective.setData([1])).toThrow('Expected 3 values for the data');
    expect(() => objective.hessianColumns(point, [2], new Float64Array(2))).toThrow('Index 2');
    expect(() => t.compileObjective(2, (x) => x)).toThrow('An objective is one number, not [2].');
  });

  it('falls back on JavaScript where there is no WebAssembly', () => {
    vi.stubGlobal('WebAssembly', undefined);
    expect(t.compileObjective(2, build, { data }).value(point)).toBe(114);
  });

  it('falls back on JavaScript where WebAssembly is refused its memory', () => {
    const refusing = vi.spyOn(WebAssembly, 'Memory').mockImplementation(() => {
      throw new RangeError('could not allocate memory');
    });
    expect([...hessianTimes(t.compileObjective(2, build, { data }), point, [1, 0])]).toEqual([54, 108]);
    refusing.mockRestore();
  });

  it("puts back the caller's backend of tfjs, and leaves none of its own", async () => {
    await tf.setBackend('cpu');
    t.compileObjective(2, build, { data });
    expect([tf.getBackend(), ...tf.engine().backendNames()]).toEqual(['cpu', 'cpu']);
    expect([
      ...tf
        .grad((x) => tf.customGrad((y) => ({ value: y.clone(), gradFunc: (d) => d }))(x))(tf.scalar(1))
        .dataSync(),
    ]).toEqual([1]);
  });
});

describe('a stock backend', () => {
  it('runs the functions that tfjs lacks, and frees its memory', async () => {
    const special = (x) =>
      t.add(t.max(t.lgamma(x)), t.sum(t.whereGreater(x, 2.5, t.meanDecay(t.mul(x, 1e-4)), t.normalCdf(x))));
    const before = tf.memory().numTensors;
    const [exact, stock] = [t.compileObjective(2, special), await t.compileOnTfjs(2, special, { backend: 'cpu' })];
    expectClose(
      [stock.value(point), ...gradientAt(stock, point)],
      [exact.value(point), ...gradientAt(exact, point)],
      1e-6,
    );
    stock.dispose();
    expect(tf.memory().numTensors).toBe(before);
  });

  it('says how to install tfjs-node when that is absent', async () => {
    await expect(t.compileOnTfjs(2, build)).rejects.toThrow('npm install @tensorflow/tfjs-node@4.22.0');
  });
});
