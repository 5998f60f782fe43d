import { describe, expect, it } from 'vitest';
import * as t from '../../src/tensor/index.js';

const EULER = 0.5772156649015329;
const spaced = (from, to, count = 2001) =>
  Array.from({ length: count }, (_, i) => from + ((to - from) * i) / (count - 1));
const geometric = (from, to) => spaced(Math.log(from), Math.log(to)).map(Math.exp);
const bothSigns = (values) => [...values, ...values.map((x) => -x)];
const worstRatio = (actual, expected) =>
  Math.max(...expected.map((y, i) => (y === actual[i] ? 0 : Math.abs(actual[i] / y - 1))));

describe.each(['simd', 'javascript'])('functions in %s', (target) => {
  const apply = (f, x) => [...t.compileFunction({ x: x.length }, ({ x }) => ({ y: f(x) }), { target }).run({ x }).y];

  /** The first and second derivatives of an elementwise function. */
  function derivatives(f, x) {
    const objective = t.compileObjective(x.length, (p) => t.sum(f(p)), { target });
    const [first, second] = [new Float64Array(x.length), new Float64Array(x.length)];
    objective.valueAndGradient(x, first);
    objective.hessianTimes(
      x,
      x.map(() => 1),
      second,
    );
    return [[...first], [...second]];
  }

  it.each([
    ['exp', [...spaced(-708, 709), ...spaced(-1, 1)], Math.exp, 7e-16],
    ['log', [...geometric(1e-320, 1e308), ...spaced(0.5, 2)], Math.log, 7e-16],
    ['expm1', bothSigns([...geometric(1e-300, 700), ...spaced(0, 1)]), Math.expm1, 2e-14],
    ['log1p', [...geometric(1e-300, 1e300), ...spaced(-0.999, 2)], Math.log1p, 1e-15],
    ['sigmoid', spaced(-700, 700), (x) => Math.exp(x) / (1 + Math.exp(x)), 1e-15],
    ['softplus', spaced(-700, 700), (x) => Math.log1p(Math.exp(x)), 1e-15],
    ['meanDecay', bothSigns([...geometric(1e-300, 700), ...spaced(1e-3, 1)]), (z) => -Math.expm1(-z) / z, 2e-14],
  ])('%s is accurate over its range', (name, x, reference, tolerance) => {
    expect(worstRatio(apply(t[name], x), x.map(reference))).toBeLessThan(tolerance);
  });

  it.each(['exp', 'log', 'expm1', 'log1p', 'sqrt'])('%s treats special values as Math does', (name) => {
    const x = [NaN, Infinity, -Infinity, 0, -1, -2e3, 2e3, 1e308, -1e308];
    apply(t[name], x).forEach((y, i) => {
      const expected = Math[name](x[i]);
      if (Number.isFinite(expected) && expected !== 0) expect(y / expected).toBeCloseTo(1, 14);
      else expect(y).toBe(expected);
    });
  });

  it('raises zero, negative and huge bases as Math does', () => {
    const bases = [0, -2, 1e200, 1e-200, Infinity, NaN];
    for (const exponent of [4, -3, 1.3]) {
      expect(apply((x) => t.pow(x, exponent), bases)).toEqual(bases.map((base) => base ** exponent));
    }
    expect(derivatives((x) => t.pow(t.constant([0, 1]), x), [2.5, 2.5])).toEqual([
      [0, 0],
      [0, 0],
    ]);
  });

  it('gives the normal distribution, far into its tail', () => {
    // From R's pnorm.
    const x = [-37, -20, -8, -3, -1, 0, 0.5, 2, 9];
    const expected = [
      5.725571222524577e-300, 2.7536241186062337e-89, 6.220960574271785e-16, 0.0013498980316300946, 0.15865525393145705,
      0.5, 0.691462461274013, 0.9772498680518208, 1,
    ];
    expect(worstRatio(apply(t.normalCdf, x), expected)).toBeLessThan(2e-15);
    expect(apply(t.normalCdf, [-Infinity, Infinity, NaN])).toEqual([0, 1, NaN]);
  });

  it('gives lgamma and its derivatives at the integers and at one half', () => {
    const x = spaced(1, 60, 60);
    const upTo = (n, term) => x.slice(0, n - 1).reduce((total, k) => total + term(k), 0);
    const [first, second] = derivatives(t.lgamma, x);
    apply(t.lgamma, x).forEach((y, i) => expect(y).toBeCloseTo(upTo(x[i], Math.log), 12));
    expect(
      worstRatio(
        first,
        x.map((n) => upTo(n, (k) => 1 / k) - EULER),
      ),
    ).toBeLessThan(1e-14);
    expect(
      worstRatio(
        second,
        x.map((n) => Math.PI ** 2 / 6 - upTo(n, (k) => 1 / k ** 2)),
      ),
    ).toBeLessThan(1e-13);
    expect(apply(t.lgamma, [0.5])[0]).toBeCloseTo(0.5 * Math.log(Math.PI), 13);
    expect(apply(t.lgamma, [0, -0.5])).toEqual([Infinity, NaN]);
  });

  it('differentiates meanDecay twice, through zero', () => {
    const z = [0, ...bothSigns([1e-12, 1e-5, 0.031, 0.032, 0.124, 0.126, 0.49, 0.51, 2])];
    const moment = (k) => (x) => {
      let total = 0;
      for (let n = 0, term = 1; n < 40; term *= -x / ++n) total += term / (n + k + 1);
      return total;
    };
    const [first, second] = derivatives(t.meanDecay, z);
    expect(
      worstRatio(
        first,
        z.map((x) => -moment(1)(x)),
      ),
    ).toBeLessThan(5e-13);
    expect(worstRatio(second, z.map(moment(2)))).toBeLessThan(1e-13);
  });

  it('keeps a NaN in the branch not taken out of values and derivatives', () => {
    const f = (x) => t.whereGreater(x, 0, t.mul(t.sqrt(x), t.log(x)), t.mul(3, x));
    expect(apply(f, [-1, 0, 1])).toEqual([-3, 0, 0]);
    expect(derivatives(f, [-1, 0, 1])).toEqual([
      [3, 3, 1],
      [0, 0, 0],
    ]);
  });

  it('keeps the slope of a floored logarithm finite', () => {
    expect(derivatives((x) => t.maximum(t.log(x), -10), [0, 2])[0]).toEqual([0, 0.5]);
  });

  it('shares the derivative of a maximum among ties', () => {
    expect(derivatives(t.max, [1, 4, 4])[0]).toEqual([0, 0.5, 0.5]);
  });

  it('takes numbers in double precision', () => {
    expect(apply((x) => t.mul(x, 0.1), [1])).toEqual([0.1]);
  });
});
