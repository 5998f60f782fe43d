import { blankVector } from '../dense.js';
import { iterateAt, noiseOf, type BoundedProblem, type Iterate } from './problem.js';

/** Wolfe's constants: the share of the promised decrease that a step must give, and of the slope that may remain. */
const decrease = 1e-4;
const flattening = 0.9;
const maxTrials = 25;

interface Trial {
  length: number;
  iterate: Iterate;
  /** The slopes at the start and at the trial, along the straight line between them, for a unit of `length`. */
  firstSlope: number;
  slope: number;
}

export interface Line {
  from: Iterate;
  /** Downhill, and not out of a bound on which the start stands. */
  direction: Float64Array;
  reach: Float64Array;
}

function trialAt(problem: BoundedProblem, { from, direction }: Line, length: number): Trial {
  const { lower, upper } = problem;
  const point = blankVector(direction.length);
  for (let i = 0; i < point.length; i++) {
    point[i] = Math.min(upper[i], Math.max(lower[i], from.point[i] + length * direction[i]));
  }
  const iterate = iterateAt(problem, point);
  let firstSlope = 0;
  let slope = 0;
  for (let i = 0; i < point.length; i++) {
    const change = (point[i] - from.point[i]) / length;
    firstSlope += change * from.gradient[i];
    slope += change * iterate.gradient[i];
  }
  return { length, iterate, firstSlope, slope };
}

/** Where rounding hides the change of the value, the slopes judge the step (Hager and Zhang's approximate Wolfe test). */
function isLower(from: Iterate, { length, iterate, firstSlope, slope }: Trial): boolean {
  const change = iterate.value - from.value;
  if (!(firstSlope < 0)) return false;
  if (Math.abs(change) <= noiseOf(from.value)) return slope <= -0.8 * firstSlope;
  return change <= decrease * length * firstSlope;
}

/** The minimum of the cubic through two trials, kept away from both. */
function between(near: Trial, far: Trial): number {
  const width = far.length - near.length;
  const rise = far.iterate.value - near.iterate.value;
  const mean = Math.abs(rise) <= noiseOf(near.iterate.value) ? (near.slope + far.slope) / 2 : rise / width;
  const bend = near.slope + far.slope - 3 * mean;
  const root = Math.sqrt(bend * bend - near.slope * far.slope);
  const share = 1 - (far.slope + root - bend) / (far.slope - near.slope + 2 * root);
  return near.length + width * (Number.isFinite(share) ? Math.min(0.7, Math.max(0.05, share)) : 0.2);
}

/** The lengths at which the first variable meets its bound, and the first runs out of reach. */
function limitsOf({ lower, upper }: BoundedProblem, { from, direction, reach }: Line): [number, number] {
  let toBound = Infinity;
  let longest = Infinity;
  for (let i = 0; i < direction.length; i++) {
    const speed = Math.abs(direction[i]);
    if (speed === 0) continue;
    const room = direction[i] > 0 ? upper[i] - from.point[i] : from.point[i] - lower[i];
    toBound = Math.min(toBound, room / speed);
    if (room > reach[i]) longest = Math.min(longest, reach[i] / speed);
  }
  return [toBound * (1 + 1e-12), longest];
}

/** A lower point along a direction, which bends along the bounds that it meets. Nothing if none was found. */
export function searchLine(problem: BoundedProblem, line: Line): Iterate | undefined {
  const { from, direction } = line;
  const [toBound, longest] = limitsOf(problem, line);
  let slope = 0;
  for (let i = 0; i < direction.length; i++) slope += direction[i] * from.gradient[i];
  let near: Trial = { length: 0, iterate: from, firstSlope: slope, slope };
  let far: Trial | undefined;
  let length = Math.min(1, longest);
  for (let count = 0; count < maxTrials; count++) {
    const trial = trialAt(problem, line, length);
    if (isLower(from, trial) && trial.iterate.value <= near.iterate.value + noiseOf(from.value)) {
      const isStillSteep = trial.slope < flattening * trial.firstSlope;
      if (!isStillSteep || length >= Math.min(longest, toBound) || (far && near.length > 0)) return trial.iterate;
      near = trial;
    } else far = trial;
    length = far ? between(near, far) : Math.min(longest, 4 * length);
    // A variable that lands on its bound can be held there; one that stops just short would block every later step.
    if (far && far.length > toBound && length < toBound) length = toBound;
  }
  return near.length > 0 ? near.iterate : undefined;
}
