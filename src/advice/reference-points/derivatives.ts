/** Derivatives of solved equilibria against the parameters, by the implicit function theorem. */
import { Matrix, solve } from 'ml-matrix';
import { addScaled } from '../../numerics/dense.js';
import { range } from '../../numerics/lists.js';
import { largestLogWeight, type EffortResponse, type EquilibriumPoint } from './effort-response.js';
import type { Found } from './targets.js';

/** A number, with its gradient against the parameters where errors are wanted. */
export interface Tracked {
  value: number;
  gradient?: Float64Array;
}

/** Σ weight × gradient, if every term has one. */
function combined(terms: [number, Float64Array | undefined][]): Float64Array | undefined {
  const result = terms[0]?.[1] && new Float64Array(terms[0][1].length);
  for (const [weight, gradient] of terms) {
    if (!result || !gradient) return undefined;
    addScaled(result, weight, gradient);
  }
  return result;
}

export function trackedSum(terms: readonly Tracked[]): Tracked {
  const value = terms.reduce((sum, term) => sum + term.value, 0);
  return { value, gradient: combined(terms.map(({ gradient }) => [1, gradient])) };
}

/** `factor × tracked + offset` */
export function trackedLine({ value, gradient }: Tracked, factor: number, offset = 0): Tracked {
  return { value: factor * value + offset, gradient: combined([[factor, gradient]]) };
}

export function trackedProduct(left: Tracked, right: Tracked): Tracked {
  const gradient = combined([
    [right.value, left.gradient],
    [left.value, right.gradient],
  ]);
  return { value: left.value * right.value, gradient };
}

/** Nothing where `below` is 0. */
export function trackedRatio(above: Tracked, below: Tracked): Tracked | undefined {
  if (below.value === 0) return undefined;
  const value = above.value / below.value;
  const gradient = combined([
    [1 / below.value, above.gradient],
    [-value / below.value, below.gradient],
  ]);
  return { value, gradient };
}

export function rowsOf(matrix: Float64Array, width: number): Float64Array[] {
  return range(0, matrix.length / width - 1).map((row) => matrix.subarray(row * width, (row + 1) * width));
}

/** The derivatives of each of a point's values. */
interface Linearised {
  /** Against the parameters, at a fixed multiplier. */
  rows: Float64Array[];
  /** Against the multiplier. */
  slopes: number[];
}

/** Lets the weights of the share groups follow the parameters and the multiplier, so that the shares still hold. */
function holdShares(point: EquilibriumPoint, { rows, slopes }: Linearised, byWeight: number[][]): void {
  const equations = range(1, point.graph.weights).map((group) => point.places.shareErrors.start + group);
  const causes = equations.map((row) => [...rows[row], slopes[row]]);
  const changes = solve(new Matrix(equations.map((row) => byWeight[row])), new Matrix(causes)).to2DArray();
  changes.forEach((change, weight) => {
    const byParameter = Float64Array.from(change.slice(0, -1));
    rows.forEach((row, place) => {
      addScaled(row, -byWeight[place][weight], byParameter);
      slopes[place] -= byWeight[place][weight] * change[byParameter.length];
    });
  });
}

/** `effortRows` are the derivatives of the recent effort, [cell][parameter]. */
function linearise(point: EquilibriumPoint, effortRows: Float64Array[]): Linearised {
  const { graph, inputs } = point;
  const cells = effortRows.length;
  const rows = rowsOf(graph.compiled.jacobian(inputs, 'all', 'values'), inputs.values.length);
  const byFishing = rowsOf(graph.compiled.jacobian(inputs, 'all', 'fishing'), inputs.fishing.length);
  rows.forEach((row, place) =>
    effortRows.forEach((effort, cell) => {
      if (inputs.fishing[cell] !== 0) addScaled(row, byFishing[place][cell], effort);
    }),
  );
  const linearised = { rows, slopes: byFishing.map((row) => row[cells]) };
  const logWeights = inputs.fishing.slice(cells + 1);
  if (graph.weights > 0 && logWeights.every((weight) => Math.abs(weight) < largestLogWeight)) {
    const byWeight = byFishing.map((row) => Array.from(row.subarray(cells + 1)));
    holdShares(point, linearised, byWeight);
  }
  return linearised;
}

/**
 * The gradient of each value of a solved equilibrium. With c(m, θ) = 0 as its criterion, the multiplier m follows the
 * parameters θ by dm/dθ = −(∂c/∂θ) / (∂c/∂m).
 */
export function gradientsAt(
  equilibria: EffortResponse,
  { multiplier, criterion }: Pick<Found, 'multiplier' | 'criterion'>,
  effortRows: Float64Array[],
): Float64Array[] {
  const here = linearise(equilibria.at(multiplier), effortRows);
  if (!criterion) return here.rows;
  const place = equilibria.graph.places[criterion.quantity].start;
  const moving = criterion.moving(multiplier);
  const byParameter = new Float64Array(here.rows[0].length);
  let byMultiplier = 0;
  for (const term of [...moving, ...criterion.fixed]) {
    const there = term.multiplier === multiplier ? here : linearise(equilibria.at(term.multiplier), effortRows);
    addScaled(byParameter, term.weight, there.rows[place]);
    if (moving.includes(term)) byMultiplier += term.weight * there.slopes[place];
  }
  here.rows.forEach((row, value) => addScaled(row, -here.slopes[value] / byMultiplier, byParameter));
  return here.rows;
}
