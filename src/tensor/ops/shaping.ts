/** Operations that rearrange elements. All but `concat` and `stack` are views, and cost nothing when the model runs. */
import { assemble } from '../graph/assemble.js';
import {
  denseLayout,
  denseStrides,
  pickAxes,
  sameList,
  sizeOf,
  stepAt,
  strideFrom,
  type Shape,
} from '../graph/layout.js';
import { describeShape, stretch, viewOf } from '../graph/map.js';
import { filled, view, type Tensor } from '../graph/node.js';
import { asTensor, checkedShape, type Operand } from './create.js';

/** An axis counted from the front. A negative one counts from the back. */
export function resolveAxis(axis: number, rank: number): number {
  if (!Number.isInteger(axis) || axis < -rank || axis >= rank) {
    throw new Error(`There is no axis ${axis} in a tensor of rank ${rank}.`);
  }
  return axis < 0 ? axis + rank : axis;
}

export function checkIndices(indices: readonly number[], size: number): void {
  for (const index of indices) {
    if (!Number.isInteger(index) || index < 0 || index >= size) {
      throw new Error(`Index ${index} is outside an axis of size ${size}.`);
    }
  }
}

/** One size may be −1, for whatever is left. */
export function reshape(operand: Operand, shape: Shape): Tensor {
  const x = asTensor(operand);
  const size = sizeOf(x.shape);
  const free = shape.indexOf(-1);
  const resolved = free < 0 ? shape : shape.with(free, size / -sizeOf(shape));
  if (sizeOf(resolved) !== size || !resolved.every(Number.isInteger)) {
    throw new Error(`Cannot reshape ${describeShape(x.shape)} to ${describeShape(shape)}.`);
  }
  const checked = checkedShape(resolved);
  return size === 0 ? filled(0, checked) : viewOf(x, denseLayout(checked));
}

/** Axis i of the result is axis `order[i]` of x. */
export function transpose(x: Tensor, order: readonly number[]): Tensor {
  const axes = order.map((axis) => resolveAxis(axis, x.shape.length));
  if (axes.length !== x.shape.length || new Set(axes).size !== axes.length) {
    throw new Error(`${describeShape(order)} is not an order of the axes of ${describeShape(x.shape)}.`);
  }
  return view(x.node, pickAxes(x, axes));
}

export function broadcastTo(operand: Operand, shape: Shape): Tensor {
  const x = asTensor(operand);
  const added = shape.length - x.shape.length;
  if (added < 0 || x.shape.some((size, axis) => size !== 1 && size !== shape[axis + added])) {
    throw new Error(`Cannot broadcast ${describeShape(x.shape)} to ${describeShape(shape)}.`);
  }
  return shape.includes(0) ? filled(0, checkedShape(shape)) : stretch(x, checkedShape(shape));
}

/** The elements at these indices along an axis. Indices may repeat. */
export function gather(x: Tensor, indices: readonly number[], axis = 0): Tensor {
  const along = resolveAxis(axis, x.shape.length);
  checkIndices(indices, x.shape[along]);
  const shape = x.shape.with(along, indices.length);
  if (shape.includes(0)) return filled(0, shape);
  const { start, stride } = strideFrom(Array.from(indices, (index) => stepAt(x.strides[along], index)));
  return { shape, strides: x.strides.with(along, stride), offset: x.offset + start, node: x.node };
}

/** `size` elements from `start` along an axis, which is kept. */
export function slice(x: Tensor, axis: number, start: number, size: number): Tensor {
  const along = resolveAxis(axis, x.shape.length);
  if (!Number.isInteger(start) || !Number.isInteger(size) || start < 0 || size < 0 || start + size > x.shape[along]) {
    throw new Error(`Cannot take ${size} from index ${start} along axis ${axis} of ${describeShape(x.shape)}.`);
  }
  const stride = x.strides[along];
  const shape = x.shape.with(along, size);
  if (shape.includes(0)) return filled(0, shape);
  if (typeof stride !== 'number')
    return gather(
      x,
      Array.from({ length: size }, (_, i) => start + i),
      along,
    );
  return {
    shape,
    strides: size === 1 ? x.strides.with(along, 0) : x.strides,
    offset: x.offset + start * stride,
    node: x.node,
  };
}

/** The slices along an axis, each without that axis. */
export function unstack(x: Tensor, axis = 0): Tensor[] {
  const along = resolveAxis(axis, x.shape.length);
  const shape = x.shape.toSpliced(along, 1);
  const strides = x.strides.toSpliced(along, 1);
  return Array.from({ length: x.shape[along] }, (_, index) => ({
    shape,
    strides,
    offset: x.offset + stepAt(x.strides[along], index),
    node: x.node,
  }));
}

/** The joined tensor as one view, where the parts are already views of one node that differ only along the axis. */
function rejoin(parts: readonly Tensor[], along: number): Tensor | undefined {
  const [first] = parts;
  const alike = (part: Tensor) =>
    part.node === first.node && part.strides.every((stride, axis) => axis === along || stride === first.strides[axis]);
  if (!parts.every(alike)) return undefined;
  const offsets = parts.flatMap((part) =>
    Array.from({ length: part.shape[along] }, (_, index) => part.offset + stepAt(part.strides[along], index)),
  );
  const { start, stride } = strideFrom(offsets);
  if (typeof stride !== 'number' && parts.some((part) => part.shape[along] > 1)) return undefined;
  const shape = first.shape.with(along, offsets.length);
  return { shape, strides: first.strides.with(along, stride), offset: start, node: first.node };
}

/** Each run of neighbours that are views of one node, as one view where it can be. */
function rejoinRuns(parts: readonly Tensor[], along: number): Tensor[] {
  const runs: Tensor[][] = [];
  parts.forEach((part, place) => {
    if (part.node === parts[place - 1]?.node) runs[runs.length - 1].push(part);
    else runs.push([part]);
  });
  return runs.flatMap((run) => (run.length > 1 && rejoin(run, along)) || run);
}

export function concat(parts: readonly Tensor[], axis: number): Tensor {
  if (parts.length === 0) throw new Error('There is nothing to join.');
  const along = resolveAxis(axis, parts[0].shape.length);
  const length = parts.reduce((total, part) => total + part.shape[along], 0);
  const shape = parts[0].shape.with(along, length);
  const misfit = parts.find((part) => !sameList(part.shape, shape.with(along, part.shape[along])));
  if (misfit) {
    const shapes = `${describeShape(parts[0].shape)} and ${describeShape(misfit.shape)}`;
    throw new Error(`Cannot join ${shapes} along axis ${axis}.`);
  }
  if (shape.includes(0)) return filled(0, shape);
  const present = rejoinRuns(
    parts.filter((part) => part.shape[along] > 0),
    along,
  );
  if (present.length === 1) return present[0];

  const strides = denseStrides(shape);
  let next = 0;
  const placed = present.map((value) => {
    const offset = next;
    next += value.shape[along] * strides[along];
    const own = value.shape[along] === 1 ? strides.with(along, 0) : strides;
    return { value, into: { shape: value.shape, strides: own, offset } };
  });
  return assemble(shape, placed);
}

/** Joins tensors of one shape along a new axis. */
export function stack(parts: readonly Operand[], axis = 0): Tensor {
  const widened = parts.map((part) => {
    const { shape, strides, offset, node } = asTensor(part);
    const along = resolveAxis(axis, shape.length + 1);
    return { shape: shape.toSpliced(along, 0, 1), strides: strides.toSpliced(along, 0, 0), offset, node };
  });
  return concat(widened, axis);
}
