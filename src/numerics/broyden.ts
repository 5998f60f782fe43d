/** A system in which each residual rises with its own unknown, at a slope near 1, and depends less on the others. */
export interface BoundedSystem {
  residuals(point: readonly number[]): number[];
  lower: readonly number[];
  upper: readonly number[];
  tolerance: number;
}

/** Where a search stands. One that has ended is a good start for a like system. */
export interface Search {
  point: number[];
  /** An estimate of the inverse Jacobian, by rows. Default: the identity. */
  inverse?: number[][];
}

export interface SystemSolution extends Search {
  solved: boolean;
  /** For each unknown, 1 if it presses on its upper bound, −1 on its lower, and 0 if its residual is met. */
  pressing: number[];
}

const longestStep = 2;

function scaledIdentity(size: number, scale: number): number[][] {
  return Array.from({ length: size }, (_, row) => Array.from({ length: size }, (_, to) => (row === to ? scale : 0)));
}

function inner(left: readonly number[], right: readonly number[]): number {
  let sum = 0;
  for (let place = 0; place < left.length; place++) sum += left[place] * right[place];
  return sum;
}

/** Broyden's update of an inverse, or nothing if the residuals did not rise along the step. */
function updated(inverse: number[][], step: number[], change: number[]): number[][] | undefined {
  const predicted = inverse.map((row) => inner(row, change));
  const agreement = inner(step, predicted);
  if (!(agreement > 1e-10 * inner(step, step))) return undefined;
  const along = step.map((_, column) => inverse.reduce((sum, row, place) => sum + step[place] * row[column], 0));
  return inverse.map((row, place) =>
    row.map((entry, column) => entry + ((step[place] - predicted[place]) * along[column]) / agreement),
  );
}

/** Solves by Broyden's method within bounds. The last call of `residuals` is at the point that it gives. */
export function solveSystem({ residuals, lower, upper, tolerance }: BoundedSystem, start: Search): SystemSolution {
  const within = (value: number, place: number): number => Math.min(upper[place], Math.max(lower[place], value));
  const size = start.point.length;
  let point = start.point.map(within);
  let inverse = start.inverse ?? scaledIdentity(size, 1);
  let last: { point: number[]; unmet: number[]; pressing: number[] } | undefined;
  let stalls = 0;
  for (let round = 0; ; round++) {
    const all = residuals(point);
    const pressing = all.map((value, place) =>
      value < 0 && point[place] >= upper[place] ? 1 : value > 0 && point[place] <= lower[place] ? -1 : 0,
    );
    const unmet = all.map((value, place) => (pressing[place] ? 0 : value));
    const solved = unmet.every((value) => Math.abs(value) <= tolerance);
    if (solved || round === 150 || unmet.some(Number.isNaN)) return { point, inverse, solved, pressing };

    const before = last;
    if (round % 25 === 24 || pressing.some((side, place) => side !== (before?.pressing[place] ?? 0))) {
      inverse = scaledIdentity(size, 1);
    } else if (before) {
      const step = point.map((value, place) => value - before.point[place]);
      const change = unmet.map((value, place) => value - before.unmet[place]);
      const next = updated(inverse, step, change);
      stalls = next ? 0 : stalls + 1;
      inverse = next ?? scaledIdentity(size, 4 ** (stalls - 1));
    }
    last = { point, unmet, pressing };
    const step = inverse.map((row) => -inner(row, unmet));
    const shortening = Math.max(1, ...step.map((length) => Math.abs(length) / longestStep));
    point = point.map((value, place) => within(value + step[place] / shortening, place));
  }
}
