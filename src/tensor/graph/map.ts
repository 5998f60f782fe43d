import { compose } from './compose.js';
import type { Operation } from './elementwise.js';
import { elementsOf, foldOrRecord, isConstant } from './fold.js';
import {
  axesWhere,
  denseLayout,
  pickAxes,
  sameList,
  stepAt,
  withoutRepeats,
  type Layout,
  type Shape,
  type Stride,
} from './layout.js';
import { filled, isWhole, sameTensor, scalarValue, view, type Tensor } from './node.js';

export function describeShape(shape: Shape): string {
  return `[${shape.join(', ')}]`;
}

/** NumPy's rule: shapes align at their last axes, and an axis of size 1 stretches. */
function broadcastShape(tensors: readonly Tensor[]): Shape {
  let longest = tensors[0].shape;
  for (let i = 1; i < tensors.length; i++) if (tensors[i].shape.length > longest.length) longest = tensors[i].shape;
  if (tensors.every(({ shape }) => shape.length === 0 || sameList(shape, longest))) return longest;
  const rank = longest.length;
  return longest.map((_, axis) => {
    let size = 1;
    for (const { shape } of tensors) {
      const own = axis + shape.length < rank ? 1 : shape[axis + shape.length - rank];
      if (own !== 1 && size !== 1 && own !== size) {
        throw new Error(`Shapes ${tensors.map((x) => describeShape(x.shape)).join(' and ')} do not broadcast.`);
      }
      if (own !== 1) size = own;
    }
    return size;
  });
}

/** Broadcasts to a shape that is known to fit. */
export function stretch(x: Tensor, shape: Shape): Tensor {
  if (sameList(x.shape, shape)) return x;
  const added = shape.length - x.shape.length;
  const strides =
    added === 0 ? x.strides : shape.map((_, axis): Stride => (axis < added ? 0 : x.strides[axis - added]));
  return { shape, strides, offset: x.offset, node: x.node };
}

/** Turns a constant whose elements are all equal into a repeated scalar, which the identities can recognise. */
export function collapseUniform(x: Tensor): Tensor {
  if (!isConstant(x) || scalarValue(x) !== undefined) return x;
  const { values } = x.node;
  const corner = (last: boolean) =>
    values[x.strides.reduce<number>((at, stride, axis) => at + stepAt(stride, last ? x.shape[axis] - 1 : 0), x.offset)];
  const first = corner(false);
  const uniform = first === corner(true) && elementsOf(values, withoutRepeats(x)).every((value) => value === first);
  return uniform ? filled(first, x.shape) : x;
}

/** y, if x is −y. */
function negated(x: Tensor): Tensor | undefined {
  if (x.node.kind !== 'map' || x.node.operation !== 'neg') return undefined;
  const [inner] = x.node.args;
  const layout = compose(inner, x);
  return layout && view(inner.node, layout);
}

function simplifyPower(base: Tensor, exponent: number | undefined): Tensor | undefined {
  if (exponent === 0 || scalarValue(base) === 1) return filled(1, base.shape);
  if (exponent === 1) return base;
  if (exponent === 2) return map('mul', base, base);
  if (exponent === 3) return map('mul', map('mul', base, base), base);
  if (exponent === 0.5) return map('sqrt', base);
  if (exponent === -1) return map('div', filled(1, []), base);
  return undefined;
}

/** Algebraic identities. A product with a known zero is zero, whatever the other factor turns out to be. */
function simplify(operation: Operation, args: readonly Tensor[]): Tensor | undefined {
  const a = args[0];
  const b = args[1] ?? a;
  const left = scalarValue(a);
  const right = scalarValue(b);
  switch (operation) {
    case 'add':
      return left === 0 ? b : right === 0 ? a : undefined;
    case 'sub':
      return right === 0 ? a : left === 0 ? map('neg', b) : undefined;
    case 'mul':
      if (left === 0 || right === 1) return a;
      if (right === 0 || left === 1) return b;
      return left === -1 ? map('neg', b) : right === -1 ? map('neg', a) : undefined;
    case 'maskedMul':
      return left !== undefined || Number.isFinite(right) ? map('mul', a, b) : undefined;
    case 'div':
      return left === 0 || right === 1 ? a : undefined;
    case 'pow':
      return simplifyPower(a, right);
    case 'neg':
      return negated(a);
    case 'whereGreater': {
      if (sameTensor(args[2], args[3])) return args[2];
      if (!isConstant(a) || !isConstant(b)) return undefined;
      const taken = scalarValue(collapseUniform(map('whereGreater', a, b, filled(1, []), filled(0, []))));
      return taken === undefined ? undefined : args[taken ? 2 : 3];
    }
    default:
      return undefined;
  }
}

/** An elementwise operation, computed only along the axes on which some argument varies. */
export function map(operation: Operation, ...operands: Tensor[]): Tensor {
  const shape = broadcastShape(operands);
  if (shape.includes(0)) return filled(0, shape);
  const args = operands.map((x) => stretch(collapseUniform(x), shape));
  if (!args.every(isConstant)) {
    const simpler = simplify(operation, args);
    if (simpler) return simpler;
    if ((operation === 'add' || operation === 'mul') && precedence(args[0]) < precedence(args[1])) args.reverse();
  }
  const varies = (axis: number) => args.some((arg) => arg.strides[axis] !== 0);
  if (shape.every((_, axis) => varies(axis))) return foldOrRecord({ kind: 'map', operation }, shape, args);

  const varying = axesWhere(shape, varies);
  const compact = args.map((arg) => view(arg.node, pickAxes(arg, varying)));
  const result = foldOrRecord({ kind: 'map', operation }, compact[0].shape, compact);
  const strides = shape.map((): Stride => 0);
  varying.forEach((axis, i) => (strides[axis] = result.strides[i]));
  return { shape, strides, offset: 0, node: result.node };
}

/** Orders the operands of a sum or product, so that b·a is found to be a·b. */
function precedence(x: Tensor): number {
  return isConstant(x) ? -1 : x.node.id;
}

/** The same elements as a whole node of their own. */
export function densify(x: Tensor): Tensor {
  if (isWhole(x)) return x;
  const compact = pickAxes(
    x,
    axesWhere(x.shape, (axis) => x.shape[axis] !== 1),
  );
  const copy = foldOrRecord({ kind: 'map', operation: 'copy' }, compact.shape, [view(x.node, compact)]);
  return view(copy.node, denseLayout(x.shape));
}

/** Views a tensor as if it were dense, which takes a copy only where no layout would do. */
export function viewOf(x: Tensor, layout: Layout): Tensor {
  const composed = compose(x, layout);
  return composed ? view(x.node, composed) : view(densify(x).node, layout);
}
