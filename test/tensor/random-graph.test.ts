import '@tensorflow/tfjs-backend-cpu';
import * as tf from '@tensorflow/tfjs-core';
import fc from 'fast-check';
import { describe, it } from 'vitest';
import { addN, compileFunction, compileObjective, compileOnTfjs, constant, evaluate } from '../../src/tensor/index.js';
import { expectClose, finiteDifference, gradientAt, hessianTimes } from './close.js';
import { INPUT_SIZE, randomGraph, randomObjective, randomVector, tfjsOperations } from './random-graph.js';

tf.enableProdMode();

/** FUZZ=50 runs fifty times as many graphs. */
function forRandomGraphs(runs, check) {
  const property = fc.asyncProperty(fc.noBias(fc.nat()), async (seed) => void (await check(seed, randomVector(seed))));
  return fc.assert(property, { seed: 1, numRuns: runs * Number(process.env.FUZZ ?? 1), endOnFailure: true });
}

const compileGraph = (seed, options, target) =>
  compileFunction({ x: INPUT_SIZE }, ({ x }) => ({ ...randomGraph(seed, x, options) }), { target });
const dot = (a, b) => a.reduce((total, value, i) => total + value * b[i], 0);

describe('random graphs', () => {
  it("have the values of tfjs's cpu backend", () =>
    forRandomGraphs(60, (seed, x) => {
      const results = compileGraph(seed).run({ x });
      tf.tidy(() => {
        const expected = randomGraph(seed, tf.tensor(Float32Array.from(x)), { operations: tfjsOperations });
        expected.forEach((y, i) => expectClose(results[i], y.dataSync(), 1e-4));
      });
    }));

  it.each(['simd', 'javascript'])('give the same values compiled to %s as folded', (target) =>
    forRandomGraphs(80, (seed, x) => {
      const compiled = compileGraph(seed, { steps: 40 }, target);
      compiled.run({ x: randomVector(seed + 1) });
      const results = compiled.run({ x });
      const expected = evaluate(() => ({ ...randomGraph(seed, constant(x), { steps: 40 }) }));
      for (const name in expected) expectClose(results[name], expected[name], 1e-12);
    }),
  );

  it('have first and second derivatives that match finite differences', () =>
    forRandomGraphs(80, (seed, x) => {
      const objective = compileObjective(INPUT_SIZE, (p) => randomObjective(seed, p, { smooth: true }));
      const direction = randomVector(seed + 1);
      const slope = finiteDifference((p) => [objective.value(p)], x, direction, 2e-5);
      expectClose([dot(gradientAt(objective, x), direction)], slope, 1e-6);
      const curvature = finiteDifference((p) => gradientAt(objective, p), x, direction, 2e-5);
      expectClose(hessianTimes(objective, x, direction), curvature, 1e-6);
    }));

  it('have third derivatives that match finite differences, along one direction or two', () =>
    forRandomGraphs(40, (seed, x) => {
      const objective = compileObjective(INPUT_SIZE, (p) => randomObjective(seed, p, { smooth: true }));
      const v = randomVector(seed + 1);
      for (const w of [v, randomVector(seed + 2)]) {
        const gradient = new Float64Array(INPUT_SIZE);
        objective.curvatureGradient(x, v, w, gradient);
        expectClose(
          gradient,
          finiteDifference((p) => hessianTimes(objective, p, v), x, w, 2e-5),
          1e-6,
        );
      }
    }));

  it('have Jacobians that match finite differences, between kinks', () =>
    forRandomGraphs(60, (seed, x) => {
      const compiled = compileGraph(seed);
      const direction = randomVector(seed + 1);
      const expected = finiteDifference((p) => compiled.run({ x: p })[0], x, direction, 1e-8);
      const jacobian = compiled.jacobian({ x }, '0', 'x');
      const actual = expected.map((_, row) => dot(direction, jacobian.subarray(row * INPUT_SIZE)));
      expectClose(actual, expected, 1e-5);
    }));

  it('have the same Jacobian by differentiating the graph as by differentiating the compiled loops', () =>
    forRandomGraphs(60, (seed, x) => {
      const build = (p) => ({ value: randomObjective(seed, p), watched: randomGraph(seed, p)[0] });
      const objective = compileObjective(INPUT_SIZE, build);
      expectClose(objective.watchedJacobian(x), compileGraph(seed).jacobian({ x }, '0', 'x'), 1e-12);
    }));

  it('give the same derivatives in SIMD as in JavaScript', () =>
    forRandomGraphs(60, (seed, x) => {
      const direction = randomVector(seed + 1);
      const [simd, plain] = ['simd', 'javascript'].map((target) => {
        const objective = compileObjective(INPUT_SIZE, (p) => randomObjective(seed, p), { target });
        return [objective.value(x), ...gradientAt(objective, x), ...hessianTimes(objective, x, direction)];
      });
      expectClose(simd, plain, 1e-12);
    }));

  it('give the same derivatives in SIMD as in JavaScript, many to a module', () =>
    forRandomGraphs(2, (seed, x) => {
      const build = (p) => addN(Array.from({ length: 20 }, (_, i) => randomObjective(seed + i, p)));
      const [simd, plain] = ['simd', 'javascript'].map((target) => compileObjective(INPUT_SIZE, build, { target }));
      expectClose(gradientAt(simd, x), gradientAt(plain, x), 1e-12);
      expectClose(hessianTimes(simd, x, x), hessianTimes(plain, x, x), 1e-12);
    }));

  it('run on a stock backend, to single precision', () =>
    forRandomGraphs(30, async (seed, x) => {
      const build = (p) => randomObjective(seed, p, { smooth: true });
      const [exact, stock] = [
        compileObjective(INPUT_SIZE, build),
        await compileOnTfjs(INPUT_SIZE, build, { backend: 'cpu' }),
      ];
      expectClose([stock.value(x), ...gradientAt(stock, x)], [exact.value(x), ...gradientAt(exact, x)], 1e-3);
      stock.dispose();
    }));
});
