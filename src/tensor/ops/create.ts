import { elementsOf, isConstant } from '../graph/fold.js';
import { sizeOf, type Shape } from '../graph/layout.js';
import { describeShape } from '../graph/map.js';
import { constantTensor, filled, type Tensor } from '../graph/node.js';

/** A tensor, or a number, which is taken in double precision. */
export type Operand = Tensor | number;

export function asTensor(x: Operand): Tensor {
  if (typeof x === 'number') return filled(x, []);
  if (!x?.node) throw new TypeError(`Expected a tensor or a number, but got ${String(x)}.`);
  return x;
}

/** A copy of a shape, which must hold whole numbers. */
export function checkedShape(shape: Shape): Shape {
  if (!shape.every((size) => Number.isInteger(size) && size >= 0)) {
    throw new Error(`${describeShape(shape)} is not a shape.`);
  }
  return shape.slice();
}

/** A number gives shape [] and a list [length], unless `shape` is given. A number fills any shape. */
export function constant(values: number | ArrayLike<number>, shape?: Shape): Tensor {
  if (typeof values === 'number') return filled(values, checkedShape(shape ?? []));
  const checked = checkedShape(shape ?? [values.length]);
  if (sizeOf(checked) !== values.length) {
    throw new Error(`${values.length} values do not fill shape ${describeShape(checked)}.`);
  }
  return values.length === 0 ? filled(0, checked) : constantTensor(new Float64Array(values), checked);
}

export function zeros(shape: Shape): Tensor {
  return constant(0, shape);
}

export function ones(shape: Shape): Tensor {
  return constant(1, shape);
}

/** The row-major values of a tensor that depends on no input. */
export function knownValues(x: Tensor): Float64Array | undefined {
  return isConstant(x) ? elementsOf(x.node.values, x).slice() : undefined;
}

/** The row-major values of tensors built from constants. Nothing is compiled. */
export function evaluate<Name extends string>(build: () => Record<Name, Tensor>): Record<Name, Float64Array> {
  const entries = Object.entries<Tensor>(build()).map(([name, x]) => {
    const values = knownValues(x);
    if (!values) throw new Error(`"${name}" depends on the inputs of a compiled function, so it has no value yet.`);
    return [name, values];
  });
  return Object.fromEntries(entries);
}
