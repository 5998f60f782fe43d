import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { range } from '../../src/numerics/lists.js';
import { minimise } from '../../src/numerics/optimiser/minimise.js';
import { randomStream } from '../../src/numerics/random.js';

function solve(
  evaluate,
  start: number[],
  { lower = -Infinity, upper = Infinity, series = undefined, ...options } = {},
) {
  const each = (bound: number) => new Float64Array(start.length).fill(bound);
  const problem = { evaluate, lower: each(lower), upper: each(upper), series };
  return minimise(problem, { start: Float64Array.from(start), tolerance: 1e-8, maxIterations: 5000, ...options });
}

function rosenbrock(x, gradient) {
  let value = 0;
  gradient.fill(0);
  for (let i = 0; i < x.length; i += 2) {
    const valley = x[i + 1] - x[i] ** 2;
    value += 100 * valley ** 2 + (1 - x[i]) ** 2;
    gradient[i] = -400 * valley * x[i] - 2 * (1 - x[i]);
    gradient[i + 1] = 200 * valley;
  }
  return value;
}

describe('minimise', () => {
  it.each([2, 300])("finds the minimum of Rosenbrock's function of %i variables", async (size) => {
    const start = range(1, size).map((i) => (i % 2 ? -1.2 + i / 1000 : 1));
    const { point } = await solve(rosenbrock, start, { series: [range(0, size - 1)] });
    for (const x of point) expect(x).toBeCloseTo(1, 6);
  });

  it('ends exactly on a bound', async () => {
    const { point } = await solve(rosenbrock, [-1.2, 0.3], { upper: 0.5 });
    expect(point[0]).toBe(0.5);
    expect(point[1]).toBeCloseTo(0.25, 9);
  });

  it('meets the conditions of a minimum on badly scaled quadratics in a box', async () => {
    const property = fc.asyncProperty(fc.integer({ min: 1, max: 130 }), fc.nat(), async (size, seed) => {
      const random = randomStream(seed);
      const list = (make) => Array.from({ length: size }, make) as number[];
      const scales = list(() => 10 ** random.uniform(-1.5, 1.5));
      const rows = range(0, size + 1).map(() => list((_, i) => random.normal(0, scales[i])));
      const centre = list(() => random.normal(0, 1));
      function quadratic(x, gradient) {
        gradient.fill(0);
        return rows.reduce((value, row) => {
          const residual = row.reduce((sum, weight, i) => sum + weight * (x[i] - centre[i]), 0);
          row.forEach((weight, i) => (gradient[i] += residual * weight));
          return value + residual ** 2 / 2;
        }, 0);
      }
      const { point, gradient } = await solve(
        quadratic,
        list(() => random.uniform(-1, 1)),
        { lower: -1, upper: 1 },
      );
      point.forEach((x, i) => expect(Math.abs(Math.max(-1, Math.min(1, x - gradient[i])) - x)).toBeLessThan(1e-7));
    });
    await fc.assert(property, { seed: 2, numRuns: 8 });
  });

  it('steps back from points that are not finite', async () => {
    const { point } = await solve(([x], gradient) => ((gradient[0] = 100 - 1 / x), 100 * x - Math.log(x)), [5]);
    expect(point[0]).toBeCloseTo(0.01, 10);
  });

  it('goes on by the gradient where rounding hides the change of the value', async () => {
    const { gradient } = await solve((x, slopes) => 1e12 + rosenbrock(x, slopes), [0.9, 0.7]);
    expect(Math.hypot(...gradient)).toBeLessThan(2e-8);
  });

  it('is not deceived by the small gradient of a large variable', async () => {
    const wide = ([x], gradient) => ((gradient[0] = (x - 3e9) / 1e18), (x - 3e9) ** 2 / 2e18);
    expect((await solve(wide, [1e9])).point[0] / 3e9).toBeCloseTo(1, 5);
  });

  it('leaves a variable without effect where it is', async () => {
    const { point } = await solve(([x], gradient) => ((gradient[0] = Math.sinh(x - 2)), Math.cosh(x - 2)), [-3, 7]);
    expect([...point]).toEqual([expect.closeTo(2, 7), 7]);
  });

  it('gives up soon on a kink, at its bottom', async () => {
    const kinked = ([x, y], gradient) => (
      gradient.set([x > 0.3 ? 1 : -2, 2 * y]),
      Math.max(x - 0.3, 0.6 - 2 * x) + y * y
    );
    const { point, iterations } = await solve(kinked, [2, 1]);
    expect(point[0]).toBeCloseTo(0.3, 6);
    expect(iterations).toBeLessThan(500);
  });

  it('stops when told to, at a better point than its start', async () => {
    const { value, iterations } = await solve(rosenbrock, [-1.2, 1], { proceed: async (_, done) => done < 3 });
    expect(iterations).toBe(3);
    expect(value).toBeLessThan(24.2);
  });
});
