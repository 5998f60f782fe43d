export type Shape = readonly number[];

/** The step between neighbours along an axis or, after an irregular gather, the offset of each index. Never negative. */
export type Stride = number | readonly number[];

/** Where the elements of a tensor lie in a flat array. A stride of 0 repeats one element along its axis. */
export interface Layout {
  readonly shape: Shape;
  readonly strides: readonly Stride[];
  readonly offset: number;
}

export function sizeOf(shape: Shape): number {
  let size = 1;
  for (let axis = 0; axis < shape.length; axis++) size *= shape[axis];
  return size;
}

export function sameList(a: readonly Stride[], b: readonly Stride[]): boolean {
  if (a === b) return true;
  if (a.length !== b.length) return false;
  for (let i = 0; i < a.length; i++) {
    const left = a[i];
    const right = b[i];
    if (left !== right && (typeof left === 'number' || typeof right === 'number' || !sameList(left, right))) {
      return false;
    }
  }
  return true;
}

export function sameLayout(a: Layout, b: Layout): boolean {
  return a.offset === b.offset && sameList(a.strides, b.strides) && sameList(a.shape, b.shape);
}

/** Row-major strides. An axis of size 1 always has stride 0, so that equal layouts compare equal. */
export function denseStrides(shape: Shape): number[] {
  const strides = shape.slice();
  for (let axis = shape.length - 1, step = 1; axis >= 0; step *= shape[axis--]) {
    strides[axis] = shape[axis] === 1 ? 0 : step;
  }
  return strides;
}

export function mixHash(hash: number, value: number): number {
  return (Math.imul(hash, 1000003) + value) & 0x3fffffff;
}

export function hashLayout({ shape, strides, offset }: Layout): number {
  let hash = offset;
  for (let axis = 0; axis < shape.length; axis++) {
    const stride = strides[axis];
    hash = mixHash(mixHash(hash, shape[axis]), typeof stride === 'number' ? stride : stride[1]);
  }
  return hash;
}

const DENSE_CACHE_SIZE = 4093;
const denseLayouts = new Map<number, Layout>();

/** A graph has many nodes but few shapes, so recent dense layouts are shared. */
export function denseLayout(shape: Shape): Layout {
  const key = shape.reduce(mixHash, 1) % DENSE_CACHE_SIZE;
  const known = denseLayouts.get(key);
  if (known && sameList(known.shape, shape)) return known;
  const layout = { shape, strides: denseStrides(shape), offset: 0 };
  denseLayouts.set(key, layout);
  return layout;
}

/** Whether the elements follow one another in row-major order, from any offset. */
export function isContiguous({ shape, strides }: Layout): boolean {
  for (let axis = shape.length - 1, step = 1; axis >= 0; step *= shape[axis--]) {
    if (shape[axis] !== 1 && strides[axis] !== step) return false;
  }
  return true;
}

/** The number of elements reached, not counting repeats along axes of stride 0. */
export function footprint({ shape, strides }: Layout): number {
  let count = 1;
  for (let axis = 0; axis < shape.length; axis++) if (strides[axis] !== 0) count *= shape[axis];
  return count;
}

export function stepAt(stride: Stride, index: number): number {
  return typeof stride === 'number' ? stride * index : stride[index];
}

/** Offsets along one axis as a start and a stride, which is a plain number where they rise evenly. */
export function strideFrom(offsets: readonly number[]): { start: number; stride: Stride } {
  const step = offsets.length > 1 ? offsets[1] - offsets[0] : 0;
  if (step >= 0 && offsets.every((offset, i) => offset === offsets[0] + i * step)) {
    return { start: offsets[0], stride: step };
  }
  const start = offsets.reduce((least, offset) => Math.min(least, offset));
  return { start, stride: offsets.map((offset) => offset - start) };
}

/** The layout with only these axes, in this order. */
export function pickAxes({ shape, strides, offset }: Layout, axes: readonly number[]): Layout {
  return { shape: axes.map((axis) => shape[axis]), strides: axes.map((axis) => strides[axis]), offset };
}

export function axesWhere(shape: Shape, test: (axis: number) => boolean): number[] {
  const axes: number[] = [];
  for (let axis = 0; axis < shape.length; axis++) if (test(axis)) axes.push(axis);
  return axes;
}

/** The layout without its repeats. */
export function withoutRepeats(layout: Layout): Layout {
  if (!layout.strides.includes(0)) return layout;
  const varying = axesWhere(layout.shape, (axis) => layout.strides[axis] !== 0);
  return pickAxes(layout, varying);
}

/** The position of every element, in row-major order. */
export function positions({ shape, strides, offset }: Layout): Int32Array {
  const result = new Int32Array(sizeOf(shape));
  if (result.length === 0) return result;
  result[0] = offset;
  for (let axis = shape.length - 1, filled = 1; axis >= 0; filled *= shape[axis--]) {
    for (let index = shape[axis] - 1; index >= 0; index--) {
      const step = stepAt(strides[axis], index);
      for (let i = 0, to = index * filled; i < filled; i++) result[to++] = result[i] + step;
    }
  }
  return result;
}
