import { compose } from './compose.js';
import { foldOrRecord } from './fold.js';
import {
  axesWhere,
  denseLayout,
  hashLayout,
  isContiguous,
  pickAxes,
  sameLayout,
  sizeOf,
  type Layout,
  type Shape,
} from './layout.js';
import { collapseUniform, map } from './map.js';
import { filled, sameTensor, scalarValue, view, type Tensor } from './node.js';

/** Values, and the places of a dense array that they are added into. The two have one shape. */
export interface Part {
  readonly value: Tensor;
  readonly into: Layout;
}

/** Up to this many parts for the same places become one expression. More are added in one by one, as they come. */
const MOST_MERGED = 6;

function withAxes({ value, into }: Part, axes: readonly number[]): Part {
  return { value: view(value.node, pickAxes(value, axes)), into: pickAxes(into, axes) };
}

/** Drops the axes of size 1. */
export function squeezePart(part: Part): Part {
  const { shape } = part.into;
  if (!shape.includes(1)) return part;
  return withAxes(
    part,
    axesWhere(shape, (axis) => shape[axis] !== 1),
  );
}

/** The part as a tensor of the whole shape, if it fills each place exactly once. */
function asWhole(part: Part, shape: Shape): Tensor | undefined {
  const { into } = part;
  if (sizeOf(into.shape) !== sizeOf(shape)) return undefined;
  let ordered = part;
  if (!isContiguous(into)) {
    if (into.strides.some((stride) => typeof stride !== 'number')) return undefined;
    const axes = [...into.shape.keys()].sort((a, b) => Number(into.strides[b]) - Number(into.strides[a]));
    ordered = withAxes(part, axes);
    if (!isContiguous(ordered.into)) return undefined;
  }
  const layout = compose(ordered.value, denseLayout(shape));
  return layout && view(part.value.node, layout);
}

function factorsOf(x: Tensor): Tensor[] {
  if (x.node.kind !== 'map' || x.node.operation !== 'mul') return [];
  const layouts = x.node.args.map((arg) => compose(arg, x));
  return layouts.includes(undefined) ? [] : x.node.args.map((arg, i) => view(arg.node, layouts[i]!));
}

/** x + y, with a·b + a·c taken as a·(b + c), which turns two contractions into one. */
function addFactored(x: Tensor, y: Tensor): Tensor {
  const right = factorsOf(y);
  const left = right.length > 0 ? factorsOf(x) : [];
  for (const [i, factor] of left.entries()) {
    const j = right.findIndex((other) => sameTensor(factor, other));
    if (j >= 0) return map('mul', factor, map('add', left[1 - i], right[1 - j]));
  }
  return map('add', x, y);
}

/** Joins the parts that go to the same places, where they are few. */
export function mergeAlike(parts: readonly Part[]): readonly Part[] {
  if (parts.length < 2) return parts;
  const byHash = new Map<number, Part[]>();
  const families: Part[][] = [];
  for (const part of parts) {
    const hash = hashLayout(part.into);
    const family = byHash.get(hash);
    if (family && sameLayout(family[0].into, part.into)) family.push(part);
    else byHash.set(hash, families[families.push([part]) - 1]);
  }
  return families.flatMap((family) =>
    family.length > MOST_MERGED
      ? family
      : family.reduce((a, b) => ({ value: addFactored(a.value, b.value), into: a.into })),
  );
}

/** A tensor of zeros with every part added in. */
export function assemble(shape: Shape, given: readonly Part[]): Tensor {
  const dense = denseLayout(shape);
  const nonzero: Part[] = [];
  for (const { value, into } of given) {
    if (into.shape.includes(0)) continue;
    const part = squeezePart({ value: collapseUniform(value), into });
    if (scalarValue(part.value) === 0) continue;
    const entire = asWhole(part, shape);
    nonzero.push(entire ? { value: entire, into: dense } : part);
  }
  const parts = mergeAlike(nonzero);
  if (parts.length === 0) return filled(0, shape);
  if (parts.length === 1 && parts[0].into === dense) return parts[0].value;

  const squeezed = parts.map(squeezePart);
  const recipe = { kind: 'sum', into: squeezed.map((part) => part.into) } as const;
  const args = squeezed.map((part) => part.value);
  return view(
    foldOrRecord(
      recipe,
      shape.filter((size) => size !== 1),
      args,
    ).node,
    dense,
  );
}
