import { ELEMENTWISE, type ScalarFunction } from './elementwise.js';
import { axesWhere, isContiguous, pickAxes, positions, sizeOf, type Layout, type Shape } from './layout.js';
import { constantTensor, whole, type NodeOf, type Recipe, type Tensor } from './node.js';
import { record } from './record.js';

type Computed = Extract<Recipe, { kind: 'map' | 'sum' | 'max' | 'cumsum' }>;
type Constant = Tensor & { node: NodeOf<'constant'> };

/** The elements of an array in a layout's order. They may share the array's memory. */
export function elementsOf(values: Float64Array, layout: Layout): Float64Array {
  if (isContiguous(layout)) return values.subarray(layout.offset, layout.offset + sizeOf(layout.shape));
  const from = positions(layout);
  const result = new Float64Array(from.length);
  for (let i = 0; i < from.length; i++) result[i] = values[from[i]];
  return result;
}

export function isConstant(x: Tensor): x is Constant {
  return x.node.kind === 'constant';
}

function compute(recipe: Computed, shape: Shape, args: readonly Float64Array[]): Float64Array {
  const result = new Float64Array(sizeOf(shape));
  const [a, b = a, c = a, d = a] = args;
  if (recipe.kind === 'map') {
    const apply: ScalarFunction = ELEMENTWISE[recipe.operation];
    if (recipe.operation === 'mul') for (let i = 0; i < result.length; i++) result[i] = a[i] * b[i];
    else for (let i = 0; i < result.length; i++) result[i] = apply(a[i], b[i], c[i], d[i]);
  } else if (recipe.kind === 'cumsum') {
    const length = shape[shape.length - 1];
    for (let i = 0; i < result.length; i++) result[i] = i % length === 0 ? a[i] : result[i - 1] + a[i];
  } else if (recipe.kind === 'max') {
    result.fill(-Infinity);
    positions(recipe.into[0]).forEach((to, i) => (result[to] = Math.max(result[to], a[i])));
  } else {
    args.forEach((values, part) => {
      const to = positions(recipe.into[part]);
      for (let i = 0; i < to.length; i++) result[to[i]] += values[i];
    });
  }
  return result;
}

/** Computes a node at once if all its arguments are constant, and otherwise records it. */
export function foldOrRecord(recipe: Computed, shape: Shape, args: readonly Tensor[]): Tensor {
  if (!args.every(isConstant)) return whole(record(recipe, shape, args));
  const elements = args.map((arg) => elementsOf(arg.node.values, arg));
  return constantTensor(compute(recipe, shape, elements), shape);
}

/**
 * Σ a·b over all but the first `rank` axes, of two constants of one shape. The products are never stored, since there may
 * be far more of them than of either factor.
 */
export function foldContraction(a: Constant, b: Constant, rank: number): Tensor {
  const kept = axesWhere(a.shape, (axis) => axis < rank);
  const summed = axesWhere(a.shape, (axis) => axis >= rank);
  const [startsA, startsB] = [a, b].map((x) => positions(pickAxes(x, kept)));
  const [stepsA, stepsB] = [a, b].map((x) => positions({ ...pickAxes(x, summed), offset: 0 }));
  const [left, right] = [a.node.values, b.node.values];
  const result = new Float64Array(startsA.length);
  for (let i = 0; i < result.length; i++) {
    let total = 0;
    for (let k = 0; k < stepsA.length; k++) total += left[startsA[i] + stepsA[k]] * right[startsB[i] + stepsB[k]];
    result[i] = total;
  }
  return constantTensor(result, a.shape.slice(0, rank));
}
