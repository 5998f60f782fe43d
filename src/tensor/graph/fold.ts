import { ELEMENTWISE, type Operation, type ScalarFunction } from './elementwise.js';
import { axesWhere, isContiguous, pickAxes, positions, sizeOf, type Layout, type Shape } from './layout.js';
import { constantTensor, whole, type NodeOf, type Recipe, type Tensor } from './node.js';
import { record } from './record.js';
import { Rows } from './rows.js';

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

function foldMap(result: Float64Array, operation: Operation, args: readonly Constant[]): void {
  const rows = new Rows(args);
  const { starts, steps, length } = rows;
  const last = args.length - 1;
  const [b, c, d] = [Math.min(1, last), Math.min(2, last), last];
  const [first, second, third, fourth] = [
    args[0].node.values,
    args[b].node.values,
    args[c].node.values,
    args[d].node.values,
  ];
  const apply: ScalarFunction = ELEMENTWISE[operation];
  let to = 0;
  do {
    for (let k = 0; k < length; k++) {
      const x = first[starts[0] + k * steps[0]];
      const y = second[starts[b] + k * steps[b]];
      if (operation === 'mul') result[to++] = x * y;
      else if (operation === 'add') result[to++] = x + y;
      else if (operation === 'sub') result[to++] = x - y;
      else if (operation === 'div') result[to++] = x / y;
      else result[to++] = apply(x, y, third[starts[c] + k * steps[c]], fourth[starts[d] + k * steps[d]]);
    }
  } while (rows.advance());
}

function foldPart(result: Float64Array, part: Constant, into: Layout, isMax: boolean): void {
  const rows = new Rows([part, into]);
  const { starts, steps, length } = rows;
  const { values } = part.node;
  do {
    for (let k = 0; k < length; k++) {
      const to = starts[1] + k * steps[1];
      const x = values[starts[0] + k * steps[0]];
      result[to] = isMax ? Math.max(result[to], x) : result[to] + x;
    }
  } while (rows.advance());
}

/** Computes a node at once if all its arguments are constant, and otherwise records it. */
export function foldOrRecord(recipe: Computed, shape: Shape, args: readonly Tensor[]): Tensor {
  if (!args.every(isConstant)) return whole(record(recipe, shape, args));
  const result = new Float64Array(sizeOf(shape));
  if (recipe.kind === 'map') foldMap(result, recipe.operation, args);
  else if (recipe.kind === 'cumsum') {
    foldMap(result, 'copy', args);
    for (let i = 0; i < result.length; i++) if (i % shape[shape.length - 1] > 0) result[i] += result[i - 1];
  } else {
    if (recipe.kind === 'max') result.fill(-Infinity);
    args.forEach((part, place) => foldPart(result, part, recipe.into[place], recipe.kind === 'max'));
  }
  return constantTensor(result, shape);
}

/** It takes only typed arrays and numbers, so V8 optimises it once and for good. */
function sumOfProducts(
  a: Float64Array,
  startA: number,
  stepsA: Int32Array,
  b: Float64Array,
  startB: number,
  stepsB: Int32Array,
): number {
  let total = 0;
  for (let k = 0; k < stepsA.length; k++) total += a[startA + stepsA[k]] * b[startB + stepsB[k]];
  return total;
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
  const result = new Float64Array(startsA.length);
  for (let i = 0; i < result.length; i++)
    result[i] = sumOfProducts(a.node.values, startsA[i], stepsA, b.node.values, startsB[i], stepsB);
  return constantTensor(result, a.shape.slice(0, rank));
}
