import { describe, expect, it } from 'vitest';
import { solveSystem } from '../../src/numerics/broyden.js';
import { fallNear, firstFall } from '../../src/numerics/roots.js';

describe('roots in one unknown', () => {
  it('are found in a few steps where the function is smooth', () => {
    let calls = 0;
    expect(firstFall((x) => (calls++, 2 - x ** 3), [0, 4])).toBeCloseTo(Math.cbrt(2), 11);
    expect(calls).toBeLessThan(16);
  });

  it('are found beside a level stretch, and at the first of several falls', () => {
    expect(firstFall((x) => Math.max(0, 1 - x) - 0.01, [0, 100])).toBeCloseTo(0.99, 10);
    expect(firstFall(Math.sin, [-2, 1, 4, 7, 10])).toBeCloseTo(Math.PI, 10);
  });

  it('are said to be missing', () => {
    expect([firstFall(() => 1, [0, 1]), firstFall(() => -1, [0, 1]), fallNear((x) => 100 - x, 1)]).toEqual([
      'above',
      'below',
      undefined,
    ]);
    expect(fallNear((x) => 3 - x, 5)).toBeCloseTo(3, 10);
  });
});

describe('a bounded system', () => {
  /** Two fleets' catches of one stock of 1, against their targets, from log F. */
  const solve = (targets: number[]) =>
    solveSystem(
      {
        residuals(point) {
          const z = Math.exp(point[0]) + Math.exp(point[1]);
          return point.map((logF, fleet) => logF + Math.log(-Math.expm1(-z) / z / targets[fleet]));
        },
        lower: [-20, -20],
        upper: [1, 1],
        tolerance: 1e-12,
      },
      { point: [-4, -4] },
    );

  it('is solved inside its bounds', () => {
    const { point, solved } = solve([0.6, 0.3]);
    expect(solved).toBe(true);
    expect(point.map(Math.exp)).toEqual([2 / 3, 1 / 3].map((share) => expect.closeTo(share * Math.log(10), 9)));
  });

  it('meets what it can while one unknown presses on a bound', () => {
    expect(solve([5, 0.1])).toMatchObject({ solved: true, pressing: [1, 0] });
  });
});
