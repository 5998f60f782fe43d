import { expect, it } from 'vitest';
import { range } from '../../src/numerics/lists.js';
import { peaksOver } from '../../src/numerics/peaks.js';

it('finds the greatest excess of a Beverton-Holt curve, at √α − 1, to seven digits', () => {
  const grid = range(-20, 30).map((step) => 1.15 ** step);
  for (const alpha of [2, 5, 30]) {
    const peaks = peaksOver((eggs) => (alpha * eggs) / (1 + eggs) - eggs, grid);
    expect(peaks.map(({ at }) => at / (Math.sqrt(alpha) - 1))).toEqual([expect.closeTo(1, 7)]);
  }
});

it('finds every peak, and takes no level stretch for one', () => {
  const grid = range(0, 10);
  expect(peaksOver(Math.sin, grid).map(({ at }) => at / Math.PI)).toEqual([0.5, 2.5].map((x) => expect.closeTo(x, 7)));
  expect(peaksOver((x) => Math.min(x, 3), grid)).toEqual([]);
});
