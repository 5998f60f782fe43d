import { ELEMENTWISE, type ScalarFunction } from './elementwise.js';
import { isContiguous, positions, sizeOf, type Layout, type Shape } from './layout.js';
import { constantTensor, whole, type NodeOf, type Recipe, type Tensor } from './node.js';
import { record } from './record.js';

type Computed = Exclude<Recipe, { kind: 'input' | 'constant' }>;

/** The elements of an array in a layout's order. They may share the array's memory. */
export function elementsOf(values: Float64Array, layout: Layout): Float64Array {
  if (isContiguous(layout)) return values.subarray(layout.offset, layout.offset + sizeOf(layout.shape));
  const from = positions(layout);
  const result = new Float64Array(from.length);
  for (let i = 0; i < from.length; i++) result[i] = values[from[i]];
  return result;
}

export function isConstant(x: Tensor): x is Tensor & { node: NodeOf<'constant'> } {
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
